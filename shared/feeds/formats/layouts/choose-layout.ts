import { describeValue, FeedError } from '../../errors.js';
import { renamer } from '../../settings.js';
import type { ReadContext } from '../reader.js';
import { Columns } from '../rows/columns.js';
import { FIELDS } from '../rows/fields.js';
import { foldHeading } from '../rows/headings.js';
import type { Layout } from '../rows/layout.js';
import { bigcommerce } from './bigcommerce.js';
import { magento } from './magento.js';
import { medusa } from './medusa.js';
import { googleMerchant, metaCatalog, plain, updateList } from './plain.js';
import { prestashop, prestashopCombinations } from './prestashop.js';
import { shopify, shopifyInventory } from './shopify.js';
import { squarespace } from './squarespace.js';
import { vendure } from './vendure.js';
import { wix } from './wix.js';
import { woocommerce } from './woocommerce.js';

export interface Choice {
  readonly layout: Layout;
  readonly columns: Columns;
}

const EXPORTS = [
  shopify,
  woocommerce,
  magento,
  bigcommerce,
  squarespace,
  wix,
  prestashop,
  prestashopCombinations,
  vendure,
  medusa,
];

/** An export is still told by its own headings when a rename, meant for another file, changes one of them. */
export function recognizer(
  headings: readonly string[],
  { settings }: ReadContext,
): (names: readonly string[]) => boolean {
  const renamed = renamer(settings);
  const present = new Set(
    headings.flatMap((heading) => [heading, renamed(heading) ?? heading]).map(foldHeading),
  );
  return (lists) => lists.every((names) => names.split('|').some((name) => present.has(foldHeading(name))));
}

/** The columns that a plain table lacks. */
export function missingColumns(columns: Columns): string[] {
  const has = { id: columns.has('id', 'sku'), title: columns.has('title'), price: columns.has('price') };
  return Object.entries(has).flatMap(([name, isThere]) => (isThere ? [] : [name]));
}

/** Whether columns can change existing products. A title with no price, stock or status is a table that lacks its price. */
export function isUpdateList(columns: Columns): boolean {
  const uses = columns.all.flatMap(({ field }) => (field ? [FIELDS[field][0]] : []));
  const governs = uses.some((use) => use === 'price' || use === 'stock' || use === 'visibility');
  const describes = !columns.has('title') && uses.some((use) => use !== 'id' && use !== 'grouping');
  return columns.has('id', 'sku', 'variantId') && (governs || describes);
}

export function incompleteTable(columns: Columns): FeedError {
  const missing = missingColumns(columns);
  const header = describeValue(columns.all.map(({ heading }) => heading).join(', '));
  const formats = "JSON Patch operations, a shop system's export, a Google Merchant feed";
  const asDelta = isUpdateList(columns) ? ' To change only these columns, send the file as a delta.' : '';
  const message =
    missing.length < 3
      ? `The header ${header} has no ${missing.join(' or ')} column. Add it, or map yours to it with feeds.rename.${asDelta}`
      : `The format is not known. Send ${formats}, or a table with id, title and price columns (feeds.rename maps other names).`;
  return new FeedError('UNKNOWN_FORMAT', message);
}

/** The layout of a header. Without one, it gives the header's columns as a plain table would read them. */
export function chooseLayout(headings: readonly string[], context: ReadContext): Choice | Columns {
  const has = recognizer(headings, context);
  const written = new Set(headings.map(foldHeading));
  const exported = (context.full ? EXPORTS : [...EXPORTS, shopifyInventory]).find(
    ({ recognizedBy, ruledOutBy }) =>
      has(recognizedBy) && !(ruledOutBy && written.has(foldHeading(ruledOutBy))),
  );
  if (exported) return { layout: exported, columns: new Columns(exported, context, headings) };

  const layout = [metaCatalog, googleMerchant].find(({ recognizedBy }) => has(recognizedBy)) ?? plain;
  const columns = new Columns(layout, context, headings);
  if (missingColumns(columns).length === 0) return { layout, columns };
  const listed = new Columns(updateList, context, headings);
  return !context.full && isUpdateList(listed) ? { layout: updateList, columns: listed } : columns;
}
