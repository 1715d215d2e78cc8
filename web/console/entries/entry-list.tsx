import { Button, Group, Stack, Title } from '@mantine/core';
import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useQuery } from '../api/hooks';
import { PAGE_SIZE } from '../ui/offset-pager';
import { PagedList } from '../ui/paged-list';
import { SearchInput } from '../ui/search-input';
import { Empty, Loaded } from '../ui/states';
import classes from './entries.module.css';
import { type Editing, EntryDrawer } from './entry-drawer';
import { HistoryButton } from './entry-history';
import type { EntryKind } from './entry-kind';
import { EntryRow } from './entry-row';
import { Entries } from './generated/entries';
import type { Entry } from './use-entries';

/** Every word must be somewhere in the entry, so a product's id finds the rules that name it. */
function matching(entries: readonly Entry[], text: string): Entry[] {
  const words = text.toLowerCase().split(/\s+/);
  return entries.filter(({ id, value }) => {
    const content = `${id} ${JSON.stringify(value)}`.toLowerCase();
    return words.every((word) => content.includes(word));
  });
}

interface EntryListProps<Value> {
  readonly kind: EntryKind<Value>;
  readonly title?: string;
  /** A new entry to open at once. */
  readonly draft?: Value;
}

/** The entries of one section, with everything that can be done to them. */
export function EntryList<Value>({ kind, title, draft }: EntryListProps<Value>): ReactNode {
  const entries = useQuery(Entries, { section: kind.section });
  const [{ text, offset }, setView] = useState({ text: '', offset: 0 });
  const [editing, setEditing] = useState<Editing<Value> | undefined>(draft ? { value: draft } : undefined);

  const { plural = `${kind.noun}s` } = kind;

  function list(all: readonly Entry[]): ReactNode {
    const found = matching(all, text);
    return (
      <PagedList
        label={plural}
        offset={offset}
        total={found.length}
        onChange={(next) => setView({ text, offset: next })}
        whenEmpty={
          all.length > 0 ? (
            <Empty title={`No ${kind.noun} matches`} />
          ) : (
            <Empty title={`No ${plural} yet`}>{kind.invitation}</Empty>
          )
        }
      >
        <ul className={classes.list}>
          {found.slice(offset, offset + PAGE_SIZE).map((entry) => (
            <EntryRow key={entry.id} kind={kind} entry={entry} onEdit={setEditing} />
          ))}
        </ul>
      </PagedList>
    );
  }

  return (
    <Stack gap="sm">
      {title && (
        <Title order={2} mt="sm">
          {title}
        </Title>
      )}
      <Group gap="xs">
        <SearchInput
          label={`Filter ${plural}`}
          placeholder="Filter"
          mr="auto"
          value={text}
          onChange={(typed) => setView({ text: typed, offset: 0 })}
        />
        <HistoryButton section={kind.section} of={plural} />
        <Button
          flex="none"
          leftSection={<Plus size={16} />}
          onClick={() => setEditing({ value: kind.blank })}
        >
          New {kind.noun}
        </Button>
      </Group>
      <Loaded query={entries}>{({ configEntries }) => list(configEntries)}</Loaded>
      {editing && <EntryDrawer kind={kind} {...editing} onClose={() => setEditing(undefined)} />}
    </Stack>
  );
}
