import { Badge, Select } from '@mantine/core';
import type { ReactNode } from 'react';
import type {
  OrderPaymentState,
  OrderStatus,
  PaymentAttention,
  PaymentState,
  RefundState,
} from './generated/orders';

type State = OrderStatus | OrderPaymentState | PaymentState | RefundState | 'PARTLY_SHIPPED';

export const ORDER_STATUSES = ['PLACED', 'SHIPPED', 'CANCELLED', 'EXPIRED'] as const;
export const ORDER_PAYMENT_STATES = ['UNPAID', 'PENDING', 'PAID', 'FAILED', 'REFUNDED'] as const;
export const PAYMENT_STATES = ['PENDING', 'SETTLED', 'FAILED', 'REFUNDED'] as const;

const COLORS: Record<State, string> = {
  DRAFT: 'gray',
  PLACED: 'indigo',
  PARTLY_SHIPPED: 'indigo',
  SUCCEEDED: 'teal',
  SHIPPED: 'teal',
  CANCELLED: 'gray',
  EXPIRED: 'gray',
  UNPAID: 'orange',
  PENDING: 'yellow',
  PAID: 'teal',
  SETTLED: 'teal',
  FAILED: 'red',
  REFUNDED: 'gray',
};

const labelOf = (state: State): string => state.charAt(0) + state.slice(1).toLowerCase().replace('_', ' ');

export function StateBadge({ state }: { state: State }): ReactNode {
  return (
    <Badge color={COLORS[state]} miw="max-content">
      {labelOf(state)}
    </Badge>
  );
}

export function OrderBadges({
  order,
}: {
  order: { status: OrderStatus; paymentState: OrderPaymentState; parcels: readonly unknown[] };
}): ReactNode {
  const { status, paymentState, parcels } = order;
  return (
    <>
      <StateBadge state={status === 'PLACED' && parcels.length > 0 ? 'PARTLY_SHIPPED' : status} />
      <StateBadge state={paymentState} />
    </>
  );
}

export const ATTENTION: Record<PaymentAttention, string> = {
  OVERPAID: 'More than the total has been paid.',
  ORDER_ENDED: 'This order is paid and will not be shipped. Refund its payment.',
  AMOUNT_MISMATCH: 'The provider took another amount than it was asked for.',
  DISPUTED: 'The shopper disputes this payment. Answer at the provider.',
  REFUND_FAILED: 'A refund has failed, and the shopper is still owed it.',
  OUTCOME_UNKNOWN: 'The provider has not said whether the money moved.',
};

/** A filter for the state that an address names. Undefined when it names none of these. */
export function only<S extends State>(states: readonly S[], named: string): S[] | undefined {
  const found = states.find((state) => state === named);
  return found && [found];
}

interface StateSelectProps {
  readonly label: string;
  readonly states: readonly State[];
  readonly value: string;
  onChange(value: string | null): void;
}

export function StateSelect({ label, states, value, onChange }: StateSelectProps): ReactNode {
  const data = [
    { value: '', label: `Any ${label.toLowerCase()}` },
    ...states.map((it) => ({ value: it, label: labelOf(it) })),
  ];
  return (
    <Select w={165} aria-label={label} allowDeselect={false} data={data} value={value} onChange={onChange} />
  );
}
