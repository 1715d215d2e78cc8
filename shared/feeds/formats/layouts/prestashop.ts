import { FeedError } from '../../errors.js';
import { readFlag } from '../../normalize/reserved.js';
import { PRIVATE_PREFIX } from '../../privacy.js';
import type { Attributes, AttributeValue } from '../../record.js';
import { SALE_SCHEDULE } from '../../sale-schedule.js';
import { splitList } from '../rows/cell-syntax.js';
import { namedFields } from '../rows/content.js';
import type { Fields, Layout, Table } from '../rows/layout.js';
import { discounted, priceFields, stockFields, toCents } from '../rows/offer.js';
import type { Detail, Row } from '../rows/row.js';
import { variantRows } from '../rows/variant-rows.js';

/** What a product keeps for its combinations, which come in another file. */
const DISCOUNT_PERCENT = `${PRIVATE_PREFIX}discount_percent`;
const OUT_OF_STOCK = `${PRIVATE_PREFIX}out_of_stock_action`;
const IS_ORDERABLE = `${PRIVATE_PREFIX}available_for_order`;
const IMPACT = `${PRIVATE_PREFIX}impact_on_price`;

/** 0 denies orders when out of stock, 1 allows them, and 2 follows the shop, which by default denies them. */
const allowsOrders = (action: AttributeValue | undefined): boolean => Number(action) === 1;

/** A blank cell gives the default, so that a delta overwrites an earlier value. */
function keptForCombinations(row: Row, { columns, numbers }: Table): Fields {
  const percent = numbers.amount(row, 'discount') ? 0 : (numbers.amount(row, 'discountPercent') ?? 0);
  return {
    ...(columns.has('discount', 'discountPercent') && { [DISCOUNT_PERCENT]: percent }),
    ...(columns.has('backorders') && { [OUT_OF_STOCK]: row.get('backorders') ?? '2' }),
    ...(columns.has('inStock') && { [IS_ORDERABLE]: readFlag(row.get('inStock') ?? '') !== false }),
  };
}

/** `Name:Value:Position`, separated by commas. */
function featuresOf(row: Row): Detail[] {
  return splitList(row.get('details')).flatMap((feature): Detail[] => {
    const [name, value] = feature.split(':').map((part) => part.trim());
    return name && value ? [[name, value]] : [];
  });
}

/** The import template, and the export of the back office's product list. Each row is a product. */
export const prestashop: Layout = {
  name: 'PrestaShop',
  recognizedBy: [
    'Name',
    'Price tax excluded|Price tax included|Price (tax excl.)|Price (tax incl.)|Final price',
    'Active (0/1)|Reference|Categories (x,y,z...)',
  ],
  ruledOutBy: 'Price',
  columns: {
    id: 'Product ID|ID',
    sku: 'Reference',
    barcode: 'EAN13|UPC',
    title: 'Name',
    summary: 'Summary|Short description',
    description: 'Description',
    slug: 'URL rewritten',
    brand: 'Manufacturer|Brand',
    categories: 'Categories (x,y,z...)|Category',
    keywords: 'Tags (x,y,z...)',
    images: 'Image URLs (x,y,z...)|Image',
    details: /^feature(s)?namevalue/,
    published: 'Active (0/1)|Status|Active',
    visibility: 'Visibility',
    price: 'Price tax excluded|Price (tax excl.)|Base price|Price tax included|Price (tax incl.)|Final price',
    discount: 'Discount amount',
    discountPercent: 'Discount percent',
    saleStart: /^discountfrom/,
    saleEnd: /^discountto/,
    taxClass: 'Tax rules ID|Tax rule ID',
    stock: 'Quantity',
    inStock: /^availablefororder/,
    backorders: 'Out of stock action|Action when out of stock|Out of stock',
  },
  attributeOf: (heading) => (/^(condition|mpn)$/i.test(heading) ? heading : undefined),
  // "On sale" only shows a badge.
  ignored:
    /^(onsale|showprice|textwhen|label|deliverytime|availableonlineonly|advancedstock|dependsonstock|sendme)/,
  syntax: {
    categories: (text) =>
      splitList(text)
        .filter((name) => name !== 'Home')
        .map((name) => splitList(name, '/')),
  },
  productOf: (row) => row.get('id') ?? row.get('sku') ?? row.get('slug') ?? row.get('title'),
  build: variantRows({
    offer: (row, _head, table) => ({
      ...priceFields(row, table),
      ...stockFields(row, table, !allowsOrders(row.get('backorders'))),
    }),
    product: (head, table) => ({
      ...namedFields(featuresOf(head), 'detail', table),
      ...keptForCombinations(head, table),
    }),
  }),
};

/** `Color:color:0, Size:select:1` and `Blue:0, 1,5 l:1`. A value may hold commas, if it has its position. */
function optionsOf(row: Row): Detail[] {
  const names = (row.get('optionName') ?? '').split(/[,;|]/).map((name) => name.split(':')[0]?.trim());
  const text = row.get('optionValue') ?? '';
  const values = text.split(/:\d{1,6}$/.test(text) ? /:\d{1,6} ?(?:[,;|]|$)/ : /[,;|]/).filter(Boolean);
  if (values.length !== names.length || !names.every(Boolean)) {
    const message = 'A combination needs one value for each attribute, as in Size:select:0 and Large:0.';
    throw new FeedError('INVALID_VALUE', message, row.line);
  }
  return values.map((value, index) => [names[index] ?? '', value.trim()]);
}

/** A discount in percent covers the impact too. Without an impact, the product's prices are inherited. */
function pricesWith(impact: number, product: Attributes): Attributes {
  if (impact === 0 || product.price === undefined) return {};
  const price = toCents(Number(product.price) + impact);
  if (price < 0) throw new FeedError('INVALID_VALUE', `An impact of ${impact} takes the price below 0.`);
  const prices: Record<string, AttributeValue> = { price };
  for (const name of ['sale_price', ...Object.values(SALE_SCHEDULE)]) {
    const value = product[name];
    if (typeof value === 'string') prices[name] = value;
    if (typeof value !== 'number') continue;
    const percent = Number(product[DISCOUNT_PERCENT] ?? 0);
    prices[name] = discounted(price, 0, percent) ?? Math.max(0, toCents(value + impact));
  }
  return prices;
}

function combinationOf(product: Attributes, given: Attributes = {}): Attributes {
  const { [IMPACT]: impact = 0, inventory, ...described } = given;
  const counted = allowsOrders(product[OUT_OF_STOCK]) ? undefined : inventory;
  const units = product[IS_ORDERABLE] === false ? 0 : counted;
  return {
    ...described,
    ...pricesWith(Number(impact), product),
    ...(units !== undefined && { inventory: units }),
  };
}

/** The variants of products from the other file. Each has its own stock, and a difference to its product's price. */
export const prestashopCombinations: Layout = {
  name: 'PrestaShop combinations',
  recognizedBy: ['Attribute (Name:Type:Position)', 'Value (Value:Position)'],
  columns: {
    id: 'Product ID|Product Reference',
    optionName: 'Attribute (Name:Type:Position)',
    optionValue: 'Value (Value:Position)',
    sku: 'Reference',
    barcode: 'EAN13|UPC',
    surcharge: 'Impact on price',
    stock: 'Quantity',
    variantImages: 'Image URLs (x,y,z...)|Image URL',
  },
  ignored: /^(advancedstock|dependsonstock|stocklocation)/,
  productOf: (row) => row.get('id'),
  build: variantRows({
    options: optionsOf,
    offer: (row, _head, table) => ({
      [IMPACT]: table.numbers.signed(row, 'surcharge'),
      ...stockFields(row, table, true),
    }),
  }),
  supplement(stored, { variants = {} }) {
    const combinations = Object.entries(variants).map(([id, { attributes }]) => [
      id,
      { attributes: combinationOf(stored.attributes ?? {}, attributes) },
    ]);
    return { ...stored, variants: Object.fromEntries(combinations) };
  },
};
