import type { Configuration } from '../../../shared/config/configuration.js';
import { type Order, wasOrderPaid } from './order.js';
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

/** An unpaid order with its deadline moved, now that it awaits another payment. One that is partly shipped has none. */
export function awaitingPayment(
  config: Configuration,
  order: Order,
  awaited: OnlinePayment | undefined,
): Order {
  if (order.status !== 'PLACED' || wasOrderPaid(order) || order.parcels?.length) return order;
  return { ...order, payBy: deadlineOf(config, order.createdAt, awaited) };
}
