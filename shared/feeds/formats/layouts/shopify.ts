import { splitList } from '../rows/cell-syntax.js';
import type { Fields, Layout, Table } from '../rows/layout.js';
import { isCounted, priceFields, stockFields } from '../rows/offer.js';
import type { Row } from '../rows/row.js';
import { numberedOptions, variantRows } from '../rows/variant-rows.js';
import { updateList } from './plain.js';

const METAFIELD = ' (product.metafields.';
const MAX_LIST_MEMBER = 40;

function metafieldLabel(heading: string): string | undefined {
  const at = heading.toLowerCase().indexOf(METAFIELD);
  if (at > 0) return heading.slice(0, at);
  return /^product\.metafields\.[^.]+\.(.+)$/i.exec(heading)?.[1];
}

/** A list is joined by semicolons. The file does not say which metafields are lists, so prose is told by its length. */
function metafields(head: Row, { columns }: Table): Fields {
  const entries = [...columns.attributes].flatMap(([column, name]) => {
    const text = metafieldLabel(column.name) && head.valueAt(column)?.toString();
    if (!text) return [];
    const members = splitList(text, ';');
    const isShopifys = /metafields\.shopify/i.test(column.name);
    const isList = isShopifys || members.every((it) => it.length <= MAX_LIST_MEMBER && !/[&<]|\.$/.test(it));
    return [[name, isList && members.length > 1 ? members : text]];
  });
  return Object.fromEntries(entries);
}

/** A product's rows share a handle. Each is a variant, or only brings another image. */
export const shopify: Layout = {
  name: 'Shopify',
  recognizedBy: [
    'Handle|URL handle',
    'Title',
    'Variant Price|Price',
    'Variant Price|URL handle|Option1 Value',
  ],
  // Shopify has renamed its columns. Each list has the older name first.
  columns: {
    id: 'Handle|URL handle',
    title: 'Title',
    description: 'Body (HTML)|Description',
    brand: 'Vendor',
    categories: 'Product Category|Type',
    keywords: 'Tags',
    published: 'Published|Published on online store|Status',
    optionName: 'Option# Name',
    optionValue: 'Option# Value',
    sku: 'Variant SKU|SKU',
    barcode: 'Variant Barcode|Barcode|Variant Barcodes|Barcodes',
    price: 'Variant Price|Price',
    compareAtPrice: 'Variant Compare At Price|Compare-at price',
    stock: 'Variant Inventory Qty|Inventory quantity',
    tracked: 'Variant Inventory Tracker|Inventory tracker',
    backorders: 'Variant Inventory Policy|Continue selling when out of stock',
    images: 'Image Src|Product image URL',
    variantImages: 'Variant Image|Variant image URL',
  },
  attributeOf: metafieldLabel,
  syntax: { categories: (text) => [text.split('>')], images: (text) => [text] },
  productOf: (row) => row.get('id'),
  build: variantRows({
    isVariant: (row) => Boolean(row.get('price') ?? row.get('optionValue')),
    // A product without options has the option `Title: Default Title`.
    options: (row, head) =>
      numberedOptions(row, head).filter(([, value]) => !/^default( title)?$/i.test(value)),
    offer: (row, _head, table) => ({
      ...priceFields(row, table),
      ...stockFields(row, table, isCounted(row, !table.columns.has('tracked'))),
    }),
    product: (head, table) => ({
      ...metafields(head, table),
      slug: head.get('id'),
      url: `/products/${head.get('id')}`,
    }),
  }),
};

/** The storefront's and the Admin API's `products.json`, with a row for each variant. */
export const shopifyJson: Layout = {
  ...shopify,
  name: 'Shopify products.json',
  recognizedBy: ['handle', 'variants.price', 'body_html|variants.option1|variants.compare_at_price'],
  columns: {
    id: 'handle',
    title: 'title',
    description: 'body_html',
    brand: 'vendor',
    categories: 'product_type',
    keywords: 'tags',
    published: 'status|published',
    optionName: 'options.name',
    optionValue: 'variants.option#',
    variantId: 'variants.id',
    sku: 'variants.sku',
    barcode: 'variants.barcode',
    price: 'variants.price',
    compareAtPrice: 'variants.compare_at_price',
    stock: 'variants.inventory_quantity',
    tracked: 'variants.inventory_management',
    backorders: 'variants.inventory_policy',
    inStock: 'variants.available',
    images: 'images.src',
    variantImages: 'variants.featured_image.src',
  },
  ignored: /^(published(at|scope)|variants(inventoryitemid|oldinventoryquantity|quantityrule\w+))$/,
};

/** Shops write a new count under `On hand (new)`. What is committed to orders stays out of it. */
function availableAt(location: Row, { numbers }: Table): number | undefined {
  const [available, counted] = [numbers.units(location), numbers.units(location, 'newOnHand')];
  if (counted === undefined) return available;
  const committed =
    available === undefined ? 0 : (numbers.units(location, 'onHand') ?? available) - available;
  return Math.max(0, counted - committed);
}

/** The inventory export, which has the quantities that the product export leaves out for a shop with several locations. */
export const shopifyInventory: Layout = {
  ...updateList,
  name: 'Shopify inventory',
  recognizedBy: ['Handle', 'Location', 'Available|Available (not editable)|On hand (new)'],
  columns: {
    id: 'Handle',
    sku: 'SKU',
    optionName: 'Option# Name',
    optionValue: 'Option# Value',
    stock: 'Available|Available (not editable)',
    onHand: 'On hand (current)',
    newOnHand: 'On hand (new)',
  },
  keepsOtherColumns: false,
  ignored: /^onhand/,
  hasRowPerLocation: true,
  build(locations, table) {
    const counts = locations.flatMap((location) => availableAt(location, table) ?? []);
    return { attributes: counts.length > 0 ? { inventory: counts.reduce((sum, count) => sum + count) } : {} };
  },
};
