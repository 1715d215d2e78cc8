import { Select } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useChoices } from '../entries/choice-inputs';
import { DEFAULT_CHANNEL } from '../entries/use-entries';
import type { SearchState } from './search-state';

/** Finds any category of the channel by its name, the dynamic ones too. */
export function CategoryPicker({ search }: { search: SearchState }): ReactNode {
  const [typed, setTyped] = useState('');
  const category = search.get('category');
  const source = { kind: 'CATEGORY', channel: search.get('channel') || DEFAULT_CHANNEL } as const;
  const label =
    useChoices(source, category, category !== '').find((it) => it.value === category)?.label ?? category;
  const found = useChoices(source, typed === label ? '' : typed, true);
  const others = found.filter(({ value }) => value !== category);
  const isSearching = typed !== '' && typed !== label;

  return (
    <Select
      searchable
      clearable
      size="xs"
      label="Category page"
      placeholder="None"
      nothingFoundMessage="No category has that name"
      comboboxProps={{ keepMounted: false, width: 280, position: 'bottom-start' }}
      clearButtonProps={{ 'aria-label': 'Leave the category', 'aria-hidden': false, tabIndex: 0 }}
      data={[
        ...(category ? [{ value: category, label }] : []),
        ...others.map(({ value, label }) => ({ value, label })),
      ]}
      filter={({ options }) =>
        category && isSearching && others.length === found.length ? options.slice(1) : options
      }
      value={category || null}
      searchValue={typed}
      onSearchChange={setTyped}
      onChange={(id) => search.set({ category: id ?? '' })}
    />
  );
}
