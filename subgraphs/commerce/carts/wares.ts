import { existsOnlyInRestrictedViews } from '../../../shared/channels/restricted-views.js';
import { type Stock, stockOf } from '../../../shared/feeds/inventory.js';
import type { Attributes, CatalogRecord } from '../../../shared/feeds/record.js';
import { readRecord } from '../../../shared/feeds/records.js';
import { isCurrency } from '../../../shared/money.js';
import type { Prices } from '../catalog/prices.js';
import type { Product } from '../catalog/product.js';
import { resolveProduct } from '../catalog/resolve-product.js';
import type { Visit } from '../shopping/visit.js';
import { unitsLeft } from '../stock/sales.js';
import type { Entry } from './entries.js';

/** Entries that draw on the same `inventory` value share one of these. */
interface Supply {
  /** Absent when the feed gives no count, only `in_stock: false`. */
  readonly stock?: Stock;
  readonly left: number;
}

/** What the catalog says about an entry, in the shopper's view. */
export interface Ware extends Prices {
  readonly name: string;
  readonly currency: string;
  readonly taxClass?: string;
  /** Absent when the stock is unlimited. */
  readonly supply?: Supply;
}

function textOf(attributes: Attributes, name: string): string | undefined {
  const value = attributes[name];
  return value === undefined ? undefined : String(value);
}

interface OnSale {
  readonly record: CatalogRecord;
  readonly product: Product;
  readonly currency: string;
}

/** Reads the database, since the search index may trail an import, and what is charged must not. */
async function readOnSale({ db, config, scope }: Visit, id: string): Promise<OnSale | undefined> {
  const record = await readRecord(db, 'products', scope.catalog, id);
  if (!record || (scope.view === undefined && existsOnlyInRestrictedViews(config, record))) return undefined;
  const product = resolveProduct(id, record, scope.view);
  if (!product) return undefined;
  const currency = textOf(product.attributes, 'currency')?.toUpperCase() || scope.currency;
  return isCurrency(currency) ? { record, product, currency } : undefined;
}

async function remembered<Value>(known: Map<string, Value>, key: string, read: () => Promise<Value>) {
  if (!known.has(key)) known.set(key, await read());
  return known.get(key);
}

/** By entry id, and without those that are not on sale. */
export async function readWares(visit: Visit, entries: readonly Entry[]): Promise<Map<string, Ware>> {
  const { db, scope } = visit;
  const wares = new Map<string, Ware>();
  const products = new Map<string, OnSale | undefined>();
  const supplies = new Map<string, Supply>();

  const supplyOf = (productId: string, stock: Stock) =>
    remembered(supplies, `${productId}\0${stock.pool}`, async () => ({
      stock,
      left: await unitsLeft(db, scope.catalog, productId, stock),
    }));

  for (const { id, productId, variantId } of entries) {
    const onSale = await remembered(products, productId, () => readOnSale(visit, productId));
    const offer = onSale?.product.offers.find((it) => it.variantId === variantId);
    if (!onSale || !offer) continue;

    const attributes = { ...onSale.product.attributes, ...offer.attributes };
    const stock = stockOf(onSale.record, variantId, scope.view);
    const isSoldOut = !stock && attributes.in_stock === false;
    wares.set(id, {
      name: textOf(attributes, 'title') ?? productId,
      currency: onSale.currency,
      listPrice: offer.listPrice,
      purchasePrice: offer.purchasePrice,
      taxClass: textOf(attributes, 'tax_class'),
      supply: isSoldOut ? { left: 0 } : stock && (await supplyOf(productId, stock)),
    });
  }
  return wares;
}

/** Lowers quantities to the stock, first come first served. What is sold out stays, for the shopper to see. */
export function capToStock(entries: readonly Entry[], wares: ReadonlyMap<string, Ware>): Entry[] {
  const given = new Map<Supply, number>();
  return entries.flatMap((entry) => {
    const supply = wares.get(entry.id)?.supply;
    if (!supply?.left) return [entry];
    const before = given.get(supply) ?? 0;
    const quantity = Math.min(entry.quantity, supply.left - before);
    given.set(supply, before + quantity);
    return quantity > 0 ? [{ ...entry, quantity }] : [];
  });
}
