import { type Attributes, type CatalogRecord, type Dictionary, own } from './record.js';

/** An `inventory` value in a record. Variants and views that inherit it draw on the same units. */
export interface Stock {
  /** Names the value within its product. Count units sold by catalog, product and pool. */
  readonly pool: string;
  readonly units: number;
  /** Rises whenever a feed gives a fresh count, and only then. Sales counted under an older stamp are ignored. */
  readonly stamp: number;
  /** The record had no such value just before. It may be new, or be back after dropping out of a feed. */
  readonly isFirst?: boolean;
}

/** The key of the default stamp, for pools without one of their own. */
const OTHER_POOLS = '*';

export const poolName = (view: string | undefined, variantId: string | undefined): string =>
  JSON.stringify([view ?? null, variantId ?? null]);

/** The generation of the count, negated for a first count. */
const stampOf = ({ inventoryStamps: stamps }: CatalogRecord, pool: string): number =>
  own(stamps, pool) ?? own(stamps, OTHER_POOLS) ?? 0;

function stockIn(record: CatalogRecord, pool: string, units: number): Stock {
  const stamp = stampOf(record, pool);
  return { pool, units, stamp: Math.abs(stamp), isFirst: stamp < 0 };
}

/** The stock behind a variant of a stored record. Without one, the variant is unlimited. */
export function stockOf(
  record: CatalogRecord,
  variantId: string | undefined,
  view: string | undefined,
): Stock | undefined {
  const at = (inView: string | undefined, ofVariant: string | undefined): Stock | undefined => {
    const level = inView === undefined ? record : own(record.views, inView);
    const holder = ofVariant === undefined ? level : own(level?.variants, ofVariant);
    const units = holder?.attributes?.inventory;
    if (typeof units !== 'number') return undefined;
    return stockIn(record, poolName(inView, ofVariant), units);
  };
  return at(view, variantId) ?? at(undefined, variantId) ?? at(view, undefined) ?? at(undefined, undefined);
}

/** An `inventory` value, and where in its record it stands. */
export interface StockPool extends Stock {
  readonly view?: string;
  readonly variantId?: string;
}

export function poolsOf(record: CatalogRecord): StockPool[] {
  const pools: StockPool[] = [];
  const note = (attributes: Attributes | undefined, view?: string, variantId?: string) => {
    if (typeof attributes?.inventory !== 'number') return;
    pools.push({ ...stockIn(record, poolName(view, variantId), attributes.inventory), view, variantId });
  };
  const visit = (level: CatalogRecord | undefined, view?: string) => {
    note(level?.attributes, view);
    for (const id in level?.variants) note(level.variants[id]?.attributes, view, id);
  };
  visit(record);
  for (const view in record.views) visit(record.views[view], view);
  return pools;
}

/** Stamps each `inventory` value with the generation that last changed it, or `recounted` it at the same figure. */
export function stampInventory(
  record: CatalogRecord,
  previous: CatalogRecord | undefined,
  generation: number,
  recounted?: ReadonlySet<string>,
): Dictionary<number> {
  if (!previous && !recounted) return { [OTHER_POOLS]: -generation };
  const stamps: Record<string, number> = { [OTHER_POOLS]: generation };
  const before = new Map(poolsOf(previous ?? {}).map(({ pool, units }) => [pool, units]));
  for (const { pool, units } of poolsOf(record)) {
    if (recounted?.has(pool)) continue;
    if (!previous || !before.has(pool)) stamps[pool] = -generation;
    else if (before.get(pool) === units) stamps[pool] = stampOf(previous, pool);
  }
  return stamps;
}

/** The units taken so far from one pool, since one count. */
export interface UnitsSold {
  readonly pool: string;
  readonly stamp: number;
  /** The `inventory` value of that count. */
  readonly figure?: number | null;
  readonly units: number;
  /** The units that are taken off a later count too. */
  readonly carried?: number;
}

/** A value that returns to the feed with its old figure is no fresh count. */
export function isSameCount(stock: Stock, { stamp, figure }: UnitsSold): boolean {
  return stamp === stock.stamp || (stock.isFirst === true && figure === stock.units);
}

export function unitsRemaining(stock: Stock, sold: UnitsSold | undefined): number {
  const taken = sold && (isSameCount(stock, sold) ? sold.units : sold.carried);
  return Math.max(0, Math.floor(stock.units) - (taken ?? 0));
}
