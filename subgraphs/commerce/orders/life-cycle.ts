import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { quote, StoregraphError } from '../../../shared/errors.js';
import type { Store } from '../../../shared/store.js';
import { redeemCodes, returnCodes } from '../discounts/uses.js';
import { type EventContext, type EventName, publish, queueMail } from '../outbox/events.js';
import { balanceOrder } from '../payment-records/order-balance.js';
import type { PaymentRow } from '../payment-records/payment-table.js';
import { endHolds, holdStock } from '../stock/holds.js';
import type { StockLedger } from '../stock/stock-ledger.js';
import { presentAdminOrder } from './admin-order.js';
import { confirmationMail } from './confirmation-mail.js';
import { type Order, totalOf } from './order.js';
import { findOrderBy, orderOf, saveOrder } from './order-table.js';

const codesOf = ({ totals }: Order): string[] => totals.discounts.map(({ code }) => code);

function withEvent(order: Order, event: EventName, { actor }: EventContext): Order {
  return { ...order, history: [...order.history, { event, at: Date.now(), by: actor }] };
}

async function recordEvent(context: EventContext, event: EventName, order: Order): Promise<Order> {
  const saved = await saveOrder(context.db, withEvent(order, event, context));
  await publish(context, event, presentAdminOrder(saved));
  return saved;
}

const markPaid = (context: EventContext, order: Order): Promise<Order> =>
  recordEvent(context, 'order.paid', { ...order, paymentState: 'PAID', payBy: undefined });

/** Holds the stock, counts discount uses, and queues the event and mail. The caller has validated the order. */
export async function openOrder(context: EventContext, ledger: StockLedger, draft: Order): Promise<Order> {
  await holdStock(context.db, ledger, draft.totals.lines);
  await redeemCodes(context.db, draft.id, codesOf(draft), draft.email);
  const order = await recordEvent(context, 'order.placed', { ...draft, status: 'PLACED' });
  if (order.email) await queueMail(context, { to: order.email, ...confirmationMail(order) });
  return order.totals.total === 0 ? markPaid(context, order) : order;
}

async function withBalance(
  context: EventContext,
  order: Order,
): Promise<[order: Order, payments: readonly PaymentRow[]]> {
  const hasEnded = order.status === 'CANCELLED' || order.status === 'EXPIRED';
  const balance = await balanceOrder(context, { id: order.id, total: totalOf(order), hasEnded });
  if (!balance) return [order, []];
  const { payments, ...sums } = balance;
  return [{ ...order, ...sums }, payments];
}

/** The caller has checked that the order is payable, so a new payment leaves it pending and changes no flag. */
export function followNewPayment(context: EventContext, order: Order): Promise<Order> {
  return saveOrder(context.db, withEvent({ ...order, paymentState: 'PENDING' }, 'payment.created', context));
}

/** Derives an order's payment state, in the transaction that changes one of its payments, and returns them. */
export async function followPayments(
  context: EventContext,
  order: Order,
  event?: EventName,
): Promise<readonly PaymentRow[]> {
  const [next, payments] = await withBalance(context, event ? withEvent(order, event, context) : order);
  const wasPaid = order.paymentState === 'PAID' || order.paymentState === 'REFUNDED';
  await (next.paymentState === 'PAID' && !wasPaid ? markPaid(context, next) : saveOrder(context.db, next));
  return payments;
}

async function release(context: EventContext, order: Order, status: 'CANCELLED' | 'EXPIRED'): Promise<Order> {
  await endHolds(context, order.catalog, order.totals.lines, 'released');
  await returnCodes(context.db, order.id, codesOf(order));
  const event = status === 'EXPIRED' ? 'order.expired' : 'order.cancelled';
  const [ended] = await withBalance(context, { ...order, status, payBy: undefined });
  return recordEvent(context, event, ended);
}

/** Finds an order that is `PLACED`, or already in the wanted status, which makes the change idempotent. */
async function requireOrderFor(
  { db }: EventContext,
  id: string,
  wanted: 'SHIPPED' | 'CANCELLED',
): Promise<Order> {
  const order = await findOrderBy(db, 'id', id);
  if (!order?.number) throw new StoregraphError('NOT_FOUND', `There is no order ${quote(id)}.`);
  if (order.status === 'PLACED' || order.status === wanted) return order;
  throw new StoregraphError(
    'CONFLICT',
    `Order ${order.number} is ${order.status}, and cannot become ${wanted}.`,
  );
}

export async function cancelOrder(context: EventContext, id: string): Promise<Order> {
  const order = await requireOrderFor(context, id, 'CANCELLED');
  return order.status === 'CANCELLED' ? order : release(context, order, 'CANCELLED');
}

/** The shopper's own cancelling. Once money has moved, it is for the shop to cancel and refund. */
export async function cancelUnpaidOrder(context: EventContext, order: Order): Promise<Order> {
  const { number, status, paymentState } = order;
  if (status === 'CANCELLED' || status === 'EXPIRED') return order;
  if (status === 'DRAFT') throw new StoregraphError('CONFLICT', 'This order has not been placed.');
  if (status === 'PLACED' && ['UNPAID', 'PENDING', 'FAILED'].includes(paymentState)) {
    return release({ ...context, actor: 'shopper' }, order, 'CANCELLED');
  }
  const why = status === 'SHIPPED' ? 'shipped' : 'paid';
  throw new StoregraphError('CONFLICT', `Order ${number} has been ${why}. Ask the shop to take it back.`);
}

export async function shipOrder(context: EventContext, id: string, trackingNumber?: string): Promise<Order> {
  const order = await requireOrderFor(context, id, 'SHIPPED');
  const shipped = { ...order, trackingNumber: trackingNumber ?? order.trackingNumber, payBy: undefined };
  if (order.status === 'SHIPPED') return saveOrder(context.db, shipped);
  if (order.paymentState === 'REFUNDED') {
    throw new StoregraphError(
      'CONFLICT',
      `Order ${order.number} is refunded in full, and cannot be shipped.`,
    );
  }
  await endHolds(context, order.catalog, order.totals.lines, 'shipped');
  return recordEvent(context, 'order.shipped', { ...shipped, status: 'SHIPPED' });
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
