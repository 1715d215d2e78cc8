import { Button, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useQuery } from '../api/hooks';
import { Panel } from '../ui/panel';
import { Loaded } from '../ui/states';
import { type Editing, EntryDrawer } from './entry-drawer';
import { HistoryButton } from './entry-history';
import type { EntryKind } from './entry-kind';
import { describeOrigin } from './entry-row';
import { Entries } from './generated/entries';

export const SINGLE_ID = 'settings';

/** A section that is edited as a whole, with its summary. */
export function SingleEntry<Value>({ kind, title }: { kind: EntryKind<Value>; title: string }): ReactNode {
  const entries = useQuery(Entries, { section: kind.section });
  const [editing, setEditing] = useState<Editing<Value>>();
  const entry = entries.data?.configEntries.find(({ origin }) => origin !== 'DELETED');
  const value = entry ? kind.schema.safeParse(entry.value).data : kind.blank;
  const problem =
    entry?.problem ?? (value ? undefined : 'This page cannot read them. Edit them in their file.');

  const buttons = (
    <Group gap="xs">
      <HistoryButton section={kind.section} of={kind.noun} />
      <Button disabled={!entries.data || !value} onClick={() => value && setEditing({ entry, value })}>
        Edit {kind.noun}
      </Button>
    </Group>
  );
  return (
    <Panel title={title} aside={buttons}>
      <Loaded query={entries}>
        {() => (
          <>
            {value && kind.Summary && <kind.Summary value={value} />}
            {problem && (
              <Text size="sm" c="red">
                {problem}
              </Text>
            )}
            <Text size="xs" c="dimmed">
              {entry ? describeOrigin(entry) : kind.invitation}
            </Text>
          </>
        )}
      </Loaded>
      {editing && <EntryDrawer kind={kind} {...editing} onClose={() => setEditing(undefined)} />}
    </Panel>
  );
}
