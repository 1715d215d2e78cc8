import { Alert, List, Stack, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useQuery } from '../api/hooks';
import { counted, formatCount } from '../ui/format';
import { ReviewEdit, type ReviewEditQuery, type ReviewEditQueryVariables } from './generated/entries';

export type Review = ReviewEditQuery['previewConfigEdit'];

const TYPING_PAUSE_MS = 300;
const PAGES_SHOWN = 3;

export function Warnings({ sentences }: { sentences: readonly string[] }): ReactNode {
  if (sentences.length === 0) return null;
  return (
    <Alert color="yellow" role="status" p="xs" icon={<TriangleAlert />}>
      <List size="sm" listStyleType="none" p={0} spacing={4} style={{ overflowWrap: 'anywhere' }}>
        {sentences.map((sentence) => (
          <List.Item key={sentence}>{sentence}</List.Item>
        ))}
      </List>
    </Alert>
  );
}

export const warningsOf = ({ risks, unknownNames }: Review): string[] => [
  ...risks.map(({ message }) => message),
  ...unknownNames,
];

/** What the form would do if it were saved as it stands. It shows nothing for one that is incomplete. */
export function LiveReview({ edit }: { edit: ReviewEditQueryVariables }): ReactNode {
  const current = JSON.stringify(edit);
  const [settled] = useDebouncedValue(current, TYPING_PAUSE_MS);
  const query = useQuery(ReviewEdit, JSON.parse(settled), { keepPrevious: true });
  if (!query.data || query.error) return null;
  const { pages, unknownNames } = query.data.previewConfigEdit;
  const changedFirst = pages.toSorted((a, b) => Number(a.after === a.before) - Number(b.after === b.before));
  const sentences = changedFirst.slice(0, PAGES_SHOWN).map(({ channel, page, before, after }) => {
    const now = before === null || before === after ? '' : `, in place of ${formatCount(before)}`;
    return `${counted(after, 'product')}${now}: ${page}, in the channel “${channel}”.`;
  });
  if (pages.length > PAGES_SHOWN) sentences.push(`And ${counted(pages.length - PAGES_SHOWN, 'more page')}.`);

  return (
    <div className="loaded" data-stale={query.isFetching || settled !== current ? 'updating' : undefined}>
      <Warnings sentences={unknownNames.slice(0, PAGES_SHOWN)} />
      {sentences.length > 0 && (
        <Stack role="status" aria-label="Once saved" gap={0}>
          {sentences.map((sentence) => (
            <Text key={sentence} size="xs">
              {sentence}
            </Text>
          ))}
        </Stack>
      )}
    </div>
  );
}
