import { sql } from 'kysely';
import { type Money, sum } from '../../../shared/money.js';
import type { OrderPaymentState, PaymentAttention } from '../generated/admin.js';
import { type EventContext, publish } from '../outbox/events.js';
import { presentAdminPayment } from './admin-payment.js';
import { updateAttention } from './attention.js';
import { allPayments, type PaymentRow, receivedOf, updatePayment, wasPaid } from './payment-table.js';

/** What payments need to know of their order. */
export interface OrderDue {
  readonly id: string;
  readonly total: Money;
  /** Whether it is cancelled or expired. */
  readonly hasEnded: boolean;
}

export interface OrderBalance {
  readonly paymentState: OrderPaymentState;
  /** In minor units of the order's currency. */
  readonly refunded: number;
  /** As they now stand. */
  readonly payments: readonly PaymentRow[];
}

/** Most payments have neither refunds nor disputes, and knowing so saves two statements under the write lock. */
const hasReversals = sql<boolean | 0 | 1>`exists (select 1 from refunds where payment_id = payments.id)
  or exists (select 1 from disputes where payment_id = payments.id)`;

/** Fails a pending payment here at once. Reconciliation then cancels it at the processor. */
export async function cancelPayment(
  context: EventContext,
  { id }: PaymentRow,
  message?: string,
): Promise<PaymentRow> {
  const row = await updatePayment(context.db, id, {
    state: 'FAILED',
    cancellation: 'REQUESTED',
    redirect_url: null,
    client_secret: null,
    message: message ?? null,
    due_at: Date.now(),
    updated_at: Date.now(),
  });
  await publish(context, 'payment.failed', presentAdminPayment(row));
  return row;
}

/** `covering` are the payments that brought in the whole total. One that fell short leaves the order waiting. */
function paymentStateOf(
  total: Money,
  all: readonly PaymentRow[],
  covering: readonly PaymentRow[],
): OrderPaymentState {
  if (total.minorUnits === 0) return 'PAID';
  if (covering.length > 0) return covering.some(({ state }) => state === 'SETTLED') ? 'PAID' : 'REFUNDED';
  return all.some(({ state }) => state === 'PENDING' || state === 'SETTLED') ? 'PENDING' : 'FAILED';
}

/** Why an open payment must not be completed, as a sentence for the shopper. */
function reasonToCancel(
  open: PaymentRow,
  { total, hasEnded }: OrderDue,
  isPaid: boolean,
): string | undefined {
  if (hasEnded) return 'The order has ended.';
  if (isPaid) return 'The order has been paid another way.';
  return open.minor_units === total.minorUnits ? undefined : "The order's total has changed.";
}

/**
 * Call it after any change to an order's status, total or payments. It cancels an open payment that the order no
 * longer needs, updates the flags, and returns what the payments come to, unless there are none.
 */
export async function balanceOrder(
  context: EventContext,
  order: OrderDue,
): Promise<OrderBalance | undefined> {
  const { id, total, hasEnded } = order;
  const stored = await allPayments(context.db)
    .select(hasReversals.as('has_reversals'))
    .where('order_id', '=', id)
    .orderBy('position')
    .execute();
  if (stored.length === 0) return undefined;
  const paid = stored.filter((row) => wasPaid(row) && receivedOf(row).currency === total.currency);
  const covering = paid.filter((row) => receivedOf(row).minorUnits >= total.minorUnits);
  const refunded = sum(paid.map((row) => row.refunded_units));

  const reasons: PaymentAttention[] = [];
  if (sum(paid.map((row) => receivedOf(row).minorUnits)) - refunded > total.minorUnits)
    reasons.push('OVERPAID');
  if (hasEnded) reasons.push('ORDER_ENDED');

  const rows: PaymentRow[] = [];
  for (const { has_reversals, ...before } of stored) {
    const why = before.state === 'PENDING' && reasonToCancel(before, order, covering.length > 0);
    const row = why ? await cancelPayment(context, before, why) : before;
    rows.push(
      await updateAttention(context, row, row.state === 'SETTLED' ? reasons : [], Boolean(has_reversals)),
    );
  }
  return { paymentState: paymentStateOf(total, rows, covering), refunded, payments: rows };
}
