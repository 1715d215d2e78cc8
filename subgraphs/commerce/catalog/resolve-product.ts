import { existsOnlyInRestrictedViews } from '../../../shared/channels/restricted-views.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import { type Stock, stockOf, type UnitsSold, unitsRemaining } from '../../../shared/feeds/inventory.js';
import { readFlag } from '../../../shared/feeds/normalize/reserved.js';
import {
  type Attributes,
  type AttributeValue,
  type CatalogRecord,
  type CategoryPath,
  own,
} from '../../../shared/feeds/record.js';
import { merged } from '../../../shared/merged.js';
import { readCurrency } from '../../../shared/money.js';
import { type Prices, productPrices, variantPrices } from './prices.js';
import type { Product, ProductVariant } from './product.js';

const NONE: Attributes = Object.freeze({});

function overlay(base: Attributes | undefined, overrides: Attributes | undefined): Attributes {
  return base && overrides ? merged(base, overrides) : (base ?? overrides ?? NONE);
}

const nameOf = (title: AttributeValue | undefined) => (title === undefined ? undefined : String(title));

function isMarkedSoldOut(inStock: AttributeValue | undefined): boolean {
  return inStock !== undefined && readFlag(String(inStock)) === false;
}

function variantsOf(record: CatalogRecord, view: string | undefined, product: Attributes): ProductVariant[] {
  const variants: ProductVariant[] = [];
  function add(variantId: string | undefined, attributes: Attributes, prices: Prices | undefined): void {
    if (!prices) return;
    const isCounted = (attributes.inventory ?? product.inventory) !== undefined;
    const stock = isCounted ? stockOf(record, variantId, view) : undefined;
    const unitsLeft = stock && unitsRemaining(stock, undefined);
    variants.push({
      variantId,
      name: nameOf(attributes.title ?? product.title),
      attributes,
      listPrice: prices.listPrice,
      purchasePrice: prices.purchasePrice,
      stock,
      unitsLeft,
      inStock:
        unitsLeft === undefined ? !isMarkedSoldOut(attributes.in_stock ?? product.in_stock) : unitsLeft > 0,
    });
  }

  const overrides = view === undefined ? undefined : own(record.views, view)?.variants;
  const variantIds = Object.keys(
    overrides ? { ...record.variants, ...overrides } : (record.variants ?? NONE),
  );
  if (variantIds.length === 0) add(undefined, NONE, productPrices(product));
  for (const variantId of variantIds) {
    const inView = own(overrides, variantId);
    const attributes = overlay(own(record.variants, variantId)?.attributes, inView?.attributes);
    if (inView?.exclude_from_view || attributes.availability === false) continue;
    add(variantId, attributes, variantPrices(attributes, product));
  }
  return variants;
}

function rangeOf(variants: readonly ProductVariant[], price: keyof Prices): [low: number, high: number] {
  let [low, high] = [Number.POSITIVE_INFINITY, 0];
  for (const variant of variants) {
    low = Math.min(low, variant[price]);
    high = Math.max(high, variant[price]);
  }
  return [low, high];
}

function categoryPathsOf({ category_paths: paths }: Attributes): CategoryPath[] {
  return Array.isArray(paths) ? paths.filter(Array.isArray) : [];
}

/** The product as a view shows it, or undefined when it is not in that view or has nothing to sell there. */
export function resolveProduct(
  id: string,
  record: CatalogRecord,
  view: string | undefined,
): Product | undefined {
  const overrides = view === undefined ? undefined : own(record.views, view);
  if (view !== undefined && !overrides) return undefined;
  const attributes = overlay(record.attributes, overrides?.attributes);
  const currency = readCurrency(attributes.currency);
  // A price in an unknown currency cannot be charged, so it is not shown either.
  if (attributes.availability === false || currency === null) return undefined;
  const variants = variantsOf(record, view, attributes);
  if (variants.length === 0) return undefined;

  const [priceRange, salePriceRange] = [rangeOf(variants, 'listPrice'), rangeOf(variants, 'purchasePrice')];
  const stated = attributes.price === undefined ? undefined : productPrices(attributes);
  return {
    id,
    name: nameOf(attributes.title),
    currency,
    attributes,
    categoryPaths: categoryPathsOf(attributes),
    variants,
    listPrice: stated?.listPrice ?? priceRange[1],
    purchasePrice: stated?.purchasePrice ?? salePriceRange[1],
    priceRange,
    salePriceRange,
  };
}

/** The same under the shop's view restrictions. Whatever shows or sells a product resolves it through this. */
export function resolveForShoppers(
  config: Configuration,
  id: string,
  record: CatalogRecord,
  view: string | undefined,
): Product | undefined {
  const isRestricted = view === undefined && existsOnlyInRestrictedViews(config, record);
  return isRestricted ? undefined : resolveProduct(id, record, view);
}

/** Takes the units sold, given by pool, off the stock. `inventory` follows, since it can be filtered on and returned. */
export function afterSales(
  product: Product,
  productStock: Stock | undefined,
  sales: ReadonlyMap<string, UnitsSold>,
): Product {
  const remaining = (stock: Stock) => unitsRemaining(stock, sales.get(stock.pool));
  const variants = product.variants.map((variant) => {
    if (!variant.stock) return variant;
    const unitsLeft = remaining(variant.stock);
    if (unitsLeft === variant.unitsLeft) return variant;
    const attributes = { ...variant.attributes, inventory: unitsLeft };
    return { ...variant, attributes, unitsLeft, inStock: unitsLeft > 0 };
  });
  const attributes = productStock
    ? { ...product.attributes, inventory: remaining(productStock) }
    : product.attributes;
  return { ...product, attributes, variants };
}

export function isVisibleInAnyView(record: CatalogRecord): boolean {
  return [undefined, ...Object.keys(record.views ?? NONE)].some((view) => resolveProduct('', record, view));
}
