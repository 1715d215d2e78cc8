import { StoregraphError } from '../../../shared/errors.js';
import { allocate, percentOf, sum } from '../../../shared/money.js';
import type { RefundRow } from '../payment-records/refund-tables.js';
import type { LineQuantity, Order } from './order.js';
import { requireQuantities, unitsIn } from './quantities.js';
import { grossOfLine, type OrderLine, type OrderTotals } from './totals.js';

/** What the shopper paid at one tax rate, tax included. Orders from the first release have no rate. */
export interface RatePart {
  readonly rate?: number;
  readonly gross: number;
  readonly tax: number;
}

export interface RefundChoice {
  readonly lines: readonly LineQuantity[];
  readonly shipping: boolean;
}

/** What a refund is for. It is stored with the refund. */
export interface RefundItems extends RefundChoice {
  readonly restock: boolean;
  readonly parts: readonly RatePart[];
}

export const itemsOf = ({ items }: RefundRow): RefundItems | undefined =>
  items ? JSON.parse(items) : undefined;

export const grossOf = (parts: readonly RatePart[]): number => sum(parts.map(({ gross }) => gross));

function byRate(parts: readonly RatePart[]): RatePart[] {
  return [...new Set(parts.map(({ rate }) => rate))]
    .map((rate) => {
      const own = parts.filter((part) => part.rate === rate);
      return { rate, gross: grossOf(own), tax: sum(own.map(({ tax }) => tax)) };
    })
    .filter(({ gross }) => gross !== 0);
}

const less = (parts: readonly RatePart[], taken: readonly RatePart[]): RatePart[] =>
  byRate([...parts, ...taken.map(({ rate, gross, tax }) => ({ rate, gross: -gross, tax: -tax }))]);

export function partsOfOrder({ taxes, total, tax }: OrderTotals): RatePart[] {
  return (
    taxes?.map((it) => ({ rate: it.rate, gross: it.net + it.tax, tax: it.tax })) ?? [{ gross: total, tax }]
  );
}

/** The units after `from`, up to `to`. Each end is rounded, so a line refunded unit by unit adds up exactly. */
function partOfLine(totals: OrderTotals, line: OrderLine, from = 0, to = line.quantity): RatePart {
  const share = (units: number) =>
    percentOf(units, to, line.quantity) - percentOf(units, from, line.quantity);
  return { rate: line.taxRate, gross: share(grossOfLine(totals, line)), tax: share(line.tax) };
}

/** Shipping may be taxed at several rates. It is whatever the lines leave of the order. */
const partsOfShipping = (totals: OrderTotals): RatePart[] =>
  less(
    partsOfOrder(totals),
    totals.lines.map((line) => partOfLine(totals, line)),
  );

/** What the shopper paid for the choice, after discounts and with tax. `earlier` are the refunds that have not failed. */
export function priceRefund(
  order: Order,
  asked: RefundChoice,
  earlier: readonly RefundChoice[],
): Omit<RefundItems, 'restock'> {
  const { totals } = order;
  const { shipping } = asked;
  const lines = requireQuantities(
    order,
    asked.lines,
    'refund',
    (line) => line.quantity - unitsIn(earlier, line.id),
  );
  if (shipping && earlier.some((refund) => refund.shipping))
    throw new StoregraphError('CONFLICT', 'The shipping has been refunded already.');
  const goods = totals.lines.map((line) => {
    const from = unitsIn(earlier, line.id);
    return partOfLine(totals, line, from, from + unitsIn([{ lines }], line.id));
  });
  return { lines, shipping, parts: byRate([...goods, ...(shipping ? partsOfShipping(totals) : [])]) };
}

function scaled(parts: readonly RatePart[], amount: number): RatePart[] {
  const shares = allocate(
    amount,
    parts.map(({ gross }) => gross),
  );
  return parts.map(({ rate, gross, tax }, index) => {
    const share = shares[index] ?? 0;
    return { rate, gross: share, tax: Math.round((tax * share) / gross) };
  });
}

/**
 * Splits each of an order's refunds by tax rate, oldest first. Up to what its lines cost it follows those lines,
 * and the rest is spread over what is left of the order. What was paid beyond the total goes back first, and holds no tax.
 */
export function splitRefunds(
  totals: OrderTotals,
  refunds: readonly RefundRow[],
  overpaid: number,
): Map<string, RatePart[]> {
  let [left, surplus] = [partsOfOrder(totals), Math.max(0, overpaid)];
  const split = new Map<string, RatePart[]>();
  for (const refund of refunds) {
    const own = itemsOf(refund)?.parts ?? [];
    const fromSurplus = own.length > 0 ? 0 : Math.min(surplus, refund.minor_units);
    const amount = refund.minor_units - fromSurplus;
    // The last refund takes all that is left, so that an order refunded in full owes no tax at any rate.
    const isLast = amount === grossOf(left);
    const forItems = scaled(own, Math.min(amount, grossOf(own)));
    const others = less(left, forItems).filter(({ gross }) => gross > 0);
    const beyond = Math.min(amount - grossOf(forItems), grossOf(others));
    const taxed = isLast ? left : [...forItems, ...scaled(others, beyond)];
    split.set(refund.id, byRate([...taxed, { gross: refund.minor_units - grossOf(taxed), tax: 0 }]));
    [left, surplus] = [less(left, taxed), surplus - fromSurplus];
  }
  return split;
}
