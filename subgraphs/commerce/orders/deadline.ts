import type { Configuration } from '../../../shared/config/configuration.js';
import type { EventContext } from '../outbox/events.js';
import type { Order } from './order.js';
import { saveOrder } from './order-table.js';
import { orderSettings } from './settings.js';

/** A payment that the shopper has yet to complete at a processor. */
export interface OnlinePayment {
  /** The provider's default for `orders.payOnlineWithin`. */
  readonly holdMs?: number;
}

/** When an unpaid order expires. An online payment's hold counts from now, and never outlasts `payWithin`. */
export function deadlineOf(
  config: Configuration,
  placedAt: number,
  awaited: OnlinePayment | undefined,
): number | undefined {
  const { payWithin, payOnlineWithin = awaited?.holdMs } = config.get(orderSettings);
  const deadline = Math.min(
    payWithin === false ? Infinity : placedAt + payWithin,
    awaited && payOnlineWithin ? Date.now() + payOnlineWithin : Infinity,
  );
  return deadline === Infinity ? undefined : deadline;
}

/** Moves an unpaid order's deadline, now that it awaits another kind of payment, or a new one. */
export async function awaitPayment(
  { db, config }: EventContext,
  order: Order,
  awaited: OnlinePayment | undefined,
): Promise<void> {
  if (order.status !== 'PLACED' || order.paymentState === 'PAID' || order.paymentState === 'REFUNDED') return;
  const payBy = deadlineOf(config, order.createdAt, awaited);
  if (payBy !== order.payBy) await saveOrder(db, { ...order, payBy });
}
