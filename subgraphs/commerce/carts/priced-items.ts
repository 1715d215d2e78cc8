import type { Stock } from '../../../shared/feeds/inventory.js';
import { readRecords } from '../../../shared/feeds/storage/snapshot.js';
import type { Prices } from '../catalog/prices.js';
import { currencyOf, itemName, type Product, type ProductVariant } from '../catalog/product.js';
import { resolveForShoppers } from '../catalog/resolve-product.js';
import type { ShopperContext } from '../shopper-context.js';
import { levelOf, StockLedger } from '../stock/stock-ledger.js';
import { stockKey } from '../stock/stock-table.js';
import type { CartEntry } from './entries.js';

/** Entries that draw on the same `inventory` value share one of these. */
interface Supply {
  /** Absent when the feed gives no count, only `in_stock: false`. */
  readonly stock?: Stock;
  readonly left: number;
}

/** What the catalog says about an entry, in the shopper's view. */
export interface PricedItem extends Prices {
  readonly product: Product;
  readonly variant: ProductVariant;
  readonly name: string;
  readonly currency: string;
  readonly taxClass?: string;
  /** Absent when the stock is unlimited. */
  readonly supply?: Supply;
}

export interface PricedItems {
  /** By entry id, and without those that are not on sale. */
  readonly items: ReadonlyMap<string, PricedItem>;
  readonly ledger: StockLedger;
}

/** Reads the database, since the search index may trail an import, and what is charged must not. */
async function readProducts(
  { db, config, scope }: ShopperContext,
  ids: readonly string[],
): Promise<Product[]> {
  const records = await readRecords(db, 'products', scope.catalog, ids);
  return [...records].flatMap(
    ([id, record]) => (record && resolveForShoppers(config, id, record, scope.view)) ?? [],
  );
}

/** Takes two statements, which share a round trip, however many entries there are. */
export async function readPricedItems(
  context: ShopperContext,
  entries: readonly CartEntry[],
): Promise<PricedItems> {
  const { scope } = context;
  const productIds = entries.map(({ productId }) => productId);
  const [products, ledger] = await Promise.all([
    readProducts(context, productIds),
    StockLedger.read(context, scope.catalog, productIds),
  ]);
  const supplies = new Map<string, Supply>();

  function supplyOf(productId: string, { stock, inStock }: ProductVariant): Supply | undefined {
    if (!stock) return inStock ? undefined : { left: 0 };
    const key = stockKey(scope.catalog, productId, stock.pool);
    const row = ledger.current(productId, stock);
    // The ledger keeps the earlier stamp of a product that has returned to the feed.
    if (!supplies.has(key))
      supplies.set(key, { stock: { ...stock, stamp: row.stamp }, left: levelOf(row).free });
    return supplies.get(key);
  }

  const items = new Map<string, PricedItem>();
  for (const { id, productId, variantId } of entries) {
    const product = products.find((it) => it.id === productId);
    const variant = product?.variants.find((it) => it.variantId === variantId);
    if (!product || !variant) continue;
    items.set(id, {
      product,
      variant,
      name: itemName(product, variant),
      currency: currencyOf(product, scope),
      listPrice: variant.listPrice,
      purchasePrice: variant.purchasePrice,
      taxClass: (variant.attributes.tax_class ?? product.attributes.tax_class)?.toString(),
      supply: supplyOf(productId, variant),
    });
  }
  return { items, ledger };
}

/** Lowers quantities to the stock, first come first served. What is sold out stays, for the shopper to see. */
export function capToStock(entries: readonly CartEntry[], { items }: PricedItems): CartEntry[] {
  const given = new Map<Supply, number>();
  return entries.flatMap((entry) => {
    const supply = items.get(entry.id)?.supply;
    if (!supply?.left) return [entry];
    const before = given.get(supply) ?? 0;
    const quantity = Math.min(entry.quantity, supply.left - before);
    given.set(supply, before + quantity);
    return quantity > 0 ? [{ ...entry, quantity }] : [];
  });
}
