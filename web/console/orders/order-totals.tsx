import { Badge, Group, Table } from '@mantine/core';
import type { ReactNode } from 'react';
import { LineSummary } from './line-summary';
import { formatAmount, type Line, type Order } from './order';

function Sum({ label, amount, isTotal }: { label: string; amount: string; isTotal?: boolean }): ReactNode {
  const weight = isTotal ? 700 : 400;
  return (
    <Table.Tr bd={0}>
      <Table.Th scope="row" colSpan={2} ta="end" py={4} fw={weight}>
        {label}
      </Table.Th>
      <Table.Td ta="end" py={4} fw={weight} style={{ whiteSpace: 'nowrap' }}>
        {amount}
      </Table.Td>
    </Table.Tr>
  );
}

function Progress({ line: { progress, quantity } }: { line: Line }): ReactNode {
  const { shipped, toShip, withdrawn, returned, refunded } = progress;
  const counts = Object.entries({
    'to ship': toShip < quantity ? toShip : 0,
    shipped,
    'taken off': withdrawn,
    returned,
    refunded,
  }).filter(([, count]) => count > 0);
  return (
    counts.length > 0 && (
      <Group gap={4} mt={6}>
        {counts.map(([label, count]) => (
          <Badge key={label} color="gray" miw="max-content">
            {count} {label}
          </Badge>
        ))}
      </Group>
    )
  );
}

export function OrderTotals({ order, showsProgress }: { order: Order; showsProgress?: boolean }): ReactNode {
  const { lines, subtotal, discounts, shipping, tax, taxes, taxIncluded, taxDeducted, total, refunded } =
    order;
  const taxName = taxIncluded ? 'Of which tax' : 'Tax';
  const taxRows =
    taxes && tax.amount > 0 ? (
      taxes.map((it) => (
        <Sum
          key={it.rate}
          label={`${taxName} at ${it.rate}% on ${formatAmount(it.net)}`}
          amount={formatAmount(it.tax)}
        />
      ))
    ) : (
      <Sum label={taxName} amount={formatAmount(tax)} />
    );
  return (
    <Table tabularNums verticalSpacing="xs">
      <Table.Thead>
        <Table.Tr>
          <Table.Th pl={0}>Product</Table.Th>
          <Table.Th ta="end" px={0}>
            Quantity
          </Table.Th>
          <Table.Th ta="end">Amount</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {lines.map((line) => (
          <Table.Tr key={line.id}>
            <Table.Td pl={0}>
              <LineSummary line={line} />
              {showsProgress && <Progress line={line} />}
            </Table.Td>
            <Table.Td ta="end" px={0}>
              {line.quantity} × {formatAmount(line.unitPrice)}
            </Table.Td>
            <Table.Td ta="end">{formatAmount(line.subtotal)}</Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
      <Table.Tfoot style={{ borderTop: '1px solid var(--mantine-color-gray-3)' }}>
        <Sum label="Subtotal" amount={formatAmount(subtotal)} />
        {discounts.map(({ code, amount }) => (
          <Sum key={code} label={`Discount ${code}`} amount={`−${formatAmount(amount)}`} />
        ))}
        {shipping && <Sum label="Shipping" amount={formatAmount(shipping.price)} />}
        {!taxIncluded && taxRows}
        {taxDeducted.amount > 0 && (
          <Sum label="Tax taken off for export" amount={`−${formatAmount(taxDeducted)}`} />
        )}
        <Sum isTotal label="Total" amount={formatAmount(total)} />
        {taxIncluded && taxRows}
        {refunded.amount > 0 && <Sum label="Refunded" amount={`−${formatAmount(refunded)}`} />}
      </Table.Tfoot>
    </Table>
  );
}
