import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { quote, StoregraphError } from '../../../shared/errors.js';
import type { Store } from '../../../shared/store.js';
import { countUse } from '../discounts/uses.js';
import { type EventName, publish, queueMail, type Writer } from '../outbox/events.js';
import { type Claim, returnStock, takeStock } from '../stock/sales.js';
import { confirmationMail } from './confirmation-mail.js';
import type { Order, OrderPaymentState } from './order.js';
import { orderReport } from './order-report.js';
import { findOrderBy, orderOf, saveOrder } from './order-table.js';

const claimsOf = ({ bill }: Order): Claim[] =>
  bill.lines.flatMap(({ productId, stock, quantity }) => (stock ? [{ productId, stock, quantity }] : []));

function noted(order: Order, event: EventName, { actor }: Writer): Order {
  return { ...order, history: [...order.history, { event, at: Date.now(), by: actor }] };
}

async function record(writer: Writer, event: EventName, order: Order): Promise<Order> {
  const saved = await saveOrder(writer.db, noted(order, event, writer));
  await publish(writer, event, orderReport(saved));
  return saved;
}

const markPaid = (writer: Writer, order: Order): Promise<Order> =>
  record(writer, 'order.paid', { ...order, paymentState: 'PAID', payBy: undefined });

/** Everything that comes with placing an order. The caller has checked it in this transaction. */
export async function openOrder(writer: Writer, draft: Order): Promise<Order> {
  await takeStock(writer.db, draft.catalog, claimsOf(draft));
  for (const { code } of draft.bill.discounts) await countUse(writer.db, code, 1);
  const order = await record(writer, 'order.placed', { ...draft, status: 'PLACED' });
  if (order.email) await queueMail(writer, { to: order.email, ...confirmationMail(order) });
  return order.bill.total === 0 ? markPaid(writer, order) : order;
}

/** Brings an order in step with a payment of its, in the transaction that changes the payment. */
export async function followPayment(
  writer: Writer,
  order: Order,
  event: EventName,
  paymentState: OrderPaymentState,
): Promise<Order> {
  const next = noted({ ...order, paymentState }, event, writer);
  return paymentState === 'PAID' ? markPaid(writer, next) : saveOrder(writer.db, next);
}

async function release(writer: Writer, order: Order, status: 'CANCELLED' | 'EXPIRED'): Promise<Order> {
  await returnStock(writer.db, order.catalog, claimsOf(order));
  for (const { code } of order.bill.discounts) await countUse(writer.db, code, -1);
  const event = status === 'EXPIRED' ? 'order.expired' : 'order.cancelled';
  return record(writer, event, { ...order, status, payBy: undefined });
}

/** Finds an order that is `PLACED`, or in the wanted status already, so that asking twice does no harm. */
async function orderToBe({ db }: Writer, id: string, wanted: 'SHIPPED' | 'CANCELLED'): Promise<Order> {
  const order = await findOrderBy(db, 'id', id);
  if (!order?.number) throw new StoregraphError('NOT_FOUND', `There is no order ${quote(id)}.`);
  if (order.status === 'PLACED' || order.status === wanted) return order;
  throw new StoregraphError(
    'CONFLICT',
    `Order ${order.number} is ${order.status}, and cannot become ${wanted}.`,
  );
}

export async function cancelOrder(writer: Writer, id: string): Promise<Order> {
  const order = await orderToBe(writer, id, 'CANCELLED');
  return order.status === 'CANCELLED' ? order : release(writer, order, 'CANCELLED');
}

export async function shipOrder(writer: Writer, id: string, trackingNumber?: string): Promise<Order> {
  const order = await orderToBe(writer, id, 'SHIPPED');
  const shipped = { ...order, trackingNumber: trackingNumber ?? order.trackingNumber, payBy: undefined };
  if (order.status === 'SHIPPED') return saveOrder(writer.db, shipped);
  return record(writer, 'order.shipped', { ...shipped, status: 'SHIPPED' });
}

/** Frees the stock of the orders that were not paid in time. */
export async function expireOrders({ database, config }: Store): Promise<void> {
  const overdue = (db = database.read) =>
    db
      .selectFrom('orders')
      .selectAll()
      .where('pay_by', '<=', Date.now())
      .orderBy('pay_by')
      .limit(20)
      .execute();

  while ((await overdue()).length > 0) {
    await database.write(async (db) => {
      for (const row of await overdue(db)) await release({ db, config }, orderOf(row), 'EXPIRED');
    });
    await yieldToRequests();
  }
}
