import { Anchor, Button, Group, Table, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { Download } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { useQuery } from '../api/hooks';
import { formatTime } from '../ui/format';
import { PAGE_SIZE } from '../ui/offset-pager';
import { Page } from '../ui/page';
import { PagedList } from '../ui/paged-list';
import { SearchInput } from '../ui/search-input';
import { Empty, Loaded } from '../ui/states';
import { useListAddress } from '../ui/use-list-address';
import { ExportDialog } from './export-dialog';
import { OrderList, type OrderListQuery } from './generated/orders';
import { formatAmount, nameIn, orderPath } from './order';
import { ORDER_PAYMENT_STATES, ORDER_STATUSES, OrderBadges, only, StateSelect } from './states';

export function OrderTable({ orders }: { orders: OrderListQuery['orders']['orders'] }): ReactNode {
  return (
    <Table horizontalSpacing="md" verticalSpacing="sm" highlightOnHover tabularNums>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Order</Table.Th>
          <Table.Th visibleFrom="sm">Customer</Table.Th>
          <Table.Th>Status</Table.Th>
          <Table.Th ta="end">Total</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {orders.map((order) => (
          <Table.Tr key={order.id}>
            <Table.Td style={{ overflowWrap: 'anywhere' }}>
              <Anchor component={Link} href={orderPath(order.id)} size="sm" fw={600}>
                {order.number}
              </Anchor>
              <Text size="xs" c="dimmed">
                {formatTime(order.createdAt)}
              </Text>
            </Table.Td>
            <Table.Td visibleFrom="sm" style={{ overflowWrap: 'anywhere' }}>
              {order.shippingAddress && nameIn(order.shippingAddress)}
              <Text size="xs" c="dimmed">
                {order.email}
              </Text>
            </Table.Td>
            <Table.Td>
              <Group gap={4}>
                <OrderBadges order={order} />
              </Group>
            </Table.Td>
            <Table.Td ta="end">{formatAmount(order.total)}</Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

export function OrderListPage(): ReactNode {
  const { filter, setFilter, offset, setOffset } = useListAddress();
  const [text] = useDebouncedValue(filter('text').trim(), 150);
  const wanted = {
    text: text || undefined,
    status: only(ORDER_STATUSES, filter('status')),
    paymentState: only(ORDER_PAYMENT_STATES, filter('payment')),
  };
  const list = useQuery(OrderList, { filter: wanted, offset, limit: PAGE_SIZE }, { keepPrevious: true });
  const [isExporting, setExporting] = useState(false);
  const isNarrowed = Object.values(wanted).some(Boolean);

  return (
    <Page
      title="Orders"
      description="Placed orders, newest first."
      actions={
        <Button variant="default" leftSection={<Download size={16} />} onClick={() => setExporting(true)}>
          Export
        </Button>
      }
    >
      <Group gap="xs">
        <SearchInput
          label="Search orders"
          placeholder="Number, email, name or company"
          value={filter('text')}
          onChange={(value) => setFilter('text', value)}
        />
        <StateSelect
          label="Status"
          states={ORDER_STATUSES}
          value={filter('status')}
          onChange={(value) => setFilter('status', value)}
        />
        <StateSelect
          label="Payment"
          states={ORDER_PAYMENT_STATES}
          value={filter('payment')}
          onChange={(value) => setFilter('payment', value)}
        />
      </Group>
      <Loaded query={list}>
        {({ orders: { total, orders } }) => (
          <PagedList
            label="orders"
            offset={offset}
            total={total}
            onChange={setOffset}
            whenEmpty={
              isNarrowed ? (
                <Empty title="No order matches" />
              ) : (
                <Empty title="No orders yet">They appear here as shoppers place them.</Empty>
              )
            }
          >
            <OrderTable orders={orders} />
          </PagedList>
        )}
      </Loaded>
      {isExporting && <ExportDialog onClose={() => setExporting(false)} />}
    </Page>
  );
}
