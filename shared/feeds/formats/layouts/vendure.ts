import { slugOf } from '../../normalize/categories.js';
import { pairsOf, splitList } from '../rows/cell-syntax.js';
import { categoryPaths, namedFields } from '../rows/content.js';
import type { Layout } from '../rows/layout.js';
import { isCounted, priceFields, stockFields } from '../rows/offer.js';
import type { Row } from '../rows/row.js';
import { variantRows } from '../rows/variant-rows.js';

/** A column may come once for each language, as `name:en`. The first is read. */
const inAnyLanguage = (name: string): RegExp => new RegExp(`^${name}([a-z]{2}|(zhhan[st]|ptbr|ptpt))?$`);

const facetsIn = (text: string | undefined) => pairsOf(splitList(text, '|'), ':');
const isCategory = ([name]: readonly string[]): boolean => name?.toLowerCase() === 'category';

function optionsOf(row: Row, head: Row): [string, string][] {
  const names = splitList(head.get('optionName'), '|');
  return splitList(row.get('optionValue'), '|').map((value, index) => [
    names[index] ?? `option${index + 1}`,
    value,
  ]);
}

/** A product's first row is also its first variant. The rows below it have no name. */
export const vendure: Layout = {
  name: 'Vendure',
  recognizedBy: ['sku', 'price', 'optionGroups|optionGroups:en|variantAssets'],
  columns: {
    title: inAnyLanguage('name'),
    slug: inAnyLanguage('slug'),
    description: inAnyLanguage('description'),
    images: 'assets',
    details: inAnyLanguage('facets'),
    optionName: inAnyLanguage('optiongroups'),
    optionValue: inAnyLanguage('optionvalues'),
    sku: 'sku',
    price: 'price',
    taxClass: 'taxCategory',
    stock: 'stockOnHand',
    tracked: 'trackInventory',
    variantImages: 'variantAssets',
    variantDetails: inAnyLanguage('variantfacets'),
  },
  attributeOf: (heading) => /^(?:product|variant):(\w+)$/.exec(heading)?.[1],
  syntax: { images: (text) => splitList(text, '|') },
  productOf: (row) => row.get('slug') ?? slugOf(row.get('title') ?? ''),
  continues: (row) => !row.get('title'),
  build: variantRows({
    options: optionsOf,
    offer: (row, _head, table) => ({
      ...namedFields(facetsIn(row.get('variantDetails')), 'detail', table),
      ...priceFields(row, table),
      // A blank follows the global setting, which by default tracks stock.
      ...stockFields(row, table, isCounted(row, true)),
    }),
    product(head, table) {
      const facets = facetsIn(head.get('details'));
      return {
        ...namedFields(
          facets.filter((facet) => !isCategory(facet)),
          'detail',
          table,
        ),
        category_paths: categoryPaths(
          facets.filter(isCategory).map(([, name]) => name),
          table,
        ),
      };
    },
  }),
};
