import { slugOf } from '../../normalize/categories.js';
import { put } from '../../record.js';
import type { Column } from '../rows/columns.js';
import type { Layout, ProductValue, Rows, Table } from '../rows/layout.js';
import { isCounted, stockFields } from '../rows/offer.js';
import { numberedOptions, variantRows } from '../rows/variant-rows.js';

/** The product with the prices of one column. */
function pricedBy(column: Column | undefined, rows: Rows, table: Table): ProductValue {
  const value = variantRows({
    options: (row, head) => numberedOptions(row, head).filter(([name]) => !/^default( option)?$/i.test(name)),
    offer: (row) => ({
      price: table.numbers.amountAt(row, column),
      ...stockFields(row, table, isCounted(row, table.columns.has('stock'))),
    }),
  })(rows, table);
  if (column?.currency) value.attributes.currency = column.currency;
  return value;
}

/** What a view must override to show the product in another currency. A variant without a price there is left out. */
function viewOf({ attributes: { currency, price }, variants }: ProductValue): ProductValue {
  if (!variants) return { attributes: { currency, price } };
  const prices = Object.entries(variants).map(([id, { attributes }]) => [
    id,
    { attributes: attributes.price === undefined ? { availability: false } : { price: attributes.price } },
  ]);
  return { attributes: { currency }, variants: Object.fromEntries(prices) };
}

/** A row for each variant, and a price column for each currency. Each gets a view, and the shop's own is the base. */
export const medusa: Layout = {
  name: 'Medusa',
  recognizedBy: ['Product Handle', 'Product Title', 'Variant Title|Variant SKU|Variant Id|Product Status'],
  columns: {
    slug: 'Product Handle',
    id: 'Product Id',
    variantId: 'Variant Id',
    title: 'Product Title',
    description: 'Product Description',
    published: 'Product Status',
    images: 'Product Thumbnail|Product Image # Url|Product Image #|Image # Url',
    categories: 'Product Collection Title|Product Type|Product Category # Name',
    keywords: 'Product Tags|Product Tag #',
    sku: 'Variant SKU',
    barcode: 'Variant Barcode',
    optionName: 'Variant Option # Name|Option # Name',
    optionValue: 'Variant Option # Value|Option # Value',
    // `Variant Price EUR`, or for a region `Price Europe [EUR]`.
    price: /^(variant)?price/,
    stock: 'Variant Inventory Quantity',
    tracked: 'Variant Manage Inventory',
    backorders: 'Variant Allow Backorder',
  },
  hasPricePerCurrency: true,
  attributeOf: (heading) => /^Product (Subtitle|Material)$/i.exec(heading)?.[1],
  ignored: /^productdiscountable$/,
  productOf: (row) => row.get('slug') ?? row.get('id') ?? (slugOf(row.get('title') ?? '') || undefined),
  build(rows, table) {
    const priced = table.columns
      .of('price')
      .filter((column) => rows.some((row) => row.valueAt(column) !== undefined));
    const preferred = priced.find(
      ({ name, heading, currency }) => name !== heading || currency === table.currency,
    );
    const product = pricedBy(preferred ?? priced[0], rows, table);
    if (table.columns.of('price').length < 2) return product;
    const views: Record<string, ProductValue> = {};
    for (const column of priced) {
      const view = column.currency?.toLowerCase();
      if (view && !Object.hasOwn(views, view)) put(views, view, viewOf(pricedBy(column, rows, table)));
    }
    return { ...product, views };
  },
};
