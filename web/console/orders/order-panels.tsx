import { Alert, Anchor, Button, Group, Stack, Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { useMutation } from '../api/hooks';
import { Fact } from '../ui/fact';
import { formatTime } from '../ui/format';
import { HistoryList } from '../ui/history-list';
import { Panel } from '../ui/panel';
import { SafeAnchor } from '../ui/safe-anchor';
import { Failure } from '../ui/states';
import { useUnsavedForm } from '../ui/unsaved-work';
import { AddOrderNote } from './generated/orders';
import { addressLines, customerPath, describeLines, formatAmount, type Order, type Parcel } from './order';
import { PaymentActions } from './payment-actions';
import { ATTENTION, StateBadge } from './states';
import { StepButton } from './step-button';
import { TrackingDialog } from './steps/parcel-dialogs';

export function Parcels({ order }: { order: Order }): ReactNode {
  const [editedId, edit] = useState<Parcel['id']>();
  const edited = order.parcels.find(({ id }) => id === editedId);
  if (order.parcels.length === 0) return null;
  return (
    <Panel title="Parcels and returns">
      {order.parcels.map(({ id, shippedAt, carrier, trackingNumber, trackingUrl, lines }, index) => (
        <Group key={id} justify="space-between">
          <Stack gap={2} miw={0}>
            <Text size="sm" fw={600}>
              Parcel {index + 1}:{' '}
              <SafeAnchor href={trackingUrl}>
                {[carrier, trackingNumber].filter(Boolean).join(' ') || 'no tracking number'}
              </SafeAnchor>
            </Text>
            <Text size="sm">{describeLines(order, lines)}</Text>
            <Text size="xs" c="dimmed">
              {formatTime(shippedAt)}
            </Text>
          </Stack>
          <Group gap="xs">
            <Button
              component={Link}
              href={`/${order.id}/packing-slip/${id}`}
              variant="default"
              size="xs"
              aria-label={`Packing slip of parcel ${index + 1}`}
            >
              Packing slip
            </Button>
            {!order.erasedAt && (
              <Button
                variant="default"
                size="xs"
                aria-label={`Edit tracking of parcel ${index + 1}`}
                onClick={() => edit(id)}
              >
                Edit tracking
              </Button>
            )}
          </Group>
        </Group>
      ))}
      {order.returns.map(({ id, receivedAt, lines, restocked, reason }) => (
        <Stack key={id} gap={2}>
          <Text size="sm" fw={600}>
            Returned, and {restocked ? 'back in stock' : 'not restocked'}
          </Text>
          <Text size="sm">{describeLines(order, lines)}</Text>
          <Text size="xs" c="dimmed">
            {[formatTime(receivedAt), reason].filter(Boolean).join(' · ')}
          </Text>
        </Stack>
      ))}
      {edited && <TrackingDialog order={order} parcel={edited} onClose={() => edit(undefined)} />}
    </Panel>
  );
}

export function Payments({ order }: { order: Order }): ReactNode {
  // The order's own Refund picks the payment, unless there are several to choose from.
  const hasChoice = order.payments.filter(({ state }) => state === 'SETTLED').length > 1;
  return (
    <Panel title="Payments" aside={<StepButton order={order} step="Record payment" size="xs" />}>
      {order.payments.length === 0 && (
        <Text size="sm" c="dimmed">
          The shopper has made none.
        </Text>
      )}
      {order.payments.map((payment) => (
        <Stack key={payment.id} gap={6}>
          <Group justify="space-between">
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
            <PaymentActions payment={payment} isRefundOffered={hasChoice} />
          </Group>
          {payment.attention.map((reason) => (
            <Alert key={reason} color="yellow" p="xs">
              {ATTENTION[reason]}
            </Alert>
          ))}
          {payment.refunds.map(({ id, amount, state, createdAt, by, reason, message }) => (
            <Group key={id} gap="xs">
              <Text size="sm">Refund of {formatAmount(amount)}</Text>
              <StateBadge state={state} />
              <Text size="xs" c="dimmed">
                {[formatTime(createdAt), by, reason, message].filter(Boolean).join(' · ')}
              </Text>
            </Group>
          ))}
          {payment.disputes.map(({ id, amount, state, reason }) => (
            <Text key={id} size="sm">
              Dispute over {formatAmount(amount)}: {[state.toLowerCase(), reason].filter(Boolean).join(', ')}
            </Text>
          ))}
        </Stack>
      ))}
      <Fact label="Expires unless it is paid or shipped by">{order.payBy && formatTime(order.payBy)}</Fact>
    </Panel>
  );
}

export function Delivery({ order }: { order: Order }): ReactNode {
  const [shipTo, billTo] = [order.shippingAddress, order.billingAddress].map(
    (it) => it && addressLines(it).join('\n'),
  );
  const customer = order.customerId ?? order.email;
  return (
    <Panel title="Customer and delivery" aside={<StepButton order={order} step="Correct" size="xs" />}>
      <Fact label="Personal data erased">{order.erasedAt && formatTime(order.erasedAt)}</Fact>
      <Fact label={order.customerId ? 'Customer' : 'Guest'}>
        {customer && (
          <Anchor component={Link} href={customerPath(customer)} inherit underline="always">
            {order.email ?? 'Their account'}
          </Anchor>
        )}
      </Fact>
      <Fact label="Ship to">{shipTo}</Fact>
      <Fact label="Bill to">{billTo && billTo === shipTo ? 'The same address' : billTo}</Fact>
      <Fact label="Shipping method">{order.shipping?.name}</Fact>
    </Panel>
  );
}

export function History({ order }: { order: Order }): ReactNode {
  const [text, setText] = useState('');
  const note = useMutation(AddOrderNote);
  useUnsavedForm(text.trim() !== '');
  return (
    <Panel title="History">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          note.mutate({ id: order.id, text }, { onSuccess: () => setText('') });
        }}
      >
        <Stack gap="xs" align="end">
          <Textarea
            required
            w="100%"
            rows={2}
            maxLength={2000}
            aria-label="Note"
            placeholder="A note for your colleagues"
            value={text}
            onChange={(event) => setText(event.currentTarget.value)}
          />
          <Button type="submit" variant="default" size="xs" loading={note.isPending}>
            Add note
          </Button>
        </Stack>
      </form>
      <Failure error={note.error} />
      <HistoryList entries={order.history.toReversed()} />
    </Panel>
  );
}
