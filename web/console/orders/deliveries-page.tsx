import { Anchor, Badge, Button, Card, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useMutation, useQuery } from '../api/hooks';
import { counted, formatTime } from '../ui/format';
import { notifyDone, notifyFailure } from '../ui/notify';
import { OffsetPager, PAGE_SIZE } from '../ui/offset-pager';
import { Page } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { useListAddress } from '../ui/use-list-address';
import { FailedDeliveries, type FailedDeliveriesQuery, RetryDeliveries } from './generated/orders';
import { orderPath } from './order';

const POLL_MS = 3000;

function Delivery({
  delivery,
  onResend,
}: {
  delivery: FailedDeliveriesQuery['deliveries']['deliveries'][number];
  onResend(): void;
}): ReactNode {
  const { subject, webhook, recipient, orderId, attempts, nextAttemptAt, lastError, createdAt } = delivery;
  const title = `${subject}, to ${recipient ?? `the webhook ${webhook}`}`;
  return (
    <Card component="li">
      <Group justify="space-between">
        <Stack gap={2} miw={0} style={{ overflowWrap: 'anywhere' }}>
          <Group gap="xs">
            <Text size="sm" fw={600}>
              {title}
            </Text>
            <Badge color={nextAttemptAt ? 'yellow' : 'red'}>
              {nextAttemptAt ? `Next try ${formatTime(nextAttemptAt)}` : 'Given up'}
            </Badge>
          </Group>
          <Text size="sm">{lastError}</Text>
          <Text size="xs" c="dimmed">
            {formatTime(createdAt)} · {counted(attempts, 'attempt')}{' '}
            {orderId && (
              <Anchor component={Link} href={orderPath(orderId)} inherit underline="always">
                Open the order
              </Anchor>
            )}
          </Text>
        </Stack>
        <Button variant="default" size="xs" aria-label={`Resend ${title}`} onClick={onResend}>
          Resend
        </Button>
      </Group>
    </Card>
  );
}

export default function DeliveriesPage(): ReactNode {
  const { offset, setOffset } = useListAddress();
  const list = useQuery(
    FailedDeliveries,
    { offset, limit: PAGE_SIZE },
    { keepPrevious: true, pollMs: POLL_MS },
  );
  const retry = useMutation(RetryDeliveries);
  const resend = (id?: string) =>
    retry.mutate(
      { id },
      {
        onSuccess: ({ retryDeliveries }) =>
          notifyDone(`Sending ${counted(retryDeliveries, 'delivery', 'deliveries')} again.`),
        onError: notifyFailure,
      },
    );
  return (
    <Page
      title="Failed deliveries"
      description="Webhooks and order mails that have not arrived, oldest first. One that arrives leaves the list."
      actions={Boolean(list.data?.deliveries.total) && <Button onClick={() => resend()}>Resend all</Button>}
    >
      <Loaded query={list}>
        {({ deliveries: { total, deliveries } }) => (
          <>
            {total === 0 ? (
              <Card>
                <Empty title="Nothing has failed" />
              </Card>
            ) : (
              <Stack component="ul" gap="xs" m={0} p={0}>
                {deliveries.map((it) => (
                  <Delivery key={it.id} delivery={it} onResend={() => resend(it.id)} />
                ))}
              </Stack>
            )}
            <OffsetPager label="deliveries" offset={offset} total={total} onChange={setOffset} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
