import { existsOnlyInRestrictedViews } from '../../../shared/channels/restricted-views.js';
import { type Stock, stockOf } from '../../../shared/feeds/inventory.js';
import type { Attributes, CatalogRecord } from '../../../shared/feeds/record.js';
import { readRecord } from '../../../shared/feeds/storage/snapshot.js';
import { isCurrency } from '../../../shared/money.js';
import type { Prices } from '../catalog/prices.js';
import type { Product } from '../catalog/product.js';
import { resolveProduct } from '../catalog/resolve-product.js';
import type { ShopperContext } from '../shopper-context.js';
import { unitsLeft } from '../stock/sales.js';
import type { CartEntry } from './entries.js';

/** Entries that draw on the same `inventory` value share one of these. */
interface StockLevel {
  /** Absent when the feed gives no count, only `in_stock: false`. */
  readonly stock?: Stock;
  readonly left: number;
}

/** What the catalog says about an entry, in the shopper's view. */
export interface PricedItem extends Prices {
  readonly name: string;
  readonly currency: string;
  readonly taxClass?: string;
  /** Absent when the stock is unlimited. */
  readonly stockLevel?: StockLevel;
}

function textOf(attributes: Attributes, name: string): string | undefined {
  const value = attributes[name];
  return value === undefined ? undefined : String(value);
}

interface ProductOnSale {
  readonly record: CatalogRecord;
  readonly product: Product;
  readonly currency: string;
}

/** Reads the database, since the search index may trail an import, and what is charged must not. */
async function readOnSale(
  { db, config, scope }: ShopperContext,
  id: string,
): Promise<ProductOnSale | undefined> {
  const record = await readRecord(db, 'products', scope.catalog, id);
  if (!record || (scope.view === undefined && existsOnlyInRestrictedViews(config, record))) return undefined;
  const product = resolveProduct(id, record, scope.view);
  if (!product) return undefined;
  const currency = textOf(product.attributes, 'currency')?.toUpperCase() || scope.currency;
  return isCurrency(currency) ? { record, product, currency } : undefined;
}

async function memoized<Value>(known: Map<string, Value>, key: string, read: () => Promise<Value>) {
  if (!known.has(key)) known.set(key, await read());
  return known.get(key);
}

/** By entry id, and without those that are not on sale. */
export async function readPricedItems(
  context: ShopperContext,
  entries: readonly CartEntry[],
): Promise<Map<string, PricedItem>> {
  const { db, scope } = context;
  const items = new Map<string, PricedItem>();
  const products = new Map<string, ProductOnSale | undefined>();
  const stockLevels = new Map<string, StockLevel>();

  const stockLevelOf = (productId: string, stock: Stock) =>
    memoized(stockLevels, `${productId}\0${stock.pool}`, async () => ({
      stock,
      left: await unitsLeft(db, scope.catalog, productId, stock),
    }));

  for (const { id, productId, variantId } of entries) {
    const onSale = await memoized(products, productId, () => readOnSale(context, productId));
    const variant = onSale?.product.variants.find((it) => it.variantId === variantId);
    if (!onSale || !variant) continue;

    const attributes = { ...onSale.product.attributes, ...variant.attributes };
    const stock = stockOf(onSale.record, variantId, scope.view);
    const isSoldOut = !stock && attributes.in_stock === false;
    items.set(id, {
      name: textOf(attributes, 'title') ?? productId,
      currency: onSale.currency,
      listPrice: variant.listPrice,
      purchasePrice: variant.purchasePrice,
      taxClass: textOf(attributes, 'tax_class'),
      stockLevel: isSoldOut ? { left: 0 } : stock && (await stockLevelOf(productId, stock)),
    });
  }
  return items;
}

/** Lowers quantities to the stock, first come first served. What is sold out stays, for the shopper to see. */
export function capToStock(
  entries: readonly CartEntry[],
  items: ReadonlyMap<string, PricedItem>,
): CartEntry[] {
  const given = new Map<StockLevel, number>();
  return entries.flatMap((entry) => {
    const stockLevel = items.get(entry.id)?.stockLevel;
    if (!stockLevel?.left) return [entry];
    const before = given.get(stockLevel) ?? 0;
    const quantity = Math.min(entry.quantity, stockLevel.left - before);
    given.set(stockLevel, before + quantity);
    return quantity > 0 ? [{ ...entry, quantity }] : [];
  });
}
