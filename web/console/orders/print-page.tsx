import './print.css';
import { Button, Card, Group, SimpleGrid, Stack, Table, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import { useQuery } from '../api/hooks';
import { BackLink } from '../ui/back-link';
import { Fact } from '../ui/fact';
import { Empty, Loaded } from '../ui/states';
import { OpenOrder, ShopDetails } from './generated/orders';
import { LineSummary } from './line-summary';
import { addressLines, type Order, type Parcel } from './order';
import { OrderTotals } from './order-totals';

const formatDay = (time: string): string =>
  new Date(time).toLocaleDateString(undefined, { dateStyle: 'long' });

/** It has no prices, since the parcel may be a gift. Without a parcel, it lists what is left to ship. */
function PackingSlip({ order, parcel }: { order: Order; parcel: Parcel | undefined }): ReactNode {
  const rows = order.lines
    .map((line) => ({
      line,
      quantity: parcel
        ? parcel.lines.find(({ lineId }) => lineId === line.id)?.quantity
        : line.progress.toShip,
    }))
    .filter(({ quantity }) => quantity);
  return (
    <>
      <SimpleGrid cols={2}>
        <Fact label="Ship to">{order.shippingAddress && addressLines(order.shippingAddress).join('\n')}</Fact>
        <Stack gap="xs">
          <Fact label="Shipping method">{order.shipping?.name}</Fact>
          <Fact label="Tracking number">{parcel?.trackingNumber}</Fact>
        </Stack>
      </SimpleGrid>
      <Table tabularNums verticalSpacing="xs">
        <Table.Thead>
          <Table.Tr>
            <Table.Th pl={0}>Product</Table.Th>
            <Table.Th ta="end">Quantity</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map(({ line, quantity }) => (
            <Table.Tr key={line.id}>
              <Table.Td pl={0}>
                <LineSummary line={line} />
              </Table.Td>
              <Table.Td ta="end">
                <b>{quantity}</b>
                {quantity !== line.quantity && ` of ${line.quantity}`}
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </>
  );
}

function Receipt({ order }: { order: Order }): ReactNode {
  const paidAt = order.history.find(({ event }) => event === 'order.paid')?.at;
  const ending = { CANCELLED: 'Cancelled', EXPIRED: 'Expired', DRAFT: '', PLACED: '', SHIPPED: '' }[
    order.status
  ];
  return (
    <>
      <SimpleGrid cols={2}>
        <Fact label="Bill to">{order.billingAddress && addressLines(order.billingAddress).join('\n')}</Fact>
        <Stack gap="xs">
          <Fact label="Payment">{paidAt ? `Paid on ${formatDay(paidAt)}` : 'Not paid'}</Fact>
          <Fact label="Status">{ending}</Fact>
        </Stack>
      </SimpleGrid>
      <OrderTotals order={order} />
    </>
  );
}

interface PrintPageProps {
  readonly id: string;
  readonly title: 'Packing slip' | 'Receipt';
  readonly parcelId?: string;
}

export function PrintPage({ id, title, parcelId }: PrintPageProps): ReactNode {
  const opened = useQuery(OpenOrder, { id });
  const details = useQuery(ShopDetails, {});
  const order = opened.data?.order;
  const parcel = order?.parcels.find((it) => it.id === parcelId);
  useDocumentTitle(`${title} ${order?.number ?? ''}`);

  const sheet = () =>
    !order || (parcelId && !parcel) ? (
      <Empty title={order ? 'There is no such parcel' : 'There is no such order'} />
    ) : (
      <Loaded query={details}>
        {({ shopDetails: { name, address, taxId } }) => (
          <Card className="sheet" p={{ base: 'md', sm: 'xl' }}>
            <Stack gap="lg">
              <Group justify="space-between" align="start">
                <div>
                  <Title order={1}>{title}</Title>
                  <Text size="sm">
                    Order {order.number} of {formatDay(order.createdAt)}
                  </Text>
                </div>
                <div>
                  <Text fw={700}>{name}</Text>
                  <Text size="sm" style={{ whiteSpace: 'pre-line' }}>
                    {address}
                  </Text>
                  {taxId && title === 'Receipt' && <Text size="sm">Tax ID {taxId}</Text>}
                </div>
              </Group>
              {title === 'Receipt' ? (
                <Receipt order={order} />
              ) : (
                <PackingSlip order={order} parcel={parcel} />
              )}
            </Stack>
          </Card>
        )}
      </Loaded>
    );

  return (
    <Stack maw={800} mx="auto">
      <Group justify="space-between" className="not-printed">
        <BackLink href={`/${encodeURIComponent(id)}`}>Back to the order</BackLink>
        <Button leftSection={<Printer size={16} />} onClick={() => print()}>
          Print
        </Button>
      </Group>
      <Loaded query={opened}>{sheet}</Loaded>
    </Stack>
  );
}
