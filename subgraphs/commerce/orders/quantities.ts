// Where the units of an order's line are:
//
//     quantity = shipped + withdrawn + toShip        returned ≤ shipped
import { quote, StoregraphError } from '../../../shared/errors.js';
import { sum } from '../../../shared/money.js';
import type { LineQuantity, Order, Parcel } from './order.js';
import type { OrderLine } from './totals.js';

export interface LineProgress {
  readonly shipped: number;
  /** Refunded or cancelled before they were shipped. */
  readonly withdrawn: number;
  readonly toShip: number;
  readonly returned: number;
  readonly refunded: number;
}

/** An order that was shipped before there were parcels went out in one. */
export function parcelsOf({
  id,
  status,
  parcels,
  totals,
  trackingNumber,
  history,
  createdAt,
}: Order): readonly Parcel[] {
  if (parcels || status !== 'SHIPPED') return parcels ?? [];
  const at = history.find(({ event }) => event === 'order.shipped')?.at ?? createdAt;
  return [
    { id, at, trackingNumber, lines: totals.lines.map((it) => ({ lineId: it.id, quantity: it.quantity })) },
  ];
}

export function unitsIn(
  records: readonly { readonly lines: readonly LineQuantity[] }[],
  lineId: string,
): number {
  return sum(records.flatMap(({ lines }) => lines.map((it) => (it.lineId === lineId ? it.quantity : 0))));
}

export function progressOf(order: Order, { id, quantity }: OrderLine): LineProgress {
  const shipped = unitsIn(parcelsOf(order), id);
  const withdrawn = unitsIn([{ lines: order.withdrawn ?? [] }], id);
  return {
    shipped,
    withdrawn,
    toShip: order.status === 'PLACED' ? quantity - shipped - withdrawn : 0,
    returned: unitsIn(order.returns ?? [], id),
    refunded: unitsIn(order.refunds ?? [], id),
  };
}

/** So many units of each line, without the lines that have none. */
export function quantitiesOf(order: Order, count: (line: OrderLine) => number): LineQuantity[] {
  return order.totals.lines
    .map((line) => ({ lineId: line.id, quantity: count(line) }))
    .filter(({ quantity }) => quantity > 0);
}

export const leftToShip = (order: Order): LineQuantity[] =>
  quantitiesOf(order, (line) => progressOf(order, line).toShip);

/** The order's lines, with these quantities in place of their own. */
export function linesOf({ totals }: Order, lines: readonly LineQuantity[]): OrderLine[] {
  return totals.lines
    .map((line) => ({ ...line, quantity: unitsIn([{ lines }], line.id) }))
    .filter(({ quantity }) => quantity > 0);
}

/** Checks what an admin picked against what is `left` of each line. A line that is named twice is added up. */
export function requireQuantities(
  order: Order,
  asked: readonly LineQuantity[],
  verb: 'ship' | 'return' | 'refund',
  left: (line: OrderLine) => number,
): LineQuantity[] {
  for (const { lineId, quantity } of asked) {
    if (!order.totals.lines.some(({ id }) => id === lineId))
      throw new StoregraphError('NOT_FOUND', `Order ${order.number} has no line ${quote(lineId)}.`);
    if (quantity < 0) throw new StoregraphError('BAD_USER_INPUT', `The quantity ${quantity} is negative.`);
  }
  return quantitiesOf(order, (line) => {
    const quantity = unitsIn([{ lines: asked }], line.id);
    if (quantity <= left(line)) return quantity;
    throw new StoregraphError(
      'CONFLICT',
      `${quote(line.name)} has ${left(line)} left to ${verb}, not ${quantity}.`,
    );
  });
}

/** `2 × Lamp, 1 × Rug`, for an order's history. */
export const describeLines = (order: Order, lines: readonly LineQuantity[]): string =>
  linesOf(order, lines)
    .map(({ quantity, name }) => `${quantity} × ${name}`)
    .join(', ');
