import { pathFromBreadcrumb } from '../../normalize/categories.js';
import { readFlag } from '../../normalize/reserved.js';
import { put } from '../../record.js';
import { attributeName, type Fields, fieldsFrom, imageFields, type Layout } from './layout.js';
import type { NumberParser } from './numbers.js';
import { type Row, splitList } from './row.js';

// Shopify has renamed its columns. Each list has the older name first.
const HANDLE = ['Handle', 'URL handle'] as const;
const PRICE = ['Variant Price', 'Price'] as const;
const COMPARE_AT = ['Variant Compare At Price', 'Compare-at price'] as const;
const QUANTITY = ['Variant Inventory Qty', 'Inventory quantity'] as const;

const OPTIONS = [1, 2, 3];
const METAFIELD = /^(.+?) \(product\.metafields\./i;

/** Shopify puts an apostrophe before digits, so that spreadsheets leave them alone. */
const code = (row: Row, ...columns: string[]): string | undefined => row.get(...columns)?.replace(/^'/, '');

const skuOf = (row: Row): string | undefined => code(row, 'Variant SKU', 'SKU');

/** Only a product's first row names its options. One without any has the option `Title: Default Title`. */
function optionsOf(row: Row, first: Row): [name: string, value: string][] {
  return OPTIONS.flatMap((number) => {
    const value = row.get(`Option${number} Value`);
    if (value === undefined || /^default( title)?$/i.test(value)) return [];
    const name = attributeName(first.get(`Option${number} Name`) ?? `option${number}`);
    return [[name === 'title' ? 'option' : name, value]];
  });
}

function offerFields(row: Row, numbers: NumberParser): Fields {
  const [price, compareAt] = [numbers.amount(row, ...PRICE), numbers.amount(row, ...COMPARE_AT)];
  const policy = row.get('Variant Inventory Policy', 'Continue selling when out of stock') ?? 'deny';
  const isLimited =
    row.get('Variant Inventory Tracker', 'Inventory tracker') && !/^(continue|true)$/i.test(policy);
  const isOnSale = price !== undefined && compareAt !== undefined && compareAt > price;
  return {
    price: isOnSale ? compareAt : price,
    sale_price: isOnSale ? price : undefined,
    inventory: isLimited ? numbers.units(row, ...QUANTITY) : undefined,
    sku: skuOf(row),
    barcode: code(row, 'Variant Barcode', 'Barcode', 'Variant Barcodes', 'Barcodes'),
  };
}

function productFields(first: Row, rows: readonly Row[]): Fields {
  const isPublished = readFlag(first.get('Published', 'Published on online store') ?? '') !== false;
  const isActive = !/^(draft|archived|unlisted)$/i.test(first.get('Status') ?? '');
  const categories = [first.get('Product Category'), first.get('Type')].filter((name) => name !== undefined);
  const metafields = first.cells.flatMap(([column, text]) => {
    const name = METAFIELD.exec(column)?.[1];
    return name ? [[attributeName(name), text]] : [];
  });
  return fieldsFrom(Object.fromEntries(metafields), {
    title: first.get('Title'),
    description: first.get('Body (HTML)', 'Body HTML', 'Description'),
    brand: first.get('Vendor'),
    slug: first.get(...HANDLE),
    url: `/products/${first.get(...HANDLE)}`,
    keywords: splitList(first.get('Tags')),
    category_paths: categories.map(pathFromBreadcrumb),
    availability: isPublished && isActive,
    ...imageFields(rows.map((row) => row.get('Image Src', 'Product image URL'))),
  });
}

/** A product's rows share a handle. Each is a variant, or only brings another image. */
export const shopify: Layout = {
  required: [HANDLE, ['Title'], PRICE, ['Variant Price', 'URL handle', 'Option1 Value']],
  priceColumns: [...PRICE, ...COMPARE_AT],
  productOf: (row) => row.get(...HANDLE),
  build(rows, numbers, warn) {
    const first = rows.find((row) => row.get('Title')) ?? rows[0];
    const product = productFields(first, rows);
    const offers = rows.filter((row) => row.get(...PRICE, 'Option1 Value'));
    const [only = first] = offers;
    if (offers.length <= 1 && optionsOf(only, first).length === 0) {
      return { attributes: fieldsFrom(product, offerFields(only, numbers)) };
    }

    const skusAreIds = new Set(offers.map(skuOf).filter(Boolean)).size === offers.length;
    const variants: Record<string, { attributes: Fields }> = {};
    for (const row of offers) {
      const options = optionsOf(row, first);
      const byOptions = [first.get(...HANDLE), ...options.map(([, value]) => value)].join('-');
      const id = (skusAreIds && skuOf(row)) || byOptions.replace(/[\s/]+/g, '-');
      if (Object.hasOwn(variants, id)) warn('DUPLICATE_ID', id, row.line);
      const image = imageFields([row.get('Variant Image', 'Variant image URL')]);
      put(variants, id, {
        attributes: fieldsFrom(Object.fromEntries(options), offerFields(row, numbers), image),
      });
    }
    return { attributes: product, variants };
  },
};
