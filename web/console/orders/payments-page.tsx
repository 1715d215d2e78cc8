import { Anchor, Checkbox, Group, Table, Text, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useQuery } from '../api/hooks';
import { formatTime } from '../ui/format';
import { PAGE_SIZE } from '../ui/offset-pager';
import { Page } from '../ui/page';
import { PagedList } from '../ui/paged-list';
import { Empty, Loaded } from '../ui/states';
import { useListAddress } from '../ui/use-list-address';
import { PaymentList, type PaymentListQuery } from './generated/orders';
import { formatAmount, orderPath } from './order';
import { PaymentActions } from './payment-actions';
import { ATTENTION, only, PAYMENT_STATES, StateBadge, StateSelect } from './states';

function PaymentTable({ payments }: { payments: PaymentListQuery['payments']['payments'] }): ReactNode {
  return (
    <Table horizontalSpacing="md" verticalSpacing="sm" highlightOnHover tabularNums>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Payment</Table.Th>
          <Table.Th visibleFrom="sm">Provider</Table.Th>
          <Table.Th>State</Table.Th>
          <Table.Th>
            <VisuallyHidden>Actions</VisuallyHidden>
          </Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {payments.map(({ order, ...payment }) => (
          <Table.Tr key={payment.id}>
            <Table.Td style={{ overflowWrap: 'anywhere' }}>
              <b>{formatAmount(payment.amount)}</b>{' '}
              {order ? (
                <Anchor component={Link} href={orderPath(order.id)} inherit underline="always">
                  for order {order.number}
                </Anchor>
              ) : (
                'for no order'
              )}
              <Text size="xs" c="dimmed">
                {[formatTime(payment.createdAt), payment.message].filter(Boolean).join(' · ')}
              </Text>
              {payment.attention.map((reason) => (
                <Text key={reason} size="sm" c="orange">
                  {ATTENTION[reason]}
                </Text>
              ))}
            </Table.Td>
            <Table.Td visibleFrom="sm" style={{ overflowWrap: 'anywhere' }}>
              {payment.provider}
              <Text size="xs" c="dimmed">
                {payment.reference}
              </Text>
            </Table.Td>
            <Table.Td>
              <StateBadge state={payment.state} />
            </Table.Td>
            <Table.Td pl={0}>
              <PaymentActions payment={payment} />
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

export default function PaymentsPage(): ReactNode {
  const { filter, setFilter, offset, setOffset } = useListAddress();
  const state = only(PAYMENT_STATES, filter('state'));
  const needsAttention = filter('attention') ? true : undefined;
  const list = useQuery(
    PaymentList,
    { filter: { state, needsAttention }, offset, limit: PAGE_SIZE },
    { keepPrevious: true },
  );

  return (
    <Page title="Payments" description="Newest first. A pending one waits for its provider, or for you.">
      <Group>
        <StateSelect
          label="State"
          states={PAYMENT_STATES}
          value={filter('state')}
          onChange={(value) => setFilter('state', value)}
        />
        <Checkbox
          label="Needs attention"
          checked={Boolean(needsAttention)}
          onChange={(event) => setFilter('attention', event.currentTarget.checked ? '1' : null)}
        />
      </Group>
      <Loaded query={list}>
        {({ payments: { total, payments } }) => (
          <PagedList
            label="payments"
            offset={offset}
            total={total}
            onChange={setOffset}
            whenEmpty={
              state || needsAttention ? (
                <Empty title="No payment matches" />
              ) : (
                <Empty title="No payments yet">They appear here as shoppers pay.</Empty>
              )
            }
          >
            <PaymentTable payments={payments} />
          </PagedList>
        )}
      </Loaded>
    </Page>
  );
}
