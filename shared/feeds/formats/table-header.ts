import { parse } from 'csv-parse/sync';
import { describeValue, FeedError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { foldName } from '../names.js';
import type { FeedSettings } from '../settings.js';
import { generic } from './rows/generic.js';
import type { Layout } from './rows/layout.js';
import { shopify } from './rows/shopify.js';
import { woocommerce } from './rows/woocommerce.js';

export interface Header {
  readonly line: number;
  /** How many characters come before it. */
  readonly offset: number;
  readonly delimiter: string;
  readonly columns: readonly string[];
  readonly layout: Layout;
}

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_LINES_ABOVE = 50;

/** Spreadsheets and people put spaces round cells, and inch marks inside them. */
export const CSV_DIALECT = {
  relax_quotes: true,
  relax_column_count: true,
  ltrim: true,
  record_delimiter: '\n',
};

function splitLine(line: string, delimiter: string): string[] {
  try {
    const [cells = []] = parse(line, { ...CSV_DIALECT, delimiter });
    return cells.map((cell) => cell.trim().replace(/^"(.*)"$|^[gc]:/i, '$1'));
  } catch {
    return [];
  }
}

/** The layout's required columns that are missing, each by its first name. */
function missingColumns({ required }: Layout, columns: readonly string[]): string[] {
  const present = new Set(columns.map(foldName));
  return required
    .filter((names) => !names.some((name) => present.has(foldName(name))))
    .map(([name = '']) => name);
}

function unknownFormat(closest: readonly string[]): FeedError {
  const missing = missingColumns(generic, closest);
  const formats = 'JSON Patch operations, a Shopify or WooCommerce CSV, a Google Merchant feed';
  const message =
    missing.length < generic.required.length
      ? `The header ${describeValue(closest.join(', '))} has no ${missing.join(' or ')} column. Add it, or map yours to it with feeds.rename.`
      : `The format is not known. Send ${formats}, or a table with id, title and price columns (feeds.rename maps other names).`;
  return new FeedError('UNKNOWN_FORMAT', message);
}

/** Finds the header below any title lines, and with it the delimiter and the kind of export. */
export function findHeader(head: string, { rename }: FeedSettings): Header | FeedError {
  const renamed = new Map(Object.entries(rename).map(([from, to]) => [foldName(from), to]));
  let closest: string[] = [];
  let offset = 0;
  for (const [index, text] of head.split('\n', MAX_LINES_ABOVE).entries()) {
    for (const delimiter of DELIMITERS.filter((it) => text.includes(it))) {
      const given = splitLine(text, delimiter);
      const layout = [shopify, woocommerce].find((it) => missingColumns(it, given).length === 0) ?? generic;
      const columns = layout === generic ? given.map((name) => renamed.get(foldName(name)) ?? name) : given;
      if (missingColumns(layout, columns).length > 0) {
        if (missingColumns(generic, columns).length < missingColumns(generic, closest).length)
          closest = columns;
      } else if (columns.length > LIMITS.attributes) {
        return new FeedError(
          'LIMIT_EXCEEDED',
          `The header has over ${LIMITS.attributes} columns.`,
          index + 1,
        );
      } else {
        return { line: index + 1, offset, delimiter, columns, layout };
      }
    }
    offset += text.length + 1;
  }
  return unknownFormat(closest);
}
