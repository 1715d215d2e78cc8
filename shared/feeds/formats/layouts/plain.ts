import { isDeepStrictEqual } from 'node:util';
import { describeValue, FeedError } from '../../errors.js';
import { spacedWords } from '../../names.js';
import { PRIVATE_PREFIX } from '../../privacy.js';
import { own, put } from '../../record.js';
import { SALE_SCHEDULE } from '../../sale-schedule.js';
import type { FeedSettings } from '../../settings.js';
import { categoryPaths, columnFields, contentFields, imageFields, namedFields } from '../rows/content.js';
import { attributeName } from '../rows/headings.js';
import { type Fields, fieldsFrom, type Layout, type Table } from '../rows/layout.js';
import { looksLikeCode } from '../rows/numbers.js';
import { availabilityOf, isCounted, priceFields, readStatus, stockFields } from '../rows/offer.js';
import type { Row } from '../rows/row.js';

const COLUMNS = {
  id: 'id|product_id|pid|item_id|objectID|_id|_id.$oid',
  sku: 'sku',
  parent: 'item_group_id|group_id|parent_id',
  variantId: 'variant_id',
  title: 'title|name|product_name|product_title',
  description: 'description|summary|product_description',
  url: 'url|link|product_url|permalink',
  price: 'price|regular_price|price.value|price.amount',
  salePrice:
    'sale_price|special_price|discount_price|discounted_price|offer_price|promo_price|' +
    'sale_price.value|sale_price.amount|price.discounted_value',
  onSale: 'on_sale|is_on_sale|price.on_sales',
  saleDates: 'sale_price_effective_date',
  saleStart:
    'sale_start|sale_start_date|sale_starts|sale_starts_at|sale_from|sale_price_start_date|date_on_sale_from',
  saleEnd:
    'sale_end|sale_end_date|sale_ends|sale_ends_at|sale_to|sale_until|sale_price_end_date|date_on_sale_to',
  originalPrice: 'original_price|compare_at_price|was_price|old_price',
  currency: 'currency|currency_code|price.currency|price.currency_code',
  stock:
    'inventory|stock|quantity|qty|quantity_to_sell_on_facebook|stock_quantity|stock_qty|stock_level|stock_count|' +
    'inventory_quantity|inventory_qty|inventory_count|quantity_available|available_quantity|quantity_in_stock|' +
    'units_in_stock|stock_on_hand|qty_on_hand|quantity_on_hand|on_hand',
  tracked: 'manage_stock|track_inventory|track_stock',
  backorders: 'backorders|allow_backorders|backorders_allowed',
  availability: 'availability|available|in_stock|stock_status|availability_status|is_available|is_in_stock',
  published: 'status|product_status|post_status|published|is_published|active|is_active|enabled|is_enabled',
  visibility: 'visibility|visible|is_visible|catalog_visibility',
  hidden:
    'hidden|is_hidden|archived|is_archived|draft|is_draft|disabled|discontinued|deleted|is_deleted|out_of_stock|sold_out',
  keywords: 'keywords|tags',
  categories:
    'category|categories|category_paths|product_type|category.name|categories.name|' +
    'hierarchicalCategories.lvl#|categories.lvl#',
  images:
    'image_link|image|image_url|image.url|image.src|additional_image_link|images|image_urls|images.url|images.src|' +
    'image#|image_url#|additional_image_link#',
};

/** These stay on each variant, even when all variants have the same value. */
const VARIANT_FIELDS = new Set([
  ...'price sale_price original_price inventory availability size color'.split(' '),
  ...Object.values(SALE_SCHEDULE),
]);
/** The product takes these from its first variant, even when the variants differ. */
const PRODUCT_FIELDS = new Set(
  'title description brand url category_paths thumb_image large_image'.split(' '),
);
/** Unrelated products differ in these too. */
const NO_OPTION =
  / (price|sale|inventory|availability|keywords|image|link|id|weight|shipping|label|category|date|condition|exists|published|updated|guid) /;

/** What exporters write for no parent. */
const NO_PARENT = /^(0+([.,]0+)?|-|null|none|n\/a|false)$/i;

function parentOf(row: Row, { groupVariants }: FeedSettings): string | undefined {
  const parent = row.get('parent');
  return parent === undefined || !groupVariants || NO_PARENT.test(parent) ? undefined : parent;
}

const idOf = (row: Row): string | undefined => row.get('id') ?? row.get('sku');

/** Google's taxonomy stands in for categories of the shop's own. A level that a longer path repeats is left out. */
function categoriesOf(row: Row, table: Table, taxonomy: unknown): Fields {
  const given = row.all('categories');
  if (given.length === 0 && typeof taxonomy === 'string' && !/^\d+$/.test(taxonomy))
    return { category_paths: categoryPaths([taxonomy], table) };
  if (given.length < 2) return {};
  const paths = categoryPaths([...new Set(given)], table);
  const ancestors = new Set(paths.flatMap((path) => path.slice(0, -1).map(({ id }) => id)));
  return { category_paths: paths.filter((path) => !ancestors.has(path.at(-1)?.id ?? '')) };
}

/** A status such as `refurbished` says nothing of visibility, and stays an attribute. */
function unreadStatuses(row: Row, { columns }: Table): Fields {
  const fields: Fields = {};
  for (const column of columns.of('published')) {
    const text = row.valueAt(column)?.toString();
    if (text !== undefined && readStatus(text) === undefined) put(fields, attributeName(column.name), text);
  }
  return fields;
}

function fieldsOf(row: Row, table: Table): Fields {
  const custom = columnFields(row, table);
  return fieldsFrom(
    imageFields([row], 'images', table),
    row.data.details ? namedFields(row.data.details, 'detail', table) : {},
    contentFields(row, table),
    categoriesOf(row, table, custom.google_product_category),
    priceFields(row, table),
    stockFields(row, table, isCounted(row, true)),
    { currency: row.get('currency'), availability: availabilityOf(row, table), sku: row.get('sku') },
    unreadStatuses(row, table),
    custom,
  );
}

/** Moves what all variants have in common up to their product. */
function hoist(variants: readonly Fields[]): Fields {
  const product: Fields = {};
  for (const [name, value] of Object.entries(variants[0] ?? {})) {
    if (VARIANT_FIELDS.has(name)) continue;
    const agreeing = variants.filter((variant) => isDeepStrictEqual(own(variant, name), value));
    if (agreeing.length < variants.length && !PRODUCT_FIELDS.has(name)) continue;
    put(product, name, value);
    for (const variant of agreeing) delete variant[name];
  }
  return product;
}

/** Different titles, and no option by which a shopper could choose. */
function lookUnrelated(variants: readonly Fields[]): boolean {
  const [first = {}] = variants;
  const differs = (name: string) =>
    variants.some((it) => !isDeepStrictEqual(own(it, name), own(first, name)));
  const isOption = (name: string) =>
    !PRODUCT_FIELDS.has(name) &&
    !name.startsWith(PRIVATE_PREFIX) &&
    !NO_OPTION.test(spacedWords(name)) &&
    !looksLikeCode(name);
  if (!differs('title')) return false;
  return ![...new Set(variants.flatMap((it) => Object.keys(it)))].some(
    (name) => isOption(name) && differs(name),
  );
}

/** One row for each product or variant. */
export const plain: Layout = {
  name: 'Plain table',
  recognizedBy: [],
  columns: COLUMNS,
  keepsOtherColumns: true,
  // The first two are meant for Google alone. The others are a search engine's own.
  ignored:
    /^(costofgoodssold|autopricingminprice)$|^(highlightresult|snippetresult|rankinginfo|vectors|formatted)/,
  productOf: (row, settings) => parentOf(row, settings) ?? idOf(row),
  build(rows, table) {
    const variants = new Map<string | undefined, Fields>();
    for (const row of rows) {
      const id = row.get('variantId') ?? (parentOf(row, table.settings) && idOf(row));
      if (variants.has(id)) table.warn('DUPLICATE_ID', id ?? idOf(row) ?? '', row.line);
      variants.set(id, fieldsOf(row, table));
    }
    const stated = variants.get(undefined);
    variants.delete(undefined);
    if (variants.size === 0) return { attributes: stated ?? {} };
    const members = [...variants.values()];
    const parent = rows.map((row) => parentOf(row, table.settings)).find(Boolean);
    if (parent && lookUnrelated(members)) table.warn('UNRELATED_VARIANTS', parent, rows[0].line);
    return {
      attributes: stated ?? hoist(members),
      variants: Object.fromEntries([...variants].map(([id, attributes]) => [id, { attributes }])),
    };
  },
};

export const googleMerchant: Layout = {
  ...plain,
  name: 'Google Merchant',
  recognizedBy: ['link', 'image_link', 'availability'],
  syntax: { hasEntities: true },
};

export const metaCatalog: Layout = {
  ...googleMerchant,
  name: 'Meta catalog',
  recognizedBy: ['quantity_to_sell_on_facebook|fb_product_category|rich_text_description'],
};

/** Changes to products or variants that exist, such as `id,price` or `sku,stock`. */
export const updateList: Layout = {
  ...plain,
  name: 'Price or stock list',
  isPartial: true,
  columns: {
    ...COLUMNS,
    id: `${COLUMNS.id}|Handle`,
    sku: 'sku|Variant SKU',
    view: 'store_view_code',
    optionName: 'Option# Name',
    optionValue: 'Option# Value',
    price: `${COLUMNS.price}|Variant Price|new_price`,
    compareAtPrice: 'Variant Compare At Price',
    stock: `${COLUMNS.stock}|Variant Inventory Qty|new_stock`,
  },
  productOf: (row, settings) => plain.productOf(row, settings) ?? row.get('variantId'),
  build([row], table) {
    const view = row.get('view') ?? 'admin';
    if (view !== 'admin') {
      const fix = "Send the product's rows from Magento's export, with their name and price columns.";
      throw new FeedError(
        'INVALID_VALUE',
        `A list cannot change the store view ${describeValue(view)}. ${fix}`,
      );
    }
    const attributes = fieldsOf(row, table);
    // Here the SKU says which thing is meant.
    delete attributes.sku;
    // A word such as "in stock" lifts the limit, where a blank cell leaves it alone.
    if (row.get('stock') && attributes.inventory === undefined) attributes.in_stock = true;
    return { attributes };
  },
};
