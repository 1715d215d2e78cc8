import { Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatAmount, type Order } from './order';

function Sum({ label, amount, isTotal }: { label: string; amount: string; isTotal?: boolean }): ReactNode {
  const weight = isTotal ? 700 : 400;
  return (
    <Table.Tr bd={0}>
      <Table.Th scope="row" colSpan={2} ta="end" py={4} fw={weight}>
        {label}
      </Table.Th>
      <Table.Td ta="end" py={4} fw={weight}>
        {amount}
      </Table.Td>
    </Table.Tr>
  );
}

export function OrderTotals({ order }: { order: Order }): ReactNode {
  const { lines, subtotal, discounts, shipping, tax, taxIncluded, total } = order;
  return (
    <Table tabularNums verticalSpacing="xs">
      <Table.Thead>
        <Table.Tr>
          <Table.Th pl={0}>Product</Table.Th>
          <Table.Th ta="end">Quantity</Table.Th>
          <Table.Th ta="end">Amount</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {lines.map((line) => (
          <Table.Tr key={line.id}>
            <Table.Td pl={0} style={{ overflowWrap: 'anywhere' }}>
              <Text size="sm" fw={600}>
                {line.name}
              </Text>
              <Text size="xs" c="dimmed">
                {[
                  line.variantId ?? line.productId,
                  ...line.attributes.map(({ name, values }) => `${name}: ${values.join(', ')}`),
                ].join(' · ')}
              </Text>
            </Table.Td>
            <Table.Td ta="end">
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
        {!taxIncluded && <Sum label="Tax" amount={formatAmount(tax)} />}
        <Sum isTotal label="Total" amount={formatAmount(total)} />
        {taxIncluded && <Sum label="Of which tax" amount={formatAmount(tax)} />}
      </Table.Tfoot>
    </Table>
  );
}
