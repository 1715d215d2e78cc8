import type { Money } from '../../../shared/money.js';
import type { Address } from '../generated/graph.js';
import type { OrderTotals } from './totals.js';

/**
 *     DRAFT ──▶ PLACED ──▶ SHIPPED
 *                  ├─────▶ CANCELLED   by an admin, or by the shopper while it is unpaid
 *                  └─────▶ EXPIRED     when it is not paid in time
 */
export type OrderStatus = 'DRAFT' | 'PLACED' | 'SHIPPED' | 'CANCELLED' | 'EXPIRED';

/** What the order's payments come to. One that is refunded in part stays `PAID`. */
export type OrderPaymentState = 'UNPAID' | 'PENDING' | 'PAID' | 'FAILED' | 'REFUNDED';

export type OrderAddress = Omit<Address, '__typename'>;

export interface OrderEvent {
  /** The name of its webhook event, such as `order.shipped`. */
  readonly event: string;
  readonly at: number;
  /** The name of the admin key or payment provider behind it. */
  readonly by?: string;
}

/** An order is a snapshot of prices, names and addresses, so later changes to their sources do not reach it. */
export interface Order {
  readonly id: string;
  readonly shopperId: string;
  readonly cartId: string;
  /** Where its stock is taken from. */
  readonly catalog: string;
  readonly status: OrderStatus;
  readonly paymentState: OrderPaymentState;
  /** In minor units. Read it with `refundedUnitsOf`. */
  readonly refunded?: number;
  readonly number?: string;
  /** The sequence number among placed orders, from 1. Timestamps can tie. */
  readonly position?: number;
  /** Its number in the shop's own sequence. Absent when the shopper chose the number. */
  readonly sequence?: number;
  readonly createdAt: number;
  /** When the order expires. Set only while it waits for payment. */
  readonly payBy?: number;
  readonly totals: OrderTotals;
  readonly email?: string;
  /** From the cart, until there is a shipping address. */
  readonly country?: string;
  readonly shippingAddress?: OrderAddress;
  readonly billingAddress?: OrderAddress;
  readonly shippingMethodId?: string;
  readonly paymentMethodId?: string;
  readonly trackingNumber?: string;
  readonly history: readonly OrderEvent[];
}

export function totalOf({ totals }: Order): Money {
  return { minorUnits: totals.total, currency: totals.market.currency };
}

/** Orders that were stored before refunds could be partial have no figure. */
export function refundedUnitsOf({ refunded, paymentState, totals }: Order): number {
  return refunded ?? (paymentState === 'REFUNDED' ? totals.total : 0);
}
