import { isDeepStrictEqual } from 'node:util';
import { isCurrency } from '../../../money.js';
import { foldName } from '../../names.js';
import { pathFromBreadcrumb } from '../../normalize/categories.js';
import { readFlag } from '../../normalize/reserved.js';
import { own, put } from '../../record.js';
import { attributeName, type Fields, fieldsFrom, imageFields, type Layout } from './layout.js';
import type { NumberParser } from './numbers.js';
import { type Row, splitList, splitUrls } from './row.js';
import { currentSale } from './sale-dates.js';

/** The columns that have a meaning, each under its usual names. */
const COLUMNS = {
  id: ['id', 'product_id', 'pid', 'item_id', 'sku'],
  group: ['item_group_id', 'group_id', 'parent_id'],
  variant: ['variant_id'],
  title: ['title', 'name', 'product_name', 'product_title'],
  description: ['description', 'summary'],
  url: ['url', 'link'],
  price: ['price', 'regular_price'],
  sale: ['sale_price'],
  saleDates: ['sale_price_effective_date'],
  original: ['original_price', 'compare_at_price'],
  inventory: ['inventory', 'stock', 'quantity'],
  availability: ['availability', 'available', 'in_stock'],
  keywords: ['keywords', 'tags'],
  categories: ['category', 'categories', 'category_paths', 'product_type'],
  image: ['image_link', 'image', 'image_url'],
  moreImages: ['additional_image_link', 'images'],
} as const;

const KNOWN_COLUMNS = new Set(
  Object.values(COLUMNS)
    .flat()
    .filter((name) => name !== 'sku')
    .map(foldName),
);
/** Never imported: these are meant for Google alone, and attributes are public by default. */
const CONFIDENTIAL = new Set(['cost_of_goods_sold', 'auto_pricing_min_price'].map(foldName));
const ALWAYS_TEXT = new Set(['brand', 'color', 'size', 'sku', 'gtin', 'mpn', 'barcode', 'slug']);

/** These stay on each variant, even when all variants have the same value. */
const VARIANT_FIELDS = new Set(['price', 'sale_price', 'original_price', 'inventory', 'availability']);
/** The product takes these from its first variant, even when the variants differ. */
const PRODUCT_FIELDS = new Set(
  'title description brand url category_paths thumb_image large_image'.split(' '),
);

function textsOf({ cells }: Row, columns: readonly string[]): string[] {
  const wanted = columns.map(foldName);
  return cells.filter(([column]) => wanted.includes(foldName(column))).map(([, text]) => text);
}

/** A column that is repeated gives a list. */
function customFields(row: Row, numbers: NumberParser): Fields {
  const fields: Fields = {};
  for (const [column, text] of row.cells) {
    if (KNOWN_COLUMNS.has(foldName(column)) || CONFIDENTIAL.has(foldName(column))) continue;
    const name = attributeName(column);
    const [earlier, value] = [own(fields, name), ALWAYS_TEXT.has(name) ? text : numbers.value(column, text)];
    if (Array.isArray(earlier)) earlier.push(value);
    else put(fields, name, earlier === undefined ? value : [earlier, value]);
  }
  return fields;
}

function fieldsOf(row: Row, numbers: NumberParser): Fields {
  const currency = /[A-Z]{3}/.exec(row.get(...COLUMNS.price)?.toUpperCase() ?? '')?.[0];
  const saleDates = (row.get(...COLUMNS.saleDates)?.split('/') ?? []).map((date) => date.trim());
  const availability = row.get(...COLUMNS.availability);
  const categories = textsOf(row, COLUMNS.categories).flatMap((text) => text.split('|'));
  const taxonomy = row.get('google_product_category');
  if (categories.length === 0 && taxonomy && !/^\d+$/.test(taxonomy)) categories.push(taxonomy);

  const known = {
    title: row.get(...COLUMNS.title),
    description: row.get(...COLUMNS.description),
    url: row.get(...COLUMNS.url),
    price: numbers.amount(row, ...COLUMNS.price),
    sale_price: currentSale(numbers.amount(row, ...COLUMNS.sale), saleDates, row.line),
    original_price: numbers.amount(row, ...COLUMNS.original),
    currency: currency && isCurrency(currency) ? currency : undefined,
    inventory: numbers.units(row, ...COLUMNS.inventory),
    availability: readFlag(availability ?? '') ?? availability,
    keywords: splitList(row.get(...COLUMNS.keywords)),
    category_paths: categories.map(pathFromBreadcrumb),
  };
  const images = [row.get(...COLUMNS.image), ...textsOf(row, COLUMNS.moreImages).flatMap(splitUrls)];
  return fieldsFrom(imageFields(images), known, customFields(row, numbers));
}

function variantOf(row: Row): string | undefined {
  return row.get(...COLUMNS.variant) ?? (row.get(...COLUMNS.group) && row.get(...COLUMNS.id));
}

/** Moves what all variants have in common up to their product. */
function hoist(variants: readonly Fields[]): Fields {
  const product: Fields = {};
  for (const [name, value] of Object.entries(variants[0] ?? {})) {
    const agreeing = variants.filter((variant) => isDeepStrictEqual(own(variant, name), value));
    const isVariantAxis = VARIANT_FIELDS.has(name) || name === 'size' || name === 'color';
    if (isVariantAxis || (agreeing.length < variants.length && !PRODUCT_FIELDS.has(name))) continue;
    put(product, name, value);
    for (const variant of agreeing) delete variant[name];
  }
  return product;
}

/** One row for each product or variant, as in a Google Merchant feed or a plain spreadsheet. */
export const generic: Layout = {
  required: [COLUMNS.id, COLUMNS.title, COLUMNS.price],
  priceColumns: [...COLUMNS.price, ...COLUMNS.sale, ...COLUMNS.original],
  productOf: (row) => row.get(...COLUMNS.group, ...COLUMNS.id),
  build(rows, numbers, warn) {
    const variants = new Map<string | undefined, Fields>();
    for (const row of rows) {
      const id = variantOf(row);
      if (variants.has(id)) warn('DUPLICATE_ID', id ?? row.get(...COLUMNS.id) ?? '', row.line);
      variants.set(id, fieldsOf(row, numbers));
    }
    const stated = variants.get(undefined);
    variants.delete(undefined);
    if (variants.size === 0) return { attributes: stated ?? {} };
    return {
      attributes: stated ?? hoist([...variants.values()]),
      variants: Object.fromEntries([...variants].map(([id, attributes]) => [id, { attributes }])),
    };
  },
};
