import { Button, Grid, Group, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useQuery } from '../api/hooks';
import { BackLink } from '../ui/back-link';
import { formatTime } from '../ui/format';
import { Page } from '../ui/page';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import { OpenOrder } from './generated/orders';
import type { Order } from './order';
import { Delivery, History, Parcels, Payments } from './order-panels';
import { OrderTotals } from './order-totals';
import { OrderBadges } from './states';
import { StepButton } from './step-button';

function OrderDetails({ order }: { order: Order }): ReactNode {
  const printed = (path: string, label: string) => (
    <Button component={Link} href={`/${order.id}/${path}`} variant="default" size="xs">
      {label}
    </Button>
  );
  return (
    <Grid>
      <Grid.Col span={{ base: 12, md: 8 }}>
        <Stack>
          <Panel
            title="Items"
            aside={
              <Group gap="xs">
                {order.status === 'PLACED' && printed('packing-slip', 'Packing slip')}
                {printed('receipt', 'Receipt')}
              </Group>
            }
          >
            <OrderTotals order={order} showsProgress />
          </Panel>
          <Parcels order={order} />
          <Payments order={order} />
        </Stack>
      </Grid.Col>
      <Grid.Col span={{ base: 12, md: 4 }}>
        <Stack>
          <Delivery order={order} />
          <History order={order} />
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
            <OrderBadges order={order} />
            {formatTime(order.createdAt)}, channel {order.channel}
          </Group>
        )
      }
      actions={
        <>
          <BackLink href="/">All orders</BackLink>
          {order &&
            (['Cancel order', 'Cancel the rest', 'Take a return', 'Refund', 'Ship'] as const).map((step) => (
              <StepButton key={step} order={order} step={step} />
            ))}
        </>
      }
    >
      <Loaded query={opened}>
        {() => (order ? <OrderDetails order={order} /> : <Empty title="There is no such order" />)}
      </Loaded>
    </Page>
  );
}
