import { randomUUID } from 'node:crypto';
import { quote, StoregraphError } from '../../../shared/errors.js';
import type { EventContext } from '../outbox/events.js';
import { endHolds } from '../stock/holds.js';
import { requireNotErased, requireOpen } from './life-cycle.js';
import type { LineQuantity, Order, Parcel, Tracking } from './order.js';
import { recordEvent } from './order-events.js';
import { shippedMail } from './order-mails.js';
import {
  describeLines,
  leftToShip,
  linesOf,
  parcelsOf,
  progressOf,
  requireQuantities,
} from './quantities.js';

/** Undefined leaves a value as it is, and null clears it. */
export type TrackingChange = { readonly [Field in keyof Tracking]?: string | null };

const TRACKING_FIELDS = ['trackingNumber', 'carrier', 'trackingUrl'] as const;

function withTracking(parcel: Parcel, change: TrackingChange): Parcel {
  const given = TRACKING_FIELDS.filter((field) => change[field] !== undefined);
  return { ...parcel, ...Object.fromEntries(given.map((field) => [field, change[field] ?? undefined])) };
}

/** The order's own tracking number is that of its latest parcel with one. */
function withParcels(order: Order, parcels: readonly Parcel[]): Order {
  return { ...order, parcels, trackingNumber: parcels.findLast((it) => it.trackingNumber)?.trackingNumber };
}

/** The shopper is mailed again if the parcel is now followed in another way. */
export async function updateParcel(
  context: EventContext,
  order: Order,
  parcelId: string,
  change: TrackingChange,
): Promise<Order> {
  const parcels = parcelsOf(order);
  const before = parcels.find(({ id }) => id === parcelId);
  if (!before)
    throw new StoregraphError('NOT_FOUND', `Order ${order.number} has no parcel ${quote(parcelId)}.`);
  const after = withTracking(before, change);
  if (TRACKING_FIELDS.every((field) => before[field] === after[field])) return order;
  requireNotErased(order);

  const changed = withParcels(
    order,
    parcels.map((it) => (it === before ? after : it)),
  );
  const isNews = (['trackingNumber', 'trackingUrl'] as const).some(
    (it) => after[it] && after[it] !== before[it],
  );
  return recordEvent(context, 'order.updated', changed, {
    detail: `Tracking of parcel ${parcels.indexOf(before) + 1}, which was ${before.trackingNumber ?? 'without a number'}`,
    mails: isNews ? shippedMail(context.config, changed, after) : [],
  });
}

/** Ships `asked`, or all that is left. With nothing left and no lines named, it corrects the latest parcel. */
export async function shipOrder(
  context: EventContext,
  order: Order,
  tracking: TrackingChange,
  asked?: readonly LineQuantity[] | null,
): Promise<Order> {
  const earlier = parcelsOf(order);
  const latest = earlier.at(-1);
  if (order.status === 'SHIPPED' && latest && !asked)
    return updateParcel(context, order, latest.id, {
      ...tracking,
      trackingNumber: tracking.trackingNumber ?? undefined,
    });
  requireOpen(order, 'SHIPPED');
  if (order.paymentState === 'REFUNDED')
    throw new StoregraphError(
      'CONFLICT',
      `Order ${order.number} is refunded in full, and cannot be shipped.`,
    );
  const lines = requireQuantities(
    order,
    asked ?? leftToShip(order),
    'ship',
    (line) => progressOf(order, line).toShip,
  );
  if (lines.length === 0) throw new StoregraphError('BAD_USER_INPUT', 'A parcel needs at least one item.');

  await endHolds(context, order.catalog, linesOf(order, lines), 'shipped');
  const parcel = withTracking({ id: randomUUID(), at: Date.now(), lines }, tracking);
  const packed = withParcels({ ...order, payBy: undefined }, [...earlier, parcel]);
  const isLast = leftToShip(packed).length === 0;
  const shipped: Order = { ...packed, status: isLast ? 'SHIPPED' : 'PLACED' };
  return recordEvent(context, isLast ? 'order.shipped' : 'order.partly_shipped', shipped, {
    detail: describeLines(order, lines),
    mails: shippedMail(context.config, shipped, parcel),
  });
}
