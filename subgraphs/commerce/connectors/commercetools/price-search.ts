import { majorUnits, roundedMinorUnits } from '../../../../shared/money.js';
import type { Range } from '../../../../shared/search/results/condition.js';
import { decimalOf } from './amounts.js';
import { type Product, variantsOf } from './products.js';

/** A part of a query in the backend's search query language. */
export type Expression = Readonly<Record<string, unknown>>;

export interface PriceField {
  readonly path: string;
  readonly side: 'list' | 'purchase';
}

export interface PriceFilter extends PriceField {
  readonly ranges: readonly Range[];
}

export const PRICE_FIELDS = new Map<string, PriceField>([
  ['listPrice', { path: 'variants.prices.centAmount', side: 'list' }],
  ['purchasePrice', { path: 'variants.prices.currentCentAmount', side: 'purchase' }],
]);

const has = (name: string): Expression => ({ exists: { field: `variants.prices.${name}` } });
const is = (name: string, value: string): Expression => ({
  exact: { field: `variants.prices.${name}`, value },
});

/** What a price must meet for price selection to consider it. Within one `and`, all apply to the same price. */
export function selectablePrice(currency: string, country: string | undefined): Expression[] {
  const forEveryone = [has('customerGroup'), has('channel')];
  if (!country) return [is('currencyCode', currency), { not: [...forEveryone, has('country')] }];
  return [
    is('currencyCode', currency),
    { not: forEveryone },
    { or: [is('country', country), { not: [has('country')] }] },
  ];
}

/** The nearest whole number of minor units at or above the bound (side 1), or at or below it (side -1). */
function unitsWithin(bound: number, side: 1 | -1, currency: string): number {
  if (!Number.isFinite(bound)) return bound;
  const minorUnits = roundedMinorUnits(bound, currency);
  return (majorUnits({ minorUnits, currency }) - bound) * side < 0 ? minorUnits + side : minorUnits;
}

/** Ranges that touch are joined, as a search has room for few expressions. */
export function priceRanges({ path, ranges }: PriceFilter, currency: string): Expression[] {
  const joined: { gte: number; lte: number }[] = [];
  for (const { min, max } of ranges.toSorted((a, b) => Math.max(0, a.min) - Math.max(0, b.min))) {
    const [gte, lte] = [Math.max(0, unitsWithin(min, 1, currency)), unitsWithin(max, -1, currency)];
    const last = joined.at(-1);
    if (last && gte <= last.lte + 1) last.lte = Math.max(last.lte, lte);
    else joined.push({ gte, lte });
  }
  return joined.map(({ gte, lte }) => ({
    range: { field: path, gte, lte: Number.isFinite(lte) ? lte : undefined },
  }));
}

/**
 * The search also matches a price that selection passes over: a general one beside the country's own, or one
 * that is out of date. This checks the selected price.
 */
export function hasPriceIn(product: Product, { side, ranges }: PriceFilter): boolean {
  const amounts = variantsOf(product).flatMap(({ price }) => (price ? decimalOf(price[side]) : []));
  return amounts.some((amount) => ranges.some(({ min, max }) => amount >= min && amount <= max));
}
