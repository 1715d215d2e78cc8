import { type Attributes, type CatalogRecord, type Dictionary, own } from './record.js';

/** An `inventory` value in a record. Variants and views that inherit it draw on the same units. */
export interface Stock {
  /** Names the value within its product. Count units sold by catalog, product and pool. */
  readonly pool: string;
  readonly units: number;
  /** Rises whenever a feed changes `units`, and only then. Sales counted under an older stamp are ignored. */
  readonly stamp: number;
}

/** The key of the default stamp, for pools without one of their own. */
const OTHER_POOLS = '*';

const poolName = (view: string | undefined, variantId: string | undefined): string =>
  JSON.stringify([view ?? null, variantId ?? null]);

const stampOf = ({ inventoryStamps: stamps }: CatalogRecord, pool: string): number =>
  own(stamps, pool) ?? own(stamps, OTHER_POOLS) ?? 0;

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
    const pool = poolName(inView, ofVariant);
    return { pool, units, stamp: stampOf(record, pool) };
  };
  return at(view, variantId) ?? at(undefined, variantId) ?? at(view, undefined) ?? at(undefined, undefined);
}

function poolsOf(record: CatalogRecord): Map<string, number> {
  const pools = new Map<string, number>();
  const note = (attributes: Attributes | undefined, view?: string, variantId?: string) => {
    if (typeof attributes?.inventory === 'number') pools.set(poolName(view, variantId), attributes.inventory);
  };
  const visit = (level: CatalogRecord | undefined, view?: string) => {
    note(level?.attributes, view);
    for (const id in level?.variants) note(level.variants[id]?.attributes, view, id);
  };
  visit(record);
  for (const view in record.views) visit(record.views[view], view);
  return pools;
}

/** Stamps each `inventory` value with the generation that last changed it. */
export function stampInventory(
  record: CatalogRecord,
  previous: CatalogRecord | undefined,
  generation: number,
): Dictionary<number> {
  const stamps: Record<string, number> = { [OTHER_POOLS]: generation };
  if (!previous) return stamps;
  const before = poolsOf(previous);
  for (const [pool, units] of poolsOf(record)) {
    if (before.get(pool) === units) stamps[pool] = stampOf(previous, pool);
  }
  return stamps;
}

/** The units sold so far from one pool, counted under one stamp. */
export interface UnitsSold {
  readonly pool: string;
  readonly stamp: number;
  readonly units: number;
}

export function unitsSold({ stamp }: Stock, sold: UnitsSold | undefined): number {
  return sold?.stamp === stamp ? sold.units : 0;
}

export function unitsRemaining(stock: Stock, sold: UnitsSold | undefined): number {
  return Math.max(0, Math.floor(stock.units) - unitsSold(stock, sold));
}
