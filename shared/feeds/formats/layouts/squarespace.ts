import { splitList } from '../rows/cell-syntax.js';
import type { Layout } from '../rows/layout.js';
import { variantRows } from '../rows/variant-rows.js';

/** Categories are exported as their slugs. */
const nameFromSlug = (slug: string): string =>
  slug.charAt(0).toUpperCase() + slug.slice(1).replaceAll('-', ' ');

/** A product's first row is also its first variant. The rows below it have no title. */
export const squarespace: Layout = {
  name: 'Squarespace',
  recognizedBy: ['Title', 'Price', 'Product ID [Non Editable]|Product Type [Non Editable]|Hosted Image URLs'],
  columns: {
    id: 'Product ID [Non Editable]|Product ID',
    variantId: 'Variant ID [Non Editable]|Variant ID',
    page: 'Product Page',
    slug: 'Product URL',
    title: 'Title',
    description: 'Description',
    sku: 'SKU',
    barcode: 'GTIN',
    optionName: 'Option Name #',
    optionValue: 'Option Value #',
    price: 'Price',
    salePrice: 'Sale Price',
    onSale: 'On Sale',
    stock: 'Stock',
    categories: 'Categories',
    keywords: 'Tags',
    visibility: 'Visible',
    images: 'Hosted Image URLs',
  },
  syntax: { categories: (text) => splitList(text).map((path) => splitList(path, '/').map(nameFromSlug)) },
  productOf: (row) => row.get('id') ?? row.get('slug') ?? row.get('sku'),
  continues: (row) => !row.get('id') && !row.get('title'),
  build: variantRows({
    product(head) {
      const [page, slug] = [head.get('page'), head.get('slug')];
      return { url: page && slug && `/${page}/p/${slug}` };
    },
  }),
};
