import {
  type Attributes,
  type CatalogRecord,
  type CategoryPath,
  own,
  type ViewRecord,
} from '../../../shared/feeds/record.js';
import { type Prices, productPrices, variantPrices } from './prices.js';
import type { Product, ProductVariant } from './product.js';

const NONE: Attributes = Object.freeze({});

function overlay(base: Attributes | undefined, overrides: Attributes | undefined): Attributes {
  return base && overrides ? { ...base, ...overrides } : (base ?? overrides ?? NONE);
}

function variantsOf(
  record: CatalogRecord,
  view: ViewRecord | undefined,
  product: Attributes,
): ProductVariant[] {
  const variantIds = Object.keys(
    view?.variants ? { ...record.variants, ...view.variants } : (record.variants ?? NONE),
  );
  if (variantIds.length === 0) {
    const prices = productPrices(product);
    return prices ? [{ attributes: NONE, ...prices }] : [];
  }

  const variants: ProductVariant[] = [];
  for (const variantId of variantIds) {
    const inView = own(view?.variants, variantId);
    const attributes = overlay(own(record.variants, variantId)?.attributes, inView?.attributes);
    if (inView?.exclude_from_view || attributes.availability === false) continue;
    const prices = variantPrices(attributes, product);
    if (prices)
      variants.push({
        variantId,
        attributes,
        listPrice: prices.listPrice,
        purchasePrice: prices.purchasePrice,
      });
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
  if (attributes.availability === false) return undefined;
  const variants = variantsOf(record, overrides, attributes);
  if (variants.length === 0) return undefined;

  const [priceRange, salePriceRange] = [rangeOf(variants, 'listPrice'), rangeOf(variants, 'purchasePrice')];
  const stated = attributes.price === undefined ? undefined : productPrices(attributes);
  return {
    id,
    attributes,
    categoryPaths: categoryPathsOf(attributes),
    variants,
    listPrice: stated?.listPrice ?? priceRange[1],
    purchasePrice: stated?.purchasePrice ?? salePriceRange[1],
    priceRange,
    salePriceRange,
  };
}

export function isVisibleInAnyView(record: CatalogRecord): boolean {
  return [undefined, ...Object.keys(record.views ?? NONE)].some((view) => resolveProduct('', record, view));
}
