import type { ColumnUse } from '../../report.js';
import { SALE_SCHEDULE } from '../../sale-schedule.js';

const SALE = ['sale_price', ...Object.values(SALE_SCHEDULE)];
const PICTURES = ['thumb_image', 'large_image'];

/**
 * Everything that a column can mean, in any layout. Each field has its use, as the report names it,
 * and then the attributes that a blank cell clears in a delta.
 */
export const FIELDS = {
  id: ['id'],
  sku: ['id', 'sku'],
  variantId: ['id'],
  parent: ['grouping'],
  /** Says whether the row is a product, a variant or a picture. */
  kind: ['grouping'],
  /** The variants of this row's product, which have rows of their own. */
  members: ['grouping'],
  view: ['grouping'],

  title: ['title', 'title'],
  description: ['description', 'description'],
  summary: ['description', 'short_description'],
  url: ['link', 'url'],
  slug: ['link', 'slug'],
  page: ['link'],
  brand: ['attribute', 'brand'],
  barcode: ['attribute', 'barcode'],
  keywords: ['attribute', 'keywords'],
  taxClass: ['attribute', 'tax_class'],
  taxStatus: ['attribute'],
  categories: ['category', 'category_paths'],
  images: ['picture', ...PICTURES],
  variantImages: ['picture'],

  optionName: ['option'],
  optionValue: ['option'],
  /** Names and values in one cell, in the exporter's own syntax. */
  options: ['option'],
  details: ['attribute'],
  variantDetails: ['attribute'],
  detailName: ['attribute'],
  detailValue: ['attribute'],

  price: ['price', 'price'],
  salePrice: ['price', ...SALE],
  originalPrice: ['price', 'original_price'],
  /** The price before a sale, in a layout whose price is the one paid. */
  compareAtPrice: ['price', ...SALE],
  onSale: ['price'],
  saleStart: ['price'],
  saleEnd: ['price'],
  saleDates: ['price'],
  discount: ['price', ...SALE],
  discountPercent: ['price', ...SALE],
  discountMode: ['price'],
  surcharge: ['price'],
  currency: ['price', 'currency'],

  stock: ['stock', 'inventory'],
  /** The units on the shelf as exported, and as counted since. Some of them may be sold already. */
  onHand: ['stock'],
  newOnHand: ['stock'],
  tracked: ['stock'],
  backorders: ['stock'],
  backorderLimit: ['stock'],
  /** Magento's switches that put the store's setting in place of `tracked` and `backorders`. */
  defaultTracked: ['stock'],
  defaultBackorders: ['stock'],
  /** No shows the product as sold out. */
  inStock: ['stock', 'in_stock'],

  /** No hides the product. A value that is neither yes nor no is an error. */
  availability: ['visibility', 'availability'],
  published: ['visibility', 'availability'],
  hidden: ['visibility', 'availability'],
  visibility: ['visibility', 'availability'],
} as const satisfies Record<string, readonly [ColumnUse, ...string[]]>;

export type Field = keyof typeof FIELDS;

export const isField = (name: string): name is Field => Object.hasOwn(FIELDS, name);

export const AMOUNT_FIELDS: readonly Field[] = ['price', 'salePrice', 'originalPrice', 'compareAtPrice'];

/** The names by which `feeds.rename` can give a column a meaning in any layout. */
export const RENAME_TARGETS: Readonly<Record<string, Field>> = {
  id: 'id',
  sku: 'sku',
  title: 'title',
  description: 'description',
  url: 'url',
  brand: 'brand',
  price: 'price',
  saleprice: 'salePrice',
  originalprice: 'originalPrice',
  inventory: 'stock',
  stock: 'stock',
  availability: 'availability',
  category: 'categories',
};
