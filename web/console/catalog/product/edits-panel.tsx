import { Badge, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useQuery } from '../../api/hooks';
import { formatTime } from '../../ui/format';
import { Pager } from '../../ui/pager';
import { Panel } from '../../ui/panel';
import { Loaded } from '../../ui/states';
import { ProductEdits } from './generated/product';
import { describePlace } from './offers';
import type { ShownProduct } from './stored-product';

const PAGE_SIZE = 10;

const FIELDS: Readonly<Record<string, string>> = {
  price: 'price',
  sale_price: 'sale price',
  availability: 'visibility',
  onHand: 'units on hand',
};

const wordFor = (value: unknown): string =>
  typeof value === 'boolean' ? (value ? 'visible' : 'hidden') : String(value ?? 'unset');

/** Who changed what by hand, and whether a feed or a later edit has replaced it. */
export function EditsPanel({ id, catalog, product }: ShownProduct): ReactNode {
  const [page, setPage] = useState(1);
  const range = { offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE + 1 };
  const query = useQuery(ProductEdits, { id, catalog, ...range }, { keepPrevious: true });
  if (query.data?.productEdits.length === 0) return null;

  return (
    <Panel title="Changes by hand">
      <Loaded query={query}>
        {({ productEdits }) => (
          <>
            {productEdits.slice(0, PAGE_SIZE).map((edit, index) => (
              <div key={index}>
                <Group gap="xs">
                  <Text size="sm">
                    {describePlace(product, edit)}: {FIELDS[edit.field]} from {wordFor(edit.before)} to{' '}
                    {wordFor(edit.after)}
                  </Text>
                  {edit.stands === false && <Badge color="gray">Replaced since</Badge>}
                </Group>
                <Text size="xs" c="dimmed">
                  By {edit.changedBy} on {formatTime(edit.changedAt)}
                </Text>
              </div>
            ))}
            <Pager label="changes" page={page} hasNext={productEdits.length > PAGE_SIZE} onChange={setPage} />
          </>
        )}
      </Loaded>
    </Panel>
  );
}
