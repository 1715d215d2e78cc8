import type { Stock } from '../../../shared/feeds/inventory.js';
import { readRecord } from '../../../shared/feeds/storage/snapshot.js';
import type { Prices } from '../catalog/prices.js';
import { currencyOf, itemName, type Product } from '../catalog/product.js';
import { resolveForShoppers } from '../catalog/resolve-product.js';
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

/** Reads the database, since the search index may trail an import, and what is charged must not. */
async function readProduct({ db, config, scope }: ShopperContext, id: string): Promise<Product | undefined> {
  const record = await readRecord(db, 'products', scope.catalog, id);
  return record && resolveForShoppers(config, id, record, scope.view);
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
  const products = new Map<string, Product | undefined>();
  const stockLevels = new Map<string, StockLevel>();

  const stockLevelOf = (productId: string, stock: Stock) =>
    memoized(stockLevels, `${productId}\0${stock.pool}`, async () => ({
      stock,
      left: await unitsLeft(db, scope.catalog, productId, stock),
    }));

  for (const { id, productId, variantId } of entries) {
    const product = await memoized(products, productId, () => readProduct(context, productId));
    const variant = product?.variants.find((it) => it.variantId === variantId);
    if (!product || !variant) continue;

    const { stock, inStock, attributes } = variant;
    const uncounted = inStock ? undefined : { left: 0 };
    items.set(id, {
      name: itemName(product, variant),
      currency: currencyOf(product, scope),
      listPrice: variant.listPrice,
      purchasePrice: variant.purchasePrice,
      taxClass: (attributes.tax_class ?? product.attributes.tax_class)?.toString(),
      stockLevel: stock ? await stockLevelOf(productId, stock) : uncounted,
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
