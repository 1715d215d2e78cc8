import { randomUUID } from 'node:crypto';
import { nextPositionIn, type Queries } from '../../../shared/database/tables.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { majorUnits } from '../../../shared/money.js';
import type { PaymentDraft } from '../../../shared/plugins/payment-backend.js';
import { awaitPayment, type OnlinePayment } from '../orders/deadline.js';
import { type Order, totalOf } from '../orders/order.js';
import { findOrderBy } from '../orders/order-table.js';
import type { EventContext } from '../outbox/events.js';
import {
  allPayments,
  awaitsStart,
  optionsOf,
  type PaymentRow,
  updatePayment,
} from '../payment-records/payment-table.js';
import { announce } from './payment-state.js';
import { paymentSettings } from './settings.js';

type Draft = PaymentDraft & { readonly provider: string; readonly online?: OnlinePayment };

/** The draft's payment, or the order's open one, which has to be cancelled first. */
export type Recorded = { readonly payment: PaymentRow } | { readonly toCancel: PaymentRow };

const conflict = (message: string) => new StoregraphError('CONFLICT', message);

export const underWay = (): StoregraphError => conflict('The order has a payment under way already.');

async function earlierAttempt(db: Queries, shopperId: string, draft: Draft): Promise<PaymentRow | undefined> {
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
  // Starting it now would send one provider's token to another.
  if (awaitsStart(earlier) && earlier.provider !== draft.provider)
    throw conflict(`The idempotency key ${quote(key)} was used for another provider.`);
  return earlier;
}

/** Checks that the order can be paid with this amount. */
async function requirePayable(
  db: Queries,
  shopperId: string,
  orderId: string,
  { amount }: PaymentDraft,
): Promise<Order> {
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
  if (order.paymentState === 'PAID' || order.paymentState === 'REFUNDED')
    throw conflict(`Order ${order.number} has been paid already.`);
  return order;
}

/** Whether the draft takes up the order's open payment, or replaces it. */
function resumes(open: PaymentRow, { provider, flow = 'HOSTED', token }: Draft): boolean {
  if (open.provider !== provider || (optionsOf(open).flow ?? 'HOSTED') !== flow) return false;
  if (awaitsStart(open)) return true;
  // With nothing left for the shopper to do, the money may be on its way.
  if (!open.redirect_url && !open.client_secret) throw underWay();
  return token === undefined;
}

async function insertPayment(context: EventContext, shopperId: string, draft: Draft): Promise<PaymentRow> {
  const { db, config } = context;
  const { amount, provider, flow, returnUrl, cancelUrl, siteUrl, locale } = draft;
  const isManual = provider === 'manual';
  const row = await db
    .insertInto('payments')
    .values({
      id: randomUUID(),
      shopper_id: shopperId,
      position: nextPositionIn('payments'),
      minor_units: amount.minorUnits,
      currency: amount.currency,
      state: 'PENDING',
      idempotency_key: draft.idempotencyKey,
      order_id: draft.orderId,
      provider,
      options: JSON.stringify({ flow, returnUrl, cancelUrl, siteUrl, locale }),
      started: isManual ? 1 : 0,
      due_at: isManual ? null : Date.now() + config.get(paymentSettings).lookUpAfter,
      checks: 0,
      refunded_units: 0,
      busy_until: 0,
      created_at: Date.now(),
      updated_at: Date.now(),
    })
    .returningAll()
    .executeTakeFirstOrThrow();
  return announce(context, row, 'payment.created');
}

/** Idempotent: returns the earlier payment that the draft repeats, or else inserts a new one. */
export async function recordPayment(
  context: EventContext,
  shopperId: string,
  draft: Draft,
): Promise<Recorded> {
  const { db, config } = context;
  const { orderId } = draft;
  const earlier = await earlierAttempt(db, shopperId, draft);
  if (earlier) return { payment: earlier };
  if (orderId === undefined) {
    if (config.get(paymentSettings).requireOrder)
      throw new StoregraphError('BAD_USER_INPUT', 'This shop takes payments for orders alone: give orderId.');
    return { payment: await insertPayment(context, shopperId, draft) };
  }

  const order = await requirePayable(db, shopperId, orderId, draft);
  const open = await allPayments(db)
    .where((row) => row.and({ order_id: orderId, state: 'PENDING' }))
    .executeTakeFirst();
  if (!open) {
    await awaitPayment(context, order, draft.online);
    return { payment: await insertPayment(context, shopperId, draft) };
  }
  if (!resumes(open, draft)) return { toCancel: open };
  // The latest key is the one that the storefront will retry with.
  const key = draft.idempotencyKey ?? open.idempotency_key;
  return { payment: await updatePayment(db, open.id, { idempotency_key: key }) };
}
