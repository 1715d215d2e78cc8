import { Button, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useQuery } from '../api/hooks';
import { formatTime } from '../ui/format';
import { Panel } from '../ui/panel';
import { Loaded } from '../ui/states';
import { ArticleHistory, type ArticleHistoryQuery } from './generated/articles';

const SHOWN_AT_FIRST = 8;
const MOST_SHOWN = 200;

const PAST_TENSES = new Map([
  ['create', 'created it'],
  ['edit', 'edited it'],
  ['comment', 'commented'],
  ['editComment', 'edited a comment'],
  ['publish', 'published it'],
  ['unpublish', 'unpublished it'],
  ['discard', 'discarded the changes'],
  ['delete', 'deleted it'],
]);

function Run({ run }: { run: ArticleHistoryQuery['articleRuns']['items'][number] }): ReactNode {
  const done = run.succeeded
    ? (PAST_TENSES.get(run.action) ?? `ran “${run.action}”`)
    : `tried “${run.action}”`;
  return (
    <div>
      <Text size="sm">
        {run.actor} {done}
      </Text>
      {run.message && (
        <Text size="xs" c={run.succeeded ? undefined : 'red'}>
          {run.message}
        </Text>
      )}
      <Text size="xs" c="dimmed">
        {formatTime(run.createdAt)}
      </Text>
    </div>
  );
}

export function History({ catalog, id }: { catalog: string; id: string }): ReactNode {
  const [limit, setLimit] = useState(SHOWN_AT_FIRST);
  const history = useQuery(ArticleHistory, { catalog, id, limit }, { keepPrevious: true });
  return (
    <Panel title="History">
      <Loaded query={history}>
        {({ articleRuns: { total, items } }) => (
          <>
            {total === 0 && (
              <Text size="sm" c="dimmed">
                Nobody has changed it here.
              </Text>
            )}
            {items.map((run) => (
              <Run key={run.id} run={run} />
            ))}
            {total > limit && limit < MOST_SHOWN && (
              <Button variant="default" size="xs" onClick={() => setLimit(MOST_SHOWN)}>
                Show earlier
              </Button>
            )}
          </>
        )}
      </Loaded>
    </Panel>
  );
}
