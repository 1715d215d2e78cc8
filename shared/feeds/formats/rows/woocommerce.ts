import { describeValue, FeedError } from '../../errors.js';
import { pathFromBreadcrumb } from '../../normalize/categories.js';
import { readFlag } from '../../normalize/reserved.js';
import { put } from '../../record.js';
import { attributeName, type Fields, fieldsFrom, imageFields, type Layout } from './layout.js';
import type { NumberParser } from './numbers.js';
import { type Row, splitList, splitUrls } from './row.js';
import { currentSale } from './sale-dates.js';

const ATTRIBUTE_NAME = /^attribute[ _]?(\d+)[ _]?name$/i;
const MEASURE = /^(weight|length|width|height)[ _]?\(.+\)$/i;

const isVariation = (row: Row): boolean => /\bvariation\b/i.test(row.get('Type') ?? '');
const idOf = (row: Row): string | undefined => row.get('SKU', 'ID');

/** The export writes a line break as `\n`, and those two characters as `\\n`. */
const unescapeText = (text: string | undefined): string | undefined =>
  text?.replace(/\\\\n|\\n/g, (escaped) => (escaped === '\\n' ? '\n' : '\\n'));

function customFields(row: Row, numbers: NumberParser): Fields {
  const fields: Fields = {};
  for (const [column, text] of row.cells) {
    if (MEASURE.test(column)) put(fields, attributeName(column), numbers.value(column, text));
    const number = ATTRIBUTE_NAME.exec(column)?.[1];
    const values = splitList(number && row.get(`Attribute ${number} value(s)`));
    if (values.length > 0) put(fields, attributeName(text), values.length === 1 ? values[0] : values);
  }
  return fields;
}

function offerFields(row: Row, numbers: NumberParser): Fields {
  const isPublished = readFlag(row.get('Published') ?? '1') === true;
  const isHidden = row.get('Visibility in catalog')?.toLowerCase() === 'hidden';
  const takesBackorders = readFlag(row.get('Backorders allowed?') ?? '0') !== false;
  const hasOwnStock = !takesBackorders && row.get('Stock')?.toLowerCase() !== 'parent';
  const saleDates = [row.get('Date sale price starts'), row.get('Date sale price ends')];
  return {
    price: numbers.amount(row, 'Regular price'),
    sale_price: currentSale(numbers.amount(row, 'Sale price'), saleDates, row.line),
    inventory: hasOwnStock ? numbers.units(row, 'Stock') : undefined,
    availability: isPublished && !isHidden && readFlag(row.get('In stock?') ?? '') !== false,
    sku: row.get('SKU'),
    ...imageFields(splitUrls(row.get('Images'))),
  };
}

function productFields(row: Row): Fields {
  return {
    title: row.get('Name'),
    description: unescapeText(row.get('Description', 'Short description')),
    short_description: unescapeText(row.get('Short description')),
    brand: row.get('Brands'),
    url: row.get('External URL'),
    keywords: splitList(row.get('Tags')),
    category_paths: splitList(row.get('Categories')).map(pathFromBreadcrumb),
    featured: readFlag(row.get('Is featured?') ?? ''),
  };
}

/** A variation names its parent by SKU, or as `id:123`, and may stand anywhere in the file. */
export const woocommerce: Layout = {
  required: [['Type'], ['Name'], ['Regular price'], ['SKU', 'ID']],
  priceColumns: ['Regular price', 'Sale price'],
  productOf: (row) => (isVariation(row) ? row.get('Parent') : idOf(row)),
  aliasOf: (row) => (!isVariation(row) && row.get('ID') ? `id:${row.get('ID')}` : undefined),
  build(rows, numbers, warn) {
    const parents = rows.filter((row) => !isVariation(row));
    const parent = parents.at(-1);
    if (!parent) {
      const message = `The parent ${describeValue(rows[0].get('Parent'))} is not in this file. Export it with its variations.`;
      throw new FeedError('MISSING_PARENT', message);
    }
    if (parents.length > 1) warn('DUPLICATE_ID', idOf(parent) ?? '', parent.line);

    const shared = customFields(parent, numbers);
    const variants: Record<string, { attributes: Fields }> = {};
    for (const row of rows.filter(isVariation)) {
      const own = customFields(row, numbers);
      const choices = Object.values(own).join('-');
      const id = [row.get('SKU'), row.get('ID')].find(
        (it) => it && it !== idOf(parent) && !Object.hasOwn(variants, it),
      );
      put(variants, id ?? `${idOf(parent)}-${choices}`, {
        attributes: fieldsFrom(own, offerFields(row, numbers)),
      });
      // The parent lists every choice, and would otherwise match a filter that no variation meets.
      for (const name of Object.keys(own)) if (Array.isArray(shared[name])) delete shared[name];
    }
    const attributes = fieldsFrom(shared, productFields(parent), offerFields(parent, numbers));
    return rows.some(isVariation) ? { attributes, variants } : { attributes };
  },
};
