import type { Queries } from '../../../shared/database/tables.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { majorUnits } from '../../../shared/money.js';
import type { PaymentDraft } from '../../../shared/plugins/payment-backend.js';
import { awaitingPayment, type OnlinePayment } from '../orders/deadline.js';
import { followNewPayment } from '../orders/life-cycle.js';
import { hasEnded, type Order, totalOf, wasOrderPaid } from '../orders/order.js';
import { findOrderBy } from '../orders/order-table.js';
import { type EventContext, publish } from '../outbox/events.js';
import { presentAdminPayment } from '../payment-records/admin-payment.js';
import {
  allPayments,
  awaitsStart,
  insertPayment,
  optionsOf,
  type PaymentRow,
  updatePayment,
} from '../payment-records/payment-table.js';
import { newLease } from './provider-client.js';
import { paymentSettings } from './settings.js';

type Draft = PaymentDraft & { readonly provider: string; readonly online?: OnlinePayment };

/** The draft's payment, or the order's open one, which has to be cancelled first. */
export type Recorded =
  { readonly payment: PaymentRow; readonly isLeased?: boolean } | { readonly toCancel: PaymentRow };

const conflict = (message: string) => new StoregraphError('CONFLICT', message);

export const underWay = (): StoregraphError => conflict('The order has a payment under way already.');

/** The shopper's payment with the draft's key, and the order's open one, in one statement. */
async function relatedPayments(db: Queries, shopperId: string, draft: Draft): Promise<PaymentRow[]> {
  const { orderId, idempotencyKey: key } = draft;
  if (orderId === undefined && key === undefined) return [];
  return allPayments(db)
    .where((row) =>
      row.or([
        ...(key === undefined ? [] : [row.and({ shopper_id: shopperId, idempotency_key: key })]),
        ...(orderId === undefined
          ? []
          : [row.and({ shopper_id: shopperId, order_id: orderId, state: 'PENDING' })]),
      ]),
    )
    .execute();
}

function earlierAttempt(related: readonly PaymentRow[], draft: Draft): PaymentRow | undefined {
  const { amount, orderId = null, idempotencyKey: key } = draft;
  if (key === undefined) return undefined;
  const earlier = related.find((row) => row.idempotency_key === key);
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
function requirePayable(order: Order | undefined, shopperId: string, { amount }: PaymentDraft): Order {
  if (order?.shopperId !== shopperId) throw new StoregraphError('NOT_FOUND', 'There is no such order.');
  if (order.status === 'DRAFT') throw conflict('Place the order before paying for it.');
  if (hasEnded(order)) {
    throw conflict(`Order ${order.number} is ${order.status.toLowerCase()}, and cannot be paid.`);
  }
  const total = totalOf(order);
  if (total.minorUnits !== amount.minorUnits || total.currency !== amount.currency) {
    const [due, given] = [total, amount].map((money) => `${majorUnits(money)} ${money.currency}`);
    throw new StoregraphError('BAD_USER_INPUT', `Order ${order.number} comes to ${due}, not ${given}.`);
  }
  if (wasOrderPaid(order)) throw conflict(`Order ${order.number} has been paid already.`);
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

/** A payment that a provider has to start is inserted with its lease, which saves a turn of the write lock. */
async function createPayment(context: EventContext, shopperId: string, draft: Draft): Promise<Recorded> {
  const { db, config } = context;
  const { amount, provider, flow, returnUrl, cancelUrl, siteUrl, locale } = draft;
  const isLeased = provider !== 'manual';
  const payment = await insertPayment(db, {
    shopper_id: shopperId,
    minor_units: amount.minorUnits,
    currency: amount.currency,
    idempotency_key: draft.idempotencyKey,
    order_id: draft.orderId,
    provider,
    options: JSON.stringify({ flow, returnUrl, cancelUrl, siteUrl, locale }),
    ...(isLeased
      ? {
          started: 0,
          due_at: Date.now() + config.get(paymentSettings).lookUpAfter,
          busy_until: newLease(config),
        }
      : { started: 1 }),
  });
  await publish(context, 'payment.created', presentAdminPayment(payment));
  return { payment, isLeased };
}

/** Idempotent: returns the earlier payment that the draft repeats, or else inserts a new one. */
export async function recordPayment(
  context: EventContext,
  shopperId: string,
  draft: Draft,
): Promise<Recorded> {
  const { db, config } = context;
  const { orderId } = draft;
  const [related, found] = await Promise.all([
    relatedPayments(db, shopperId, draft),
    orderId === undefined ? undefined : findOrderBy(db, 'id', orderId),
  ]);
  const earlier = earlierAttempt(related, draft);
  if (earlier) return { payment: earlier };
  if (orderId === undefined) {
    if (config.get(paymentSettings).requireOrder)
      throw new StoregraphError('BAD_USER_INPUT', 'This shop takes payments for orders alone: give orderId.');
    return createPayment(context, shopperId, draft);
  }

  const order = requirePayable(found, shopperId, draft);
  const [open] = related;
  if (!open) {
    await followNewPayment(context, awaitingPayment(config, order, draft.online));
    return createPayment(context, shopperId, draft);
  }
  if (!resumes(open, draft)) return { toCancel: open };
  // The latest key is the one that the storefront will retry with.
  const key = draft.idempotencyKey ?? open.idempotency_key;
  return { payment: await updatePayment(db, open.id, { idempotency_key: key }) };
}
