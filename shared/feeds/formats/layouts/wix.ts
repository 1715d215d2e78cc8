import { readFlag } from '../../normalize/reserved.js';
import { splitList, zipNumbered } from '../rows/cell-syntax.js';
import { namedFields } from '../rows/content.js';
import type { Fields, Layout, Table } from '../rows/layout.js';
import { discounted, priceFields, stockFields, toCents } from '../rows/offer.js';
import type { Detail, Row } from '../rows/row.js';
import { numberedOptions, variantRows } from '../rows/variant-rows.js';

const MEDIA = 'https://static.wixstatic.com/media/';

const isVariant = (row: Row): boolean => /^variant$/i.test(row.get('kind') ?? '');

/** A colour is written as `#000000:Black` or `rgb(0,0,0):Black`. */
const labelOf = (choice: string): string => choice.replace(/^(#\w{3,8}|rgba?\([^)]{1,40}\)):/i, '');

const optionsOf = (row: Row, head: Row): Detail[] =>
  numberedOptions(row, head).map(([name, choices]) => [name, splitList(choices, ';').map(labelOf)]);

/** In the older catalog a variant adds a surcharge to its product's price, and shares its discount. */
function pricesOf(row: Row, head: Row, table: Table): Fields {
  const { numbers, columns } = table;
  if (columns.has('compareAtPrice')) return priceFields(row.get('price') ? row : head, table);
  const own = row === head ? undefined : numbers.amount(row, 'price');
  const [base, surcharge] = [numbers.amount(head, 'price'), numbers.signed(row, 'surcharge')];
  const price = own ?? (base !== undefined && surcharge ? toCents(base + surcharge) : base);
  const discount = numbers.amount(head, 'discount');
  const isPercent = /^percent$/i.test(head.get('discountMode') ?? '');
  return { price, sale_price: isPercent ? discounted(price, 0, discount) : discounted(price, discount) };
}

/** Pre-orders go on once the stock has run out, up to their limit if there is one. */
function stockWithPreOrders(row: Row, table: Table): Fields {
  if (!readFlag(row.get('backorders') ?? '')) return stockFields(row, table, true);
  const [units, limit] = [table.numbers.units(row), table.numbers.units(row, 'backorderLimit')];
  return units === undefined || limit === undefined ? {} : { inventory: units + limit };
}

/** Both of Wix's catalogs: a product's row, and below it rows for its variants and, in the newer one, its pictures. */
export const wix: Layout = {
  name: 'Wix',
  recognizedBy: ['handleId|handle', 'fieldType', 'name', 'price'],
  columns: {
    id: 'handleId|handle',
    kind: 'fieldType',
    title: 'name',
    description: 'description|plainDescription',
    images: 'productImageUrl|media',
    categories: 'collection|categorySlugs',
    sku: 'sku',
    barcode: 'barcode',
    brand: 'brand',
    price: 'price',
    compareAtPrice: 'strikethroughPrice',
    surcharge: 'surcharge',
    discountMode: 'discountMode',
    discount: 'discountValue',
    visibility: 'visible',
    stock: 'inventory',
    backorders: 'preOrderEnabled',
    backorderLimit: 'preOrderLimit',
    optionName: 'productOptionName#',
    optionValue: 'productOptionDescription#|productOptionChoices#',
    detailName: 'additionalInfoTitle#',
    detailValue: 'additionalInfoDescription#',
  },
  attributeOf: (heading) => (/^ribbon$/i.test(heading) ? heading : undefined),
  syntax: {
    categories: (text) => splitList(text, ';').map((name) => [name]),
    images: (text) => splitList(text, ';').map((file) => (file.includes('/') ? file : `${MEDIA}${file}`)),
  },
  productOf: (row) => row.get('id'),
  build: variantRows({
    isVariant,
    options: optionsOf,
    offer: (row, head, table) => ({ ...pricesOf(row, head, table), ...stockWithPreOrders(row, table) }),
    product(head, table, rows) {
      const sections = zipNumbered(head.numbered('detailName'), head.numbered('detailValue'));
      // Options that are not managed as variants have no rows, and only describe the product.
      const choices = rows.some(isVariant) ? [] : optionsOf(head, head);
      return namedFields([...sections, ...choices], 'detail', table);
    },
  }),
};
