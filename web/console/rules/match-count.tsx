import { Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { useQuery } from '../api/hooks';
import { listOf } from '../entries/written';
import { counted, formatCount } from '../ui/format';
import { CountProducts } from './generated/products';
import type { Target } from './written-rule';

const TYPING_PAUSE_MS = 200;

function isFilledIn(target: Target): boolean {
  if (typeof target === 'string') return true;
  if (!target.where) return Boolean(target.group);
  return Object.entries(target.where).every(([name, values]) => name !== '' && listOf(values).length > 0);
}

/** How many products of the default channel the targets pick. */
export function MatchCount({ targets }: { targets: readonly Target[] }): ReactNode {
  const filled = targets.filter(isFilledIn);
  const current = JSON.stringify(filled);
  const [settled] = useDebouncedValue(current, TYPING_PAUSE_MS);
  const query = useQuery(CountProducts, { products: JSON.parse(settled) }, { enabled: settled !== '[]' });
  if (filled.length === 0) return null;
  const count = settled === current ? query.data?.countProducts : undefined;
  return (
    <Text role="status" size="xs" c={count?.matching === 0 || query.error ? 'red' : 'dimmed'}>
      {count
        ? `Matches ${formatCount(count.matching)} of ${counted(count.total, 'product')} in the default channel.`
        : (query.error?.message ?? 'Counting…')}
    </Text>
  );
}
