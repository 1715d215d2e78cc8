import { type Attributes, type AttributeValue, put } from '../../../shared/feeds/record.js';
import { type Conventions, LINK, NOT_SEARCHED } from '../../../shared/search/attribute-rules.js';
import { CHOICE_PLURALS } from '../../../shared/search/discovery/facet-counts.js';
import {
  CATEGORY_FIELD,
  type FieldRole,
  ID_FIELD,
  type SearchDocument,
  type SearchVariant,
  scalarsOf,
} from '../../../shared/search/document.js';
import { slugOf } from '../../../shared/search/text/fold.js';
import { discountPercentage, isOnSale } from './prices.js';
import type { Product, ProductVariant } from './product.js';

/** The index's names for each variant's prices, and for those that the product shows. */
export const VARIANT_PRICE = { list: 'sku_price', purchase: 'sku_sale_price' } as const;
const SHOWN_PRICE = {
  list: 'shown_price',
  purchase: 'shown_sale_price',
  lowList: 'low_price',
  low: 'low_sale_price',
};

/** The index's name for what `skuid` filters on: a variant's id, and any `skuid` that the feed gives it. */
const VARIANT_IDS = 'indexed_skuid';
export const VARIANT_IMAGES = ['thumb_image', 'swatch_image', 'large_image'];
/** Discovery reserves the first name, and its sample catalog has the second. Each stands in for the other. */
export const BEST_SELLER_NAMES = new Map([
  ['best_seller', 'bestSeller'],
  ['bestSeller', 'best_seller'],
]);

const textRole = (weight: number, usualLength: number): FieldRole => ({ kind: 'text', weight, usualLength });
const each = <Value>(names: string, value: Value) => names.split(' ').map((name) => [name, value] as const);

export const PRODUCT_CONVENTIONS: Conventions = {
  roles: new Map<string, FieldRole>([
    ['title', { kind: 'title', weight: 5, usualLength: 8 }],
    ['product_type', { ...textRole(3, 3), names: 'type' }],
    ['brand', { ...textRole(4, 2), names: 'brand' }],
    [CATEGORY_FIELD, { ...textRole(3, 6), names: 'category' }],
    ...each('keywords tags', textRole(2, 8)),
    ...each('color color_group', textRole(2, 4)),
    ['size', { ...textRole(2, 4), names: 'size' }],
    ['description', { kind: 'prose', weight: 1, usualLength: 60 }],
    ...each<FieldRole>('sku skuid sku_id mpn gtin ean upc isbn barcode item_no model_no', {
      kind: 'code',
      weight: 1,
      usualLength: 1,
    }),
    ...each('url thumb_image large_image swatch_image slug', LINK),
    ...each(
      `${ID_FIELD} ${VARIANT_IDS} price sale_price original_price currency inventory availability default_sku`,
      NOT_SEARCHED,
    ),
    ...each('on_sale discount_percentage in_stock', NOT_SEARCHED),
    ...each([SHOWN_PRICE, VARIANT_PRICE].flatMap(Object.values).join(' '), NOT_SEARCHED),
  ]),
  aliases: new Map<string, string>([
    ...each('listPrice price', VARIANT_PRICE.list),
    ...each('purchasePrice sale_price', VARIANT_PRICE.purchase),
    ...[...CHOICE_PLURALS].flatMap(([name, plural]) => each(`sku_${name} ${plural}`, name)),
    ...VARIANT_IMAGES.flatMap((name) => each(`sku_${name}s`, name)),
    ['skuid', VARIANT_IDS],
    ['displayName', 'title'],
  ]),
  standIns: BEST_SELLER_NAMES,
  numbers: [SHOWN_PRICE, VARIANT_PRICE].flatMap(Object.values),
  // A grid sorted by price has to agree with the prices that it shows.
  sortAliases: new Map([
    ...each('listPrice price', SHOWN_PRICE.list),
    ...each('purchasePrice sale_price', SHOWN_PRICE.purchase),
  ]),
  facets: [CATEGORY_FIELD, 'brand', 'color', 'color_group', 'size', 'product_type'],
  ranges: ['purchasePrice'],
};

/** The feed's `slug`, or else the title and the id, which makes it unique. */
export function productSlug({ id, name = '', attributes: { slug } }: Product): string {
  if (slug !== undefined && slug !== '') return String(slug);
  const [words, key] = [slugOf(name), slugOf(id)];
  return words === key ? key : [words, key].filter(Boolean).join('-');
}

/** What follows from a variant's prices and stock. It can be filtered on and returned like any attribute. */
export function variantFacts(variant: ProductVariant): Attributes {
  return {
    on_sale: isOnSale(variant),
    discount_percentage: discountPercentage(variant),
    in_stock: variant.inStock,
  };
}

/** The same for a whole product: the best that any of its variants has. */
export function productFacts(product: Product): Attributes {
  return {
    on_sale: product.variants.some(isOnSale),
    discount_percentage: product.variants.reduce(
      (most, variant) => Math.max(most, discountPercentage(variant)),
      0,
    ),
    in_stock: product.variants.some(({ inStock }) => inStock),
    [SHOWN_PRICE.lowList]: product.priceRange[0],
    [SHOWN_PRICE.low]: product.salePriceRange[0],
  };
}

/** The index holds these in another form. */
const RENAMED = new Set(['price', 'sale_price', 'availability', 'category_paths']);

// Runs for every variant of every view, where rest patterns and computed keys cost several times as much.
function indexed(attributes: Attributes): Record<string, AttributeValue> {
  const kept: Record<string, AttributeValue> = {};
  for (const name of Object.keys(attributes)) {
    const value = attributes[name];
    if (value !== undefined && !RENAMED.has(name)) put(kept, name, value);
  }
  return kept;
}

function variantOf(variant: ProductVariant, product: Product): SearchVariant {
  const attributes = Object.assign(indexed(variant.attributes), variantFacts(variant));
  attributes[VARIANT_PRICE.list] = variant.listPrice;
  attributes[VARIANT_PRICE.purchase] = variant.purchasePrice;
  const given = variant.attributes.skuid ?? product.attributes.skuid;
  const id = variant.variantId ?? given;
  if (id !== undefined)
    attributes[VARIANT_IDS] =
      given === undefined || given === id ? id : [id, given].flatMap(scalarsOf).map(String);
  return { id: variant.variantId, attributes };
}

export function productDocument(product: Product): SearchDocument {
  const attributes = indexed(product.attributes);
  // Only what is available gets this far, and storefronts still filter on it.
  attributes.availability = true;
  attributes[SHOWN_PRICE.list] = product.listPrice;
  attributes[SHOWN_PRICE.purchase] = product.purchasePrice;
  attributes[SHOWN_PRICE.lowList] = product.priceRange[0];
  attributes[SHOWN_PRICE.low] = product.salePriceRange[0];
  return {
    slug: productSlug(product),
    categoryPaths: product.categoryPaths,
    attributes,
    variants: product.variants.map((variant) => variantOf(variant, product)),
  };
}
