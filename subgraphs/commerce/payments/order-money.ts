// The steps that staff take on an order, and that move or record its money.
import type { Queries } from '../../../shared/database/tables.js';
import { StoregraphError } from '../../../shared/errors.js';
import { exactMoney, majorUnits } from '../../../shared/money.js';
import type { Store } from '../../../shared/store.js';
import { formatMinorUnits } from '../market.js';
import { hasEnded, type Order, totalOf, wasOrderPaid } from '../orders/order.js';
import { type OrderReference, requireOrder, withEvent } from '../orders/order-events.js';
import { saveOrder } from '../orders/order-table.js';
import { describeLines } from '../orders/quantities.js';
import { grossOf, itemsOf, priceRefund, type RefundChoice } from '../orders/refund-amounts.js';
import { type EventContext, publish } from '../outbox/events.js';
import { presentAdminPayment } from '../payment-records/admin-payment.js';
import {
  allPayments,
  insertPayment,
  type PaymentRow,
  receivedOf,
  requirePayment,
} from '../payment-records/payment-table.js';
import { refundableOf, refundsOfOrders } from '../payment-records/refund-tables.js';
import { applyUpdate } from './payment-state.js';
import type { PaymentProviderClient } from './provider-client.js';
import { type ReservedRefunds, reserveRefund, sendReserved } from './refund-payment.js';

export interface OrderRefundDraft extends OrderReference, RefundChoice {
  /** In major units. By default what the choice cost. */
  readonly amount?: number | null;
  readonly restock: boolean;
  readonly idempotencyKey: string;
  readonly reason?: string | null;
}

const paymentsOf = (db: Queries, { id }: Order) =>
  allPayments(db).where('order_id', '=', id).orderBy('position').execute();

/** Pending refunds count, so that two at once cannot take the same unit. */
export async function quoteRefund(
  db: Queries,
  order: Order,
  choice: RefundChoice,
): Promise<ReturnType<typeof priceRefund>> {
  const standing = (await refundsOfOrders(db, [order.id])).filter(({ state }) => state !== 'FAILED');
  return priceRefund(
    order,
    choice,
    standing.flatMap((refund) => itemsOf(refund) ?? []),
  );
}

async function paymentWithMostLeft(db: Queries, order: Order): Promise<PaymentRow> {
  let [best, most]: [PaymentRow | undefined, number] = [undefined, 0];
  for (const payment of await paymentsOf(db, order)) {
    const { minorUnits } = await refundableOf(db, payment);
    if (receivedOf(payment).currency === totalOf(order).currency && minorUnits > most)
      [best, most] = [payment, minorUnits];
  }
  if (!best)
    throw new StoregraphError('CONFLICT', `Order ${order.number} has no payment with money left to refund.`);
  return best;
}

async function reserve(
  context: EventContext,
  client: PaymentProviderClient,
  draft: OrderRefundDraft,
): Promise<ReservedRefunds> {
  const { db } = context;
  const { id, idempotencyKey, reason, restock } = draft;
  // A retry comes with the revision from before its first attempt.
  const known = await requireOrder(db, { id });
  const earlier = (await refundsOfOrders(db, [known.id])).find(
    (row) => row.idempotency_key === idempotencyKey,
  );
  const { currency } = totalOf(known);
  const asked = typeof draft.amount === 'number' ? exactMoney(draft.amount, currency).minorUnits : undefined;
  if (earlier) {
    const { lines, shipping } = priceRefund(known, draft, []);
    const before = itemsOf(earlier) ?? { lines: [], shipping: false };
    const isSame = JSON.stringify([lines, shipping]) === JSON.stringify([before.lines, before.shipping]);
    if (!isSame || earlier.minor_units !== (asked ?? earlier.minor_units))
      throw new StoregraphError('CONFLICT', 'That idempotency key was used for another refund.');
    return { payment: await requirePayment(db, earlier.payment_id), refunds: [earlier] };
  }

  const order = await requireOrder(db, draft);
  const priced = await quoteRefund(db, order, draft);
  const hasItems = priced.lines.length > 0 || priced.shipping;
  if (!hasItems && asked === undefined)
    throw new StoregraphError('BAD_USER_INPUT', 'A refund needs lines, the shipping or an amount.');
  const minorUnits = asked ?? grossOf(priced.parts);
  const payment = await paymentWithMostLeft(db, order);
  const refunds = await reserveRefund(context, payment, client.providerOf(payment), {
    amount: majorUnits({ minorUnits, currency }),
    idempotencyKey,
    reason,
    items: { ...priced, restock },
  });
  const detail = [
    formatMinorUnits(order.totals.market, minorUnits),
    describeLines(order, priced.lines),
    priced.shipping && 'shipping',
    reason,
  ];
  await saveOrder(db, withEvent(order, 'refund.requested', context, detail.filter(Boolean).join(' · ')));
  return { payment, refunds };
}

export async function refundOrder(
  store: Store,
  client: PaymentProviderClient,
  draft: OrderRefundDraft,
  actor: string,
): Promise<Order> {
  const { database, config } = store;
  await sendReserved(
    store,
    client,
    await database.write((db) => reserve({ db, config, actor }, client, draft)),
  );
  return requireOrder(database.read, { id: draft.id });
}

async function insertManualPayment(context: EventContext, order: Order): Promise<PaymentRow> {
  const { minorUnits, currency } = totalOf(order);
  const owner = { shopper_id: order.shopperId, order_id: order.id };
  const row = await insertPayment(context.db, {
    ...owner,
    minor_units: minorUnits,
    currency,
    provider: 'manual',
    started: 1,
  });
  await publish(context, 'payment.created', presentAdminPayment(row));
  return row;
}

/** Settles the manual payment that the shopper announced, or a new one. An open online payment is then cancelled. */
export async function recordOutsidePayment(
  context: EventContext,
  order: Order,
  reference: string | undefined,
): Promise<Order> {
  const { id, number, status } = order;
  if (hasEnded(order))
    throw new StoregraphError('CONFLICT', `Order ${number} is ${status}, and cannot be paid.`);
  if (wasOrderPaid(order)) throw new StoregraphError('CONFLICT', `Order ${number} has been paid already.`);
  const announced = (await paymentsOf(context.db, order)).find(
    (it) => it.state === 'PENDING' && it.provider === 'manual',
  );
  const payment = announced ?? (await insertManualPayment(context, order));
  await applyUpdate(context, payment, { state: 'SETTLED', reference });
  return requireOrder(context.db, { id });
}
