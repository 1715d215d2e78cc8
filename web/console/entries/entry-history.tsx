import { Button, Code, Drawer, Stack, Text } from '@mantine/core';
import { History } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useQuery } from '../api/hooks';
import { formatTime } from '../ui/format';
import { Pager } from '../ui/pager';
import { Empty, Loaded } from '../ui/states';
import { useFocusRestored } from '../ui/use-focus-restored';
import { EntryChanges, type EntryChangesQuery } from './generated/entries';

const PAGE_SIZE = 20;

const fieldsOf = (value: unknown): Map<string, string> => {
  if (value === null) return new Map();
  const pairs = typeof value === 'object' && !Array.isArray(value) ? Object.entries(value) : [['', value]];
  return new Map(pairs.map(([name, it]) => [String(name), JSON.stringify(it)]));
};

function Change({
  id,
  changedAt,
  changedBy,
  before,
  after,
}: EntryChangesQuery['configHistory'][number]): ReactNode {
  const [was, is] = [fieldsOf(before), fieldsOf(after)];
  const changed = [...new Set([...was.keys(), ...is.keys()])].filter((it) => was.get(it) !== is.get(it));
  const verb = before === null ? 'added' : after === null ? 'deleted' : 'changed';
  return (
    <Stack gap={2} style={{ overflowWrap: 'anywhere' }}>
      <Text size="sm" fw={600}>
        {changedBy ?? 'A file'} {verb} “{id}”
      </Text>
      <Text size="xs" c="dimmed">
        {formatTime(changedAt)}
      </Text>
      {changed.map((name) => (
        <Text key={name} size="sm">
          {name} {verb !== 'added' && <Code>{was.get(name) ?? 'unset'}</Code>}
          {verb === 'changed' && ' to '}
          {verb !== 'deleted' && <Code>{is.get(name) ?? 'unset'}</Code>}
        </Text>
      ))}
    </Stack>
  );
}

function HistoryDrawer({ section, onClose }: { section: string; onClose(): void }): ReactNode {
  const [page, setPage] = useState(1);
  const range = { offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE + 1 };
  const changes = useQuery(EntryChanges, { section, ...range }, { keepPrevious: true });
  useFocusRestored();
  return (
    <Drawer opened title="History" returnFocus={false} onClose={onClose}>
      <Loaded query={changes}>
        {({ configHistory }) => (
          <Stack>
            {configHistory.length === 0 && <Empty title="Nothing has been changed" />}
            {configHistory.slice(0, PAGE_SIZE).map((change) => (
              <Change key={`${change.id} ${change.changedAt}`} {...change} />
            ))}
            <Pager
              label="changes"
              page={page}
              hasNext={configHistory.length > PAGE_SIZE}
              onChange={setPage}
            />
          </Stack>
        )}
      </Loaded>
    </Drawer>
  );
}

/** Opens the list of who changed what in a section. */
export function HistoryButton({ section, of }: { section: string; of: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button
        variant="default"
        flex="none"
        aria-label={`History of ${of}`}
        leftSection={<History size={16} />}
        onClick={() => setOpen(true)}
      >
        History
      </Button>
      {isOpen && <HistoryDrawer section={section} onClose={() => setOpen(false)} />}
    </>
  );
}
