import { sum } from '../../../shared/money.js';
import { lineTotal } from '../carts/pricing.js';
import type { Order as AdminOrder } from '../generated/admin.js';
import { presentAdminAmount } from '../market.js';
import { isoTime } from '../rows.js';
import { type Order, refundedUnitsOf, revisionOf } from './order.js';
import { parcelsOf, progressOf } from './quantities.js';

/** An order as the shop's staff see it, in the admin API and in webhooks alike. */
export function presentAdminOrder(order: Order): Omit<AdminOrder, 'payments'> {
  const { totals, history } = order;
  const { channel, currency } = totals.market;
  const amount = (minorUnits: number) => presentAdminAmount({ minorUnits, currency });

  return {
    id: order.id,
    number: order.number ?? '',
    revision: revisionOf(order),
    status: order.status,
    paymentState: order.paymentState,
    channel,
    shopperId: order.shopperId,
    email: order.email,
    createdAt: isoTime(order.createdAt),
    payBy: order.payBy === undefined ? undefined : isoTime(order.payBy),
    shippingAddress: order.shippingAddress,
    billingAddress: order.billingAddress,
    shipping: totals.shipping && {
      methodId: totals.shipping.id,
      name: totals.shipping.name,
      price: amount(totals.shipping.price),
      tax: amount(totals.shipping.tax),
      refunded: order.refunds?.some(({ shipping }) => shipping) ?? false,
    },
    trackingNumber: order.trackingNumber,
    parcels: parcelsOf(order).map(({ at, lines, ...parcel }) => ({
      ...parcel,
      lines: [...lines],
      shippedAt: isoTime(at),
    })),
    returns: (order.returns ?? []).map(({ at, lines, ...rest }) => ({
      ...rest,
      lines: [...lines],
      receivedAt: isoTime(at),
    })),
    erasedAt: order.erasedAt === undefined ? undefined : isoTime(order.erasedAt),
    paymentMethodId: order.paymentMethodId,
    lines: totals.lines.map((line) => ({
      id: line.id,
      productId: line.productId,
      variantId: line.variantId,
      name: line.name,
      sku: line.sku ?? line.variantId ?? line.productId,
      options: line.options ?? [],
      imageUrl: line.imageUrl,
      quantity: line.quantity,
      progress: progressOf(order, line),
      attributes: line.attributes,
      unitPrice: amount(line.unitPrice),
      subtotal: amount(lineTotal(line)),
      discount: amount(line.discount),
      tax: amount(line.tax),
      taxRate: line.taxRate,
      taxDeducted: amount(line.taxDeducted ?? 0),
    })),
    discounts: totals.discounts.map(({ code, shares }) => ({ code, amount: amount(sum(shares)) })),
    subtotal: amount(totals.subtotal),
    discount: amount(totals.discount),
    tax: amount(totals.tax),
    taxes: totals.taxes?.map(({ rate, net, tax }) => ({ rate, net: amount(net), tax: amount(tax) })),
    taxIncluded: totals.taxIncluded,
    taxDeducted: amount(totals.taxDeducted ?? 0),
    total: amount(totals.total),
    refunded: amount(refundedUnitsOf(order)),
    history: history.map(({ at, ...entry }) => ({ ...entry, at: isoTime(at) })),
  };
}
