import { Alert, Badge, Group, Stack, Text } from '@mantine/core';
import { Tag } from 'lucide-react';
import type { ReactNode } from 'react';
import { counted, formatMoney } from '../ui/format';
import { SafeAnchor } from '../ui/safe-anchor';
import type { ResultsFragment } from './generated/workbench';

function priceRangeLabel({ price, products }: ResultsFragment): string | undefined {
  if (!price) return undefined;
  const currency = price.currency ?? products[0]?.card.currency;
  const [low, high] = [price.minPrice, price.maxPrice].map((amount) =>
    amount === null ? undefined : currency ? formatMoney(amount, currency) : String(amount),
  );
  if (low && high) return `${low} to ${high}`;
  return low ? `${low} or more` : `Up to ${high}`;
}

/** How the search was understood, and what shaped its results. */
export function SearchSummary({ results }: { results: ResultsFragment }): ReactNode {
  const { total, text, correction, relaxed, campaign, view, rules } = results;
  const price = priceRangeLabel(results);
  return (
    <Group gap="xs" role="status" miw={0}>
      <Text fw={650} miw={0}>
        {counted(total, 'product')}
        {text && ` for “${text}”`}
      </Text>
      {price && (
        <Badge color="teal" leftSection={<Tag size={12} />}>
          {price}
        </Badge>
      )}
      {correction && <Badge color="orange">Spelling corrected</Badge>}
      {relaxed && <Badge color="orange">Relaxed to some of the words</Badge>}
      {view && <Badge color="gray">View: {view}</Badge>}
      {campaign && <Badge color="grape">Campaign: {campaign}</Badge>}
      {rules.map(({ id, draft }) => (
        <Badge key={id} variant={draft ? 'outline' : 'light'}>
          {draft ? 'Draft' : 'Rule'}: {id}
        </Badge>
      ))}
    </Group>
  );
}

export function SearchWarnings({
  results,
  isSorted,
}: {
  results: ResultsFragment;
  isSorted: boolean;
}): ReactNode {
  const { redirect, conflicts } = results;
  if (!redirect && !isSorted && conflicts.length === 0) return null;
  return (
    <Alert color="yellow" role="note" py="xs">
      <Stack gap={2}>
        {redirect && (
          <div>
            A rule sends shoppers who search for this to <SafeAnchor href={redirect}>{redirect}</SafeAnchor>.
          </div>
        )}
        {isSorted && <div>A shopper’s sort switches off locks, boosts and burials. Blocks still hold.</div>}
        {[...new Set(conflicts)].map((conflict) => (
          <div key={conflict}>{conflict}</div>
        ))}
      </Stack>
    </Alert>
  );
}
