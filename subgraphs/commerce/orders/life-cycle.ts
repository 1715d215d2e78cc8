import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { StoregraphError } from '../../../shared/errors.js';
import type { Store } from '../../../shared/store.js';
import { redeemCodes, returnCodes } from '../discounts/uses.js';
import { formatMinorUnits } from '../market.js';
import { type EventContext, type EventName, queueMails } from '../outbox/events.js';
import { balanceOrder } from '../payment-records/order-balance.js';
import type { PaymentRow } from '../payment-records/payment-table.js';
import { endHolds, holdStock } from '../stock/holds.js';
import type { StockLedger } from '../stock/stock-ledger.js';
import { hasEnded, type LineQuantity, type Order, refundedUnitsOf, totalOf, wasOrderPaid } from './order.js';
import { recordEvent, withEvent } from './order-events.js';
import { orderMail, restCancelledMail, shopNotices } from './order-mails.js';
import { orderOf, saveOrder } from './order-table.js';
import { describeLines, leftToShip, linesOf, parcelsOf, unitsIn } from './quantities.js';
import { reduceTotals } from './reduce-totals.js';

const codesOf = ({ totals }: Order): string[] => totals.discounts.map(({ code }) => code);

function markPaid(context: EventContext, unpaid: Order): Promise<Order> {
  const order: Order = { ...unpaid, paymentState: 'PAID', payBy: undefined };
  // Money for an order that has ended is flagged for the shop, and nothing to thank the shopper for.
  const isNews = order.totals.total > 0 && !hasEnded(order);
  return recordEvent(context, 'order.paid', order, {
    mails: isNews ? orderMail(context.config, 'orderPaid', order) : [],
  });
}

/** Holds the stock, counts discount uses, and queues the event and mail. The caller has validated the order. */
export async function openOrder(context: EventContext, ledger: StockLedger, draft: Order): Promise<Order> {
  await holdStock(context.db, ledger, draft.totals.lines);
  await redeemCodes(context.db, draft.id, codesOf(draft), draft.email);
  const mails = [...orderMail(context.config, 'orderPlaced', draft), ...shopNotices(context.config, draft)];
  const order = await recordEvent(context, 'order.placed', { ...draft, status: 'PLACED' }, { mails });
  return order.totals.total === 0 ? markPaid(context, order) : order;
}

async function withBalance(
  context: EventContext,
  order: Order,
): Promise<[order: Order, payments: readonly PaymentRow[]]> {
  const balance = await balanceOrder(context, {
    id: order.id,
    total: totalOf(order),
    hasEnded: hasEnded(order),
  });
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
  const refund = refundedUnitsOf(next) - refundedUnitsOf(order);
  if (refund > 0) {
    const view = { refund: formatMinorUnits(next.totals.market, refund) };
    await queueMails(context, orderMail(context.config, 'orderRefunded', next, view));
  }
  const isNewlyPaid = next.paymentState === 'PAID' && !wasOrderPaid(order);
  await (isNewlyPaid ? markPaid(context, next) : saveOrder(context.db, next));
  return payments;
}

async function release(context: EventContext, order: Order, status: 'CANCELLED' | 'EXPIRED'): Promise<Order> {
  await endHolds(context, order.catalog, linesOf(order, leftToShip(order)), 'released');
  await returnCodes(context.db, order.id, codesOf(order));
  const [ended] = await withBalance(context, { ...order, status, payBy: undefined });
  const mails = orderMail(context.config, status === 'EXPIRED' ? 'orderExpired' : 'orderCancelled', ended);
  return recordEvent(context, status === 'EXPIRED' ? 'order.expired' : 'order.cancelled', ended, { mails });
}

export function requireOpen({ number, status }: Order, wanted: 'SHIPPED' | 'CANCELLED'): void {
  if (status === 'PLACED') return;
  const why = status === wanted ? 'already' : `and cannot become ${wanted}`;
  throw new StoregraphError('CONFLICT', `Order ${number} is ${status}, ${why}.`);
}

/** No second erasure can find the order, so nothing personal may be added to it. */
export function requireNotErased({ number, erasedAt }: Order): void {
  if (erasedAt) throw new StoregraphError('CONFLICT', `The customer of order ${number} has been erased.`);
}

/** Takes the units off an unpaid order's lines and amounts, so that only what has been shipped is due. */
async function cancelUnpaidRest(
  context: EventContext,
  order: Order,
  rest: readonly LineQuantity[],
): Promise<Order> {
  const totals = reduceTotals(order.totals, ({ id, quantity }) => quantity - unitsIn([{ lines: rest }], id));
  const [reduced] = await withBalance(context, { ...order, totals, status: 'SHIPPED' });
  const newTotal = formatMinorUnits(totals.market, totals.total);
  const shipped = await recordEvent(context, 'order.shipped', reduced, {
    detail: `Without ${describeLines(order, rest)}, which leaves a total of ${newTotal}`,
    mails: restCancelledMail(context.config, order, rest, { newTotal }),
  });
  return totals.total === 0 || shipped.paymentState === 'PAID' ? markPaid(context, shipped) : shipped;
}

/** What has left stands, so the order counts as shipped and keeps its codes. A paid one keeps its amounts too. */
async function cancelRest(context: EventContext, order: Order): Promise<Order> {
  const rest = leftToShip(order);
  await endHolds(context, order.catalog, linesOf(order, rest), 'released');
  if (rest.length > 0 && !wasOrderPaid(order)) return cancelUnpaidRest(context, order, rest);
  const withdrawn = [...(order.withdrawn ?? []), ...rest];
  // Nothing is left when a refund took the last units, and its own mail tells of that.
  const mails = rest.length > 0 ? restCancelledMail(context.config, order, rest) : [];
  return recordEvent(
    context,
    'order.shipped',
    { ...order, withdrawn, status: 'SHIPPED' },
    { detail: `Without ${describeLines(order, withdrawn)}`, mails },
  );
}

export async function cancelOrder(context: EventContext, order: Order): Promise<Order> {
  if (order.status === 'CANCELLED') return order;
  requireOpen(order, 'CANCELLED');
  return parcelsOf(order).length > 0 ? cancelRest(context, order) : release(context, order, 'CANCELLED');
}

/** The shopper's own cancelling. Once money has moved, it is for the shop to cancel and refund. */
export async function cancelUnpaidOrder(context: EventContext, order: Order): Promise<Order> {
  const { number, status, paymentState } = order;
  if (hasEnded(order)) return order;
  if (status === 'DRAFT') throw new StoregraphError('CONFLICT', 'This order has not been placed.');
  const hasLeft = parcelsOf(order).length > 0;
  if (!hasLeft && ['UNPAID', 'PENDING', 'FAILED'].includes(paymentState)) {
    return release({ ...context, actor: 'shopper' }, order, 'CANCELLED');
  }
  const why = hasLeft ? 'shipped' : 'paid';
  throw new StoregraphError('CONFLICT', `Order ${number} has been ${why}. Ask the shop to take it back.`);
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
