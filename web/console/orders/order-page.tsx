import { Alert, Grid, Group, Stack, Text, Timeline } from '@mantine/core';
import type { ReactNode } from 'react';
import { useQuery } from '../api/hooks';
import { BackLink } from '../ui/back-link';
import { formatTime } from '../ui/format';
import { Page } from '../ui/page';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import { OpenOrder } from './generated/orders';
import { addressLines, formatAmount, type Order } from './order';
import { OrderActions } from './order-actions';
import { OrderTotals } from './order-totals';
import { PaymentActions } from './payment-actions';
import { StateBadge } from './states';

function Fact({ label, children }: { label: string; children: string | null | undefined }): ReactNode {
  if (!children) return null;
  return (
    <div>
      <Text size="xs" c="dimmed">
        {label}
      </Text>
      <Text size="sm" style={{ whiteSpace: 'pre-line' }}>
        {children}
      </Text>
    </div>
  );
}

function Payments({ order }: { order: Order }): ReactNode {
  return (
    <Panel title="Payments">
      {order.payments.length === 0 && (
        <Text size="sm" c="dimmed">
          The shopper has made none.
        </Text>
      )}
      {order.payments.map((payment) => (
        <Group key={payment.id} justify="space-between">
          <Stack gap={2} miw={0}>
            <Group gap="xs">
              <Text fw={600}>{formatAmount(payment.amount)}</Text>
              <StateBadge state={payment.state} />
            </Group>
            {payment.message && <Text size="sm">{payment.message}</Text>}
            <Text size="xs" c="dimmed">
              {[formatTime(payment.createdAt), payment.provider, payment.reference]
                .filter(Boolean)
                .join(' · ')}
            </Text>
          </Stack>
          <PaymentActions payment={payment} />
        </Group>
      ))}
      <Fact label="Expires unless it is paid or shipped by">{order.payBy && formatTime(order.payBy)}</Fact>
    </Panel>
  );
}

/** `payment.settled` reads `Payment settled`. */
const describeEvent = (event: string): string =>
  event.charAt(0).toUpperCase() + event.slice(1).replace('.', ' ');

function OrderDetails({ order }: { order: Order }): ReactNode {
  const [shipTo, billTo] = [order.shippingAddress, order.billingAddress].map(
    (it) => it && addressLines(it).join('\n'),
  );
  const isOwedRefund =
    order.paymentState === 'PAID' &&
    order.payments.length > 0 &&
    ['CANCELLED', 'EXPIRED'].includes(order.status);
  return (
    <Grid>
      <Grid.Col span={{ base: 12, md: 8 }}>
        <Stack>
          {isOwedRefund && (
            <Alert color="yellow">This order is paid and will not be shipped. Refund its payment.</Alert>
          )}
          <Panel title="Items">
            <OrderTotals order={order} />
          </Panel>
          <Payments order={order} />
        </Stack>
      </Grid.Col>
      <Grid.Col span={{ base: 12, md: 4 }}>
        <Stack>
          <Panel title="Customer and delivery">
            <Fact label="Email">{order.email}</Fact>
            <Fact label="Ship to">{shipTo}</Fact>
            <Fact label="Bill to">{billTo && billTo === shipTo ? 'The same address' : billTo}</Fact>
            <Fact label="Shipping method">{order.shipping?.name}</Fact>
            <Fact label="Tracking number">{order.trackingNumber}</Fact>
          </Panel>
          <Panel title="History">
            <Timeline active={order.history.length} bulletSize={12} lineWidth={2}>
              {order.history.map(({ event, at, by }) => (
                <Timeline.Item key={`${at} ${event}`} title={describeEvent(event)} fz="sm">
                  <Text size="xs" c="dimmed">
                    {by ? `${formatTime(at)}, by ${by}` : formatTime(at)}
                  </Text>
                </Timeline.Item>
              ))}
            </Timeline>
          </Panel>
        </Stack>
      </Grid.Col>
    </Grid>
  );
}

export function OrderPage({ id }: { id: string }): ReactNode {
  const opened = useQuery(OpenOrder, { id });
  const order = opened.data?.order;
  return (
    <Page
      title={order ? `Order ${order.number}` : 'Order'}
      description={
        order && (
          <Group gap="xs">
            <StateBadge state={order.status} />
            <StateBadge state={order.paymentState} />
            {formatTime(order.createdAt)}, channel {order.channel}
          </Group>
        )
      }
      actions={
        <>
          <BackLink href="/">All orders</BackLink>
          {order && <OrderActions order={order} />}
        </>
      }
    >
      <Loaded query={opened}>
        {() => (order ? <OrderDetails order={order} /> : <Empty title="There is no such order" />)}
      </Loaded>
    </Page>
  );
}
