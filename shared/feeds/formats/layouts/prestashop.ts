import { splitList } from '../rows/cell-syntax.js';
import { namedFields } from '../rows/content.js';
import type { Layout } from '../rows/layout.js';
import { priceFields, stockFields } from '../rows/offer.js';
import type { Detail, Row } from '../rows/row.js';
import { variantRows } from '../rows/variant-rows.js';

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
    price:
      'Price tax excluded|Price (tax excl.)|Base price|Price tax included|Price (tax incl.)|Final price|Price',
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
    // 0 denies orders when out of stock, 1 allows them, and 2 follows the shop, which by default denies them.
    offer: (row, _head, table) => ({
      ...priceFields(row, table),
      ...stockFields(row, table, Number(row.get('backorders')) !== 1),
    }),
    product: (head, table) => namedFields(featuresOf(head), 'detail', table),
  }),
};
