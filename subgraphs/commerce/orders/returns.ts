// What becomes of the goods when they come back, or are refunded. The money is for payments/ to move.
import { randomUUID } from 'node:crypto';
import { StoregraphError } from '../../../shared/errors.js';
import type { EventContext } from '../outbox/events.js';
import type { RefundRow } from '../payment-records/refund-tables.js';
import { endHolds, restock } from '../stock/holds.js';
import { cancelOrder } from './life-cycle.js';
import type { Order, OrderReturn } from './order.js';
import { recordEvent } from './order-events.js';
import { saveOrder } from './order-table.js';
import {
  describeLines,
  leftToShip,
  linesOf,
  progressOf,
  quantitiesOf,
  requireQuantities,
  unitsIn,
} from './quantities.js';
import { itemsOf, type RefundItems } from './refund-amounts.js';
import type { OrderLine } from './totals.js';

function returnable(order: Order, line: OrderLine): number {
  const { shipped, returned } = progressOf(order, line);
  return shipped - returned;
}

export async function returnItems(
  context: EventContext,
  order: Order,
  { lines: asked, restocked, reason }: Omit<OrderReturn, 'id' | 'at'>,
): Promise<Order> {
  const lines = requireQuantities(order, asked, 'return', (line) => returnable(order, line));
  if (lines.length === 0) throw new StoregraphError('BAD_USER_INPUT', 'A return needs at least one item.');
  if (restocked) await restock(context, order.catalog, linesOf(order, lines));
  const returns = [...(order.returns ?? []), { id: randomUUID(), at: Date.now(), lines, restocked, reason }];
  return recordEvent(
    context,
    'order.returned',
    { ...order, returns },
    {
      detail: `${describeLines(order, lines)}, ${restocked ? 'restocked' : 'not restocked'}`,
    },
  );
}

/** An order with nothing left to ship is shipped if any of it has been, and else cancelled. */
function closeIfDone(context: EventContext, order: Order): Promise<Order> {
  const isDone = order.status === 'PLACED' && leftToShip(order).length === 0;
  return isDone ? cancelOrder(context, order) : saveOrder(context.db, order);
}

/**
 * A refunded unit is first one that is back already, then one that has not left, and last one that the shopper has.
 * The second kind is no longer shipped, and restocking the third is a return.
 */
async function applyItems(
  context: EventContext,
  order: Order,
  id: string,
  items: RefundItems,
): Promise<Order> {
  function split(line: OrderLine): { unshipped: number; shipped: number } {
    const { withdrawn, returned, refunded, toShip } = progressOf(order, line);
    const rest = Math.max(0, unitsIn([items], line.id) - Math.max(0, withdrawn + returned - refunded));
    const unshipped = Math.min(rest, toShip);
    return { unshipped, shipped: Math.min(rest - unshipped, returnable(order, line)) };
  }
  const unshipped = quantitiesOf(order, (line) => split(line).unshipped);
  const shipped = quantitiesOf(order, (line) => split(line).shipped);

  await endHolds(context, order.catalog, linesOf(order, unshipped), items.restock ? 'released' : 'shipped');
  const refunded: Order = {
    ...order,
    withdrawn: [...(order.withdrawn ?? []), ...unshipped],
    refunds: [...(order.refunds ?? []), { id, lines: items.lines, shipping: items.shipping }],
  };
  const isReturn = items.restock && shipped.length > 0;
  return closeIfDone(
    context,
    isReturn ? await returnItems(context, refunded, { lines: shipped, restocked: true }) : refunded,
  );
}

/**
 * Applies each refund's lines once, when the provider has accepted it, so a refusal moves no stock. The lines of
 * one that fails later can be refunded again. When such a refund completes the order's, what is left is cancelled.
 * `refunds` are all of one payment's, since a later one of the payment alone cancels nothing.
 */
export async function followRefundItems(
  context: EventContext,
  stored: Order,
  refunds: readonly RefundRow[],
): Promise<void> {
  let order = stored;
  for (const refund of refunds) {
    const items = itemsOf(refund);
    const isApplied = order.refunds?.some(({ id }) => id === refund.id) ?? false;
    const isAccepted = refund.answered === 1 && refund.state !== 'FAILED';
    if (!items || isApplied === isAccepted) continue;
    order = isAccepted
      ? await applyItems({ ...context, actor: refund.actor ?? context.actor }, order, refund.id, items)
      : await saveOrder(context.db, {
          ...order,
          refunds: order.refunds?.filter(({ id }) => id !== refund.id),
        });
  }
  const last = refunds.findLast(({ state }) => state === 'SUCCEEDED');
  if (last?.items && order.status === 'PLACED' && order.paymentState === 'REFUNDED')
    await cancelOrder({ ...context, actor: last.actor ?? context.actor }, order);
}
