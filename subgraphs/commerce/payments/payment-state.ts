import { randomUUID } from 'node:crypto';
import type { Queries } from '../../../shared/database/tables.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { majorUnits } from '../../../shared/money.js';
import type { PaymentDraft, PaymentState } from '../../../shared/plugins/payment-backend.js';
import type { Payment as AdminPayment } from '../generated/admin.js';
import { presentAdminAmount } from '../orders/admin-order.js';
import { applyPaymentState } from '../orders/life-cycle.js';
import { type OrderPaymentState, totalOf } from '../orders/order.js';
import { findOrderBy } from '../orders/order-table.js';
import { type EventContext, type EventName, publish } from '../outbox/events.js';
import { isoTime, nextPosition } from '../rows.js';
import { allPayments, type PaymentRow, paymentOf, updatePayment } from './payment-table.js';
import type { PaymentUpdate } from './provider.js';

interface Transition {
  readonly from?: PaymentState;
  readonly event: EventName;
  readonly orderState: OrderPaymentState;
}

/**
 * The state machine of a payment, by the state that is entered:
 *
 *     PENDING ──▶ SETTLED ──▶ REFUNDED
 *        └──────▶ FAILED
 */
const TRANSITIONS: Record<PaymentState, Transition> = {
  PENDING: { event: 'payment.created', orderState: 'PENDING' },
  SETTLED: { from: 'PENDING', event: 'payment.settled', orderState: 'PAID' },
  FAILED: { from: 'PENDING', event: 'payment.failed', orderState: 'FAILED' },
  REFUNDED: { from: 'SETTLED', event: 'payment.refunded', orderState: 'REFUNDED' },
};

const conflict = (message: string) => new StoregraphError('CONFLICT', message);

/** A payment as the shop's staff see it, in the admin API and in webhooks alike. */
export function presentAdminPayment(row: PaymentRow): AdminPayment {
  const { id, state, amount, reference, message, orderId } = paymentOf(row);
  const times = { createdAt: isoTime(row.created_at), updatedAt: isoTime(row.updated_at) };
  const parties = { provider: row.provider, shopperId: row.shopper_id };
  return { id, state, amount: presentAdminAmount(amount), reference, message, orderId, ...parties, ...times };
}

async function publishState(context: EventContext, row: PaymentRow): Promise<PaymentRow> {
  const { event, orderState } = TRANSITIONS[row.state];
  await publish(context, event, presentAdminPayment(row));
  const order = row.order_id && (await findOrderBy(context.db, 'id', row.order_id));
  if (order) await applyPaymentState(context, order, event, orderState);
  return row;
}

export function requireTransition({ state }: PaymentRow, wanted: PaymentState): void {
  if (state === wanted || TRANSITIONS[wanted]?.from === state) return;
  throw conflict(`The payment is ${state}, and cannot become ${wanted}.`);
}

/** Changes the state of a payment and its order. Repeating the current state publishes no event. */
export async function advancePayment(
  context: EventContext,
  row: PaymentRow,
  update: PaymentUpdate,
): Promise<PaymentRow> {
  requireTransition(row, update.state);
  const changesState = update.state !== row.state;
  const advanced = await updatePayment(context.db, row.id, {
    state: update.state,
    reference: update.reference ?? row.reference,
    redirect_url: update.redirectUrl ?? row.redirect_url,
    message: update.message ?? (changesState ? null : row.message),
    updated_at: Date.now(),
  });
  return changesState ? publishState(context, advanced) : advanced;
}

async function earlierAttempt(
  db: Queries,
  shopperId: string,
  draft: PaymentDraft,
): Promise<PaymentRow | undefined> {
  const { amount, orderId = null, idempotencyKey: key } = draft;
  if (key === undefined) return undefined;
  const earlier = await allPayments(db)
    .where((row) => row.and({ shopper_id: shopperId, idempotency_key: key }))
    .executeTakeFirst();
  if (!earlier) return undefined;
  if (earlier.minor_units !== amount.minorUnits || earlier.currency !== amount.currency) {
    throw conflict(`The idempotency key ${quote(key)} was used for another amount.`);
  }
  if (earlier.order_id !== orderId)
    throw conflict(`The idempotency key ${quote(key)} was used for another order.`);
  return earlier;
}

/** Checks that the order can be paid with this amount. Returns its interrupted payment, if it has one. */
async function requirePayable(db: Queries, shopperId: string, orderId: string, { amount }: PaymentDraft) {
  const order = await findOrderBy(db, 'id', orderId);
  if (order?.shopperId !== shopperId) throw new StoregraphError('NOT_FOUND', 'There is no such order.');
  if (order.status === 'DRAFT') throw conflict('Place the order before paying for it.');
  if (order.status !== 'PLACED' && order.status !== 'SHIPPED') {
    throw conflict(`Order ${order.number} is ${order.status.toLowerCase()}, and cannot be paid.`);
  }
  const total = totalOf(order);
  if (total.minorUnits !== amount.minorUnits || total.currency !== amount.currency) {
    const [due, given] = [total, amount].map((money) => `${majorUnits(money)} ${money.currency}`);
    throw new StoregraphError('BAD_USER_INPUT', `Order ${order.number} comes to ${due}, not ${given}.`);
  }
  if (order.paymentState === 'UNPAID' || order.paymentState === 'FAILED') return undefined;

  const unfinished = await allPayments(db)
    .where((row) => row.and({ order_id: orderId, state: 'PENDING', started: 0 }))
    .executeTakeFirst();
  if (unfinished) return unfinished;
  const why = order.paymentState === 'PENDING' ? 'has a payment under way' : 'has been paid';
  throw conflict(`Order ${order.number} ${why} already.`);
}

/** Idempotent: returns the earlier payment that the draft repeats, or else inserts a new one. */
export async function recordPayment(
  context: EventContext,
  shopperId: string,
  draft: PaymentDraft & { readonly provider: string },
): Promise<PaymentRow> {
  const { db } = context;
  const { amount, orderId, provider } = draft;
  const earlier = await earlierAttempt(db, shopperId, draft);
  if (earlier) return earlier;
  const unfinished = orderId === undefined ? undefined : await requirePayable(db, shopperId, orderId, draft);
  // The latest key is the one that the storefront will retry with.
  const key = draft.idempotencyKey ?? unfinished?.idempotency_key ?? null;
  if (unfinished) return updatePayment(db, unfinished.id, { idempotency_key: key });

  const row = await db
    .insertInto('payments')
    .values({
      id: randomUUID(),
      shopper_id: shopperId,
      position: await nextPosition(db, 'payments'),
      minor_units: amount.minorUnits,
      currency: amount.currency,
      state: 'PENDING',
      idempotency_key: key,
      order_id: orderId,
      provider,
      started: provider === 'manual' ? 1 : 0,
      busy_until: 0,
      created_at: Date.now(),
      updated_at: Date.now(),
    })
    .returningAll()
    .executeTakeFirstOrThrow();
  return publishState(context, row);
}
