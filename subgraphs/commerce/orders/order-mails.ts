import type { Configuration } from '../../../shared/config/configuration.js';
import { lineTotal } from '../carts/pricing.js';
import { composeMail } from '../mail/compose.js';
import { mailSettings } from '../mail/settings.js';
import type { MailKind, MailView } from '../mail/templates.js';
import { formatMinorUnits } from '../market.js';
import type { QueuedMail } from '../outbox/events.js';
import { addressLines, type LineQuantity, type Order, type Parcel } from './order.js';
import { orderLink } from './order-link.js';
import { leftToShip, linesOf } from './quantities.js';
import type { OrderLine } from './totals.js';

function describeLine({ totals }: Order, line: OrderLine): MailView {
  return {
    quantity: line.quantity,
    name: line.name,
    sku: line.sku,
    options: line.options?.map(({ name, value }) => `${name}: ${value}`).join(', ') || line.variantId,
    amount: formatMinorUnits(totals.market, lineTotal(line)),
  };
}

function viewOf(config: Configuration, order: Order): MailView {
  const { totals, shippingAddress, payBy } = order;
  const money = (minorUnits: number) => formatMinorUnits(totals.market, minorUnits);
  const unlessZero = (minorUnits = 0) => (minorUnits ? money(minorUnits) : undefined);
  const time = { dateStyle: 'long', timeStyle: 'short', timeZone: 'UTC' } as const;
  return {
    number: order.number,
    // Anyone can order to a stranger's address, so subjects use this in place of a number that the shopper chose.
    sequence: order.sequence,
    orderUrl: orderLink(config, order),
    email: order.email,
    firstName: shippingAddress?.firstName,
    address: shippingAddress && addressLines(shippingAddress).join('\n'),
    lines: totals.lines.map((line) => describeLine(order, line)),
    codes: totals.discounts.map(({ code }) => code).join(', '),
    discount: unlessZero(-totals.discount),
    shippingMethod: totals.shipping?.name,
    shipping: totals.shipping && money(totals.shipping.price),
    tax: unlessZero(totals.tax),
    taxIncluded: totals.taxIncluded,
    taxDeducted: unlessZero(-(totals.taxDeducted ?? 0)),
    total: money(totals.total),
    isPaid: order.paymentState === 'PAID' && totals.total > 0,
    payBy:
      payBy && totals.total ? `${new Date(payBy).toLocaleString(totals.market.locale, time)} UTC` : undefined,
  };
}

function compose(
  config: Configuration,
  kind: MailKind,
  order: Order,
  recipients: readonly string[],
  view: MailView,
): QueuedMail[] {
  if (recipients.length === 0 || config.get(mailSettings).skip.some((it) => it === kind)) return [];
  const content = composeMail(config, kind, order.totals.market.locale, {
    ...viewOf(config, order),
    ...view,
  });
  return recipients.map((to) => ({ ...content, to, orderId: order.id }));
}

/** The mail to the shopper, or none if the order has no address or the shop skips this kind. */
export const orderMail = (
  config: Configuration,
  kind: MailKind,
  order: Order,
  view: MailView = {},
): QueuedMail[] => compose(config, kind, order, order.email ? [order.email] : [], view);

const describeUnits = (order: Order, lines: readonly LineQuantity[]): MailView[] =>
  linesOf(order, lines).map((line) => describeLine(order, line));

export const restCancelledMail = (
  config: Configuration,
  order: Order,
  rest: readonly LineQuantity[],
  view: MailView = {},
): QueuedMail[] => orderMail(config, 'restCancelled', order, { ...view, lines: describeUnits(order, rest) });

export const shopNotices = (config: Configuration, order: Order): QueuedMail[] =>
  compose(config, 'shopNotice', order, config.get(mailSettings).notify, { orderUrl: undefined });

export function shippedMail(config: Configuration, order: Order, parcel: Parcel): QueuedMail[] {
  const { trackingNumber, carrier, trackingUrl } = parcel;
  return orderMail(config, 'orderShipped', order, {
    trackingNumber,
    carrier,
    trackingUrl,
    lines: describeUnits(order, parcel.lines),
    hasMore: leftToShip(order).length > 0,
  });
}
