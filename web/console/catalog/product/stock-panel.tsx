import { Table, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useMutation, useQuery } from '../../api/hooks';
import { useHasRole } from '../../api/identity';
import { DecimalInput } from '../../ui/decimal-input';
import { FormDialog } from '../../ui/form-dialog';
import { formatCount } from '../../ui/format';
import { notifyDone } from '../../ui/notify';
import { Panel } from '../../ui/panel';
import { Loaded } from '../../ui/states';
import { TableHead } from '../../ui/table-head';
import { WideTable } from '../../ui/wide-table';
import { CountStock, ProductStock, type ProductStockQuery } from './generated/product';
import { ItemHeading } from './item-heading';
import { describePlace } from './offers';
import type { ShownProduct } from './stored-product';

type StockLevel = ProductStockQuery['stock'][number];

function CountDialog({
  id,
  catalog,
  product,
  level,
  onClose,
}: ShownProduct & { level: StockLevel; onClose(): void }): ReactNode {
  const { variantId, view, feedFigure, held } = level;
  const [onHand, setOnHand] = useState<number | undefined>(level.onHand);
  const count = useMutation(CountStock);

  async function save(): Promise<void> {
    if (onHand === undefined) return;
    const item = { productId: id, catalog, variantId, view };
    await count.mutateAsync({ item, onHand, expectedOnHand: level.onHand });
    notifyDone('The count is saved.');
    onClose();
  }

  return (
    <FormDialog
      title={describePlace(product, level)}
      description={`The last feed said ${formatCount(feedFigure)}. Your count outlasts a full feed that says so again. Any other figure replaces it, and so does a stock list.`}
      submitLabel="Save"
      state={count}
      onSubmit={save}
      onClose={onClose}
    >
      <DecimalInput
        required
        data-autofocus
        label="On hand"
        description={`With the ${formatCount(held)} held for open orders. That leaves ${formatCount(Math.max(0, (onHand ?? 0) - held))} free.`}
        step={1}
        value={onHand}
        onChange={setOnHand}
      />
    </FormDialog>
  );
}

export function StockPanel(shown: ShownProduct): ReactNode {
  const { id, catalog, product } = shown;
  const query = useQuery(ProductStock, { id, catalog });
  const [counting, setCounting] = useState<StockLevel>();
  const mayCount = useHasRole('feed');

  const table = (levels: readonly StockLevel[]) => (
    <WideTable label="Stock levels" minWidth={320}>
      <TableHead headings={['Item', 'On hand', 'Held', 'Free']} />
      <Table.Tbody>
        {levels.map((level) => {
          const name = describePlace(product, level);
          return (
            <Table.Tr key={name}>
              <ItemHeading
                name={name}
                verb="Count"
                onEdit={mayCount ? () => setCounting(level) : undefined}
              />
              <Table.Td>{formatCount(level.onHand)}</Table.Td>
              <Table.Td>{formatCount(level.held)}</Table.Td>
              <Table.Td>{level.free > 0 ? formatCount(level.free) : 'Sold out'}</Table.Td>
            </Table.Tr>
          );
        })}
      </Table.Tbody>
    </WideTable>
  );

  return (
    <Panel title="Stock">
      <Loaded query={query}>
        {({ stock }) =>
          stock.length > 0 ? (
            table(stock)
          ) : (
            <Text size="sm">It is not counted, since the feed gives no “inventory”.</Text>
          )
        }
      </Loaded>
      {counting && <CountDialog {...shown} level={counting} onClose={() => setCounting(undefined)} />}
    </Panel>
  );
}
