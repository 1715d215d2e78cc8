import { z } from 'zod';
import { FeedError } from '../../errors.js';
import { parseStrictly } from '../json-value.js';
import { pairsOf, splitList } from '../rows/cell-syntax.js';
import { namedFields } from '../rows/content.js';
import type { Fields, Layout, Table } from '../rows/layout.js';
import { stockFields, toCents } from '../rows/offer.js';
import type { Detail, Row } from '../rows/row.js';
import { variantRows } from '../rows/variant-rows.js';

const customFields = z.array(z.object({ name: z.string(), value: z.string() }));

const kindOf = (row: Row): string => row.get('kind')?.toLowerCase() ?? 'product';
const isVariant = (row: Row): boolean => /^(variant|sku)$/.test(kindOf(row));

/** `Type=Swatch|Name=Color|Value=Red[#f00]`, one after another, or in the older export `[RB]Size=S,[CS]Color=Red:#f00`. */
function optionsOf(row: Row): [string, string][] {
  const packed = row.get('options');
  if (packed) {
    const options = pairsOf(packed.split(/Type=[^|]{0,40}\|Name=/), '|Value=');
    return options.map(([name, value]) => [name, value.replace(/\[(#|http)[^[\]]*\]$/, '').trim()]);
  }
  const parts = (row.get('title') ?? '').split(/(?:^|,)\[\w{1,3}\]/);
  return pairsOf(parts, '=').map(([name, value]) => [name, value.split(/:(?=#|http)/)[0] ?? value]);
}

function detailsOf(row: Row): Detail[] {
  const text = row.get('details') ?? '';
  const listed = customFields.safeParse(text.startsWith('[') ? parseStrictly(text) : undefined).data;
  const parts = splitList(text, ';').map((part) => part.replace(/^"|"$/g, ''));
  return listed?.map(({ name, value }) => [name, value]) ?? pairsOf(parts, '=');
}

/** Each rule is tried on each variant. BigCommerce allows a product 600 variants. */
const MAX_RULE_TRIALS = 1_000_000;

/** A rule names a SKU, or options. Several values of one option mean any of them. */
interface Rule {
  readonly row: Row;
  readonly options: readonly (readonly [name: string, values: ReadonlySet<string>])[];
}

function readRule(row: Row): Rule {
  const options = new Map<string, Set<string>>();
  for (const [name, values] of optionsOf(row)) {
    const known = options.get(name) ?? new Set();
    for (const value of values.split(`,${name}=`)) known.add(value);
    options.set(name, known);
  }
  return { row, options: [...options] };
}

const rulesByProduct = new WeakMap<readonly Row[], Rule[]>();

function rulesFor(variant: Row, rows: readonly Row[]): Row[] {
  const rules = rulesByProduct.get(rows) ?? rows.filter((row) => kindOf(row) === 'rule').map(readRule);
  rulesByProduct.set(rows, rules);
  if (rules.length * (rows.length - rules.length) > MAX_RULE_TRIALS)
    throw new FeedError(
      'LIMIT_EXCEEDED',
      `This product's rules times its variants are over ${MAX_RULE_TRIALS}.`,
    );
  const chosen = new Map(optionsOf(variant));
  const applies = ({ row, options }: Rule) =>
    row.get('sku')
      ? row.get('sku') === variant.get('sku')
      : options.length > 0 && options.every(([name, values]) => values.has(chosen.get(name) ?? ''));
  return rules.filter(applies).map(({ row }) => row);
}

/** The older export changes prices in rows of their own: `[FIXED]36`, `[ADD]5` or `[REMOVE]10%`. */
function afterRule(price: number, rule: Row, { numbers }: Table): number {
  const column = rule.columnOf('price');
  if (!column) return price;
  const [, verb = 'FIXED', text = '', percent] =
    /^(?:\[(FIXED|ADD|REMOVE)\])?(.*?)(%)?$/is.exec(rule.get('price') ?? '') ?? [];
  const amount = numbers.parse(rule, column, text) * (percent ? price / 100 : 1);
  return toCents(/fixed/i.test(verb) ? amount : price + (/add/i.test(verb) ? amount : -amount));
}

function offer(row: Row, head: Row, table: Table, rows: readonly Row[]): Fields {
  // Zero stands for none, in every price but the product's own.
  const amount = (of: Row, field: 'price' | 'salePrice') => table.numbers.amount(of, field) || undefined;
  const ownPrice = row === head ? undefined : amount(row, 'price');
  let price = ownPrice ?? table.numbers.amount(head, 'price');
  let sale = amount(row, 'salePrice') ?? (ownPrice === undefined ? amount(head, 'salePrice') : undefined);

  const rules = rulesFor(row, rows);
  for (const rule of rules)
    [price, sale] = [price && afterRule(price, rule, table), sale && afterRule(sale, rule, table)];
  const isBlocked = rules.some((rule) => rule.all('published').some((flag) => /^n/i.test(flag)));

  const isAtTrackedLevel = /option|variant/i.test(head.get('tracked') ?? 'variant') || row === head;
  const isCounted = isAtTrackedLevel && !/^none$/i.test(head.get('tracked') ?? '');
  return {
    price,
    sale_price: sale,
    ...stockFields(row, table, isCounted),
    ...(isBlocked && { availability: false }),
  };
}

/** The current export and the older Bulk Edit one: a product's row, and below it its variants, pictures and rules. */
export const bigcommerce: Layout = {
  name: 'BigCommerce',
  recognizedBy: [
    'Item|Item Type',
    'Name|Product Name',
    'Price',
    'Inventory Tracking|Is Visible|Options|Product Code/SKU|Product Visible?|Current Stock Level',
  ],
  columns: {
    kind: 'Item|Item Type',
    id: 'ID|Product ID',
    title: 'Name|Product Name',
    sku: 'SKU|Product Code/SKU',
    barcode: 'UPC/EAN|Product UPC/EAN',
    options: 'Options',
    description: 'Description|Product Description',
    brand: 'Brand Name|Brand',
    url: 'Product URL',
    keywords: 'Search Keywords',
    categories: 'Categories|Category',
    details: 'Custom Fields|Product Custom Fields',
    price: 'Price',
    salePrice: 'Sale Price',
    taxClass: 'Tax Class|Product Tax Class',
    tracked: 'Inventory Tracking|Track Inventory',
    stock: 'Current Stock|Current Stock Level',
    published: 'Is Visible|Product Visible?|Allow Purchases?',
    images: 'Internal Image URL (Export)|Image URL (Import)|Product Image URL - #|Product Image File - #',
    variantImages: 'Variant Image URL',
  },
  ignored: /^(retailprice|calculatedprice|productavailability|gpsenabled)$/,
  syntax: {
    hasEntities: true,
    categories: (text) => splitList(text, ';').map((path) => splitList(path, '/')),
  },
  productOf: (row) => row.get('id') ?? row.get('sku') ?? row.get('title'),
  continues: (row) => /^(variant|sku|rule|image|video)$/.test(kindOf(row)),
  build: variantRows({
    isVariant,
    options: optionsOf,
    offer,
    product(head, table, rows) {
      const hasVariants = rows.some(isVariant);
      if (!hasVariants && rows.some((row) => kindOf(row) === 'rule'))
        table.warn('PARTLY_READ', `${head.get('title')} has price rules for options without SKUs`, head.line);
      if (/^\d[\d;]*$/.test(head.get('categories') ?? ''))
        table.warn(
          'PARTLY_READ',
          'BigCommerce exports the ids of categories, which stand in for their names',
          head.line,
        );
      // Stock that is tracked by product is shared by its variants.
      const isShared = hasVariants && /product/i.test(head.get('tracked') ?? '');
      return {
        ...namedFields(detailsOf(head), 'detail', table),
        ...(isShared && stockFields(head, table, true)),
      };
    },
  }),
};
