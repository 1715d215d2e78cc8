import { Card, NativeSelect, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Saved } from './drafts/saved-rules';
import { NO_CAMPAIGN, type SearchState } from './search-state';
import classes from './workbench.module.css';

const TYPING_PAUSE_MS = 200;

export function SearchControls({ search, saved }: { search: SearchState; saved: Saved }): ReactNode {
  const query = search.get('q');
  const [typed, setTyped] = useState(query);
  const field = useRef<HTMLInputElement>(null);
  // The URL is debounced behind the input, so it overwrites the input only while nobody types.
  useEffect(() => {
    if (document.activeElement !== field.current) setTyped(query);
  }, [query]);
  const searchSoon = useDebouncedCallback((q: string) => search.set({ q }), TYPING_PAUSE_MS);

  const channel = search.get('channel') || 'default';
  const ofChannel = saved.campaigns.filter((it) => (it.channel ?? 'default') === channel).map(({ id }) => id);
  // An old link may name what is gone. It is listed all the same, so that it can be changed.
  const channels = [...new Set([...saved.channels, channel])];
  const campaigns = [...new Set([...ofChannel, search.input.campaign ?? []].flat())];

  return (
    <Card role="search" padding="sm">
      <div className={classes.controls}>
        <TextInput
          ref={field}
          type="search"
          label="Search as a shopper"
          placeholder="Words and a price, such as: lamp under $50"
          leftSection={<Search size={16} />}
          value={typed}
          onChange={({ currentTarget: { value } }) => {
            setTyped(value);
            searchSoon(value);
          }}
          onKeyDown={({ key }) => key === 'Enter' && searchSoon.flush()}
        />
        <NativeSelect
          label="Channel"
          data={channels}
          value={channel}
          onChange={(event) => search.set({ channel: event.currentTarget.value, campaign: '' })}
        />
        <NativeSelect
          label="Campaign"
          data={[
            { value: '', label: 'As scheduled' },
            { value: NO_CAMPAIGN, label: 'None' },
            ...campaigns.map((id) => ({ value: id, label: id })),
          ]}
          value={search.get('campaign')}
          onChange={(event) => search.set({ campaign: event.currentTarget.value })}
        />
        <TextInput
          type="datetime-local"
          label="Date, if not now"
          max="9999-12-30T23:59"
          value={search.get('at')}
          onChange={(event) => search.set({ at: event.currentTarget.value })}
        />
      </div>
    </Card>
  );
}
