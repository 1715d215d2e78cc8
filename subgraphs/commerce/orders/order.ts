import type { Money } from '../../../shared/money.js';
import type { Address } from '../generated/graph.js';
import type { OrderTotals } from './totals.js';

/**
 *     DRAFT ──▶ PLACED ──▶ SHIPPED     once its last parcel has left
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
  /** A note's text, or what was changed. */
  readonly detail?: string;
}

export interface LineQuantity {
  readonly lineId: string;
  readonly quantity: number;
}

export interface Tracking {
  readonly trackingNumber?: string;
  readonly carrier?: string;
  readonly trackingUrl?: string;
}

export interface Parcel extends Tracking {
  readonly id: string;
  readonly at: number;
  readonly lines: readonly LineQuantity[];
}

export interface OrderReturn {
  readonly id: string;
  readonly at: number;
  readonly lines: readonly LineQuantity[];
  readonly restocked: boolean;
  readonly reason?: string;
}

/** A refund that staff made on the order, and that its provider has accepted. */
export interface AppliedRefund {
  readonly id: string;
  readonly lines: readonly LineQuantity[];
  readonly shipping: boolean;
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
  /** Read it with `parcelsOf`. */
  readonly parcels?: readonly Parcel[];
  readonly returns?: readonly OrderReturn[];
  readonly refunds?: readonly AppliedRefund[];
  /** The units that were refunded, or paid for and cancelled, before they were shipped. */
  readonly withdrawn?: readonly LineQuantity[];
  /** The secret in its mails' link, and the storefront that the link leads to. */
  readonly accessKey?: string;
  readonly siteUrl?: string;
  /** When its personal data was erased. */
  readonly erasedAt?: number;
  readonly history: readonly OrderEvent[];
}

/** Every change that staff can see adds to the history. */
export const revisionOf = ({ history }: Order): number => history.length;

export const hasEnded = ({ status }: Order): boolean => status === 'CANCELLED' || status === 'EXPIRED';

/** Whether its total has come in, even if that has gone back since. */
export const wasOrderPaid = ({ paymentState }: Order): boolean =>
  paymentState === 'PAID' || paymentState === 'REFUNDED';

export function addressLines(to: OrderAddress): string[] {
  const words = (...parts: (string | null | undefined)[]) => parts.filter(Boolean).join(' ');
  const [name, town] = [
    words(to.firstName, to.middleName, to.lastName),
    words(to.city, to.state, to.postalCode),
  ];
  return [name, to.company, to.streetAddress, to.additionalStreetInfo, town, to.country].flatMap(
    (it) => it || [],
  );
}

export function totalOf({ totals }: Order): Money {
  return { minorUnits: totals.total, currency: totals.market.currency };
}

/** Orders that were stored before refunds could be partial have no figure. */
export function refundedUnitsOf({ refunded, paymentState, totals }: Order): number {
  return refunded ?? (paymentState === 'REFUNDED' ? totals.total : 0);
}
