import { parse } from 'csv-parse/sync';
import type { FeedError } from '../errors.js';
import { type Choice, chooseLayout, incompleteTable, missingColumns } from './layouts/choose-layout.js';
import { plain } from './layouts/plain.js';
import type { ReadContext } from './reader.js';
import { Columns } from './rows/columns.js';

export interface Header extends Choice {
  readonly line: number;
  /** How many characters come before it. */
  readonly offset: number;
  readonly delimiter: string;
}

const DELIMITERS = [',', ';', '\t', '|'];
export const MAX_LINES_ABOVE = 50;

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
    return cells;
  } catch {
    return [];
  }
}

/** Tries one row after another as the header, and remembers the one that came closest. */
export class HeaderSearch {
  readonly #context: ReadContext;
  #closest: Columns;

  constructor(context: ReadContext) {
    this.#context = context;
    this.#closest = new Columns(plain, context);
  }

  try(cells: readonly string[]): Choice | undefined {
    const headings = cells.map((cell) => cell.trim().replace(/^"(.*)"$|^[gc]:/i, '$1'));
    const found = chooseLayout(headings, this.#context);
    if (!(found instanceof Columns)) return found;
    const missing = missingColumns(found).length;
    // A product's row may hold one heading by chance, as Shopify's option `Title` does.
    const isProduct = missing > 1 && headings.some((cell) => /^\d[\d.,]*$/.test(cell));
    if (!isProduct && missing < missingColumns(this.#closest).length) this.#closest = found;
    return undefined;
  }

  failure(): FeedError {
    return incompleteTable(this.#closest);
  }
}

/** Finds the header below any title lines, and with it the delimiter and the kind of export. */
export function findHeader(head: string, context: ReadContext): Header | FeedError {
  const search = new HeaderSearch(context);
  let offset = 0;
  for (const [index, text] of head.split('\n', MAX_LINES_ABOVE).entries()) {
    const candidates = DELIMITERS.filter((it) => text.includes(it)).map((delimiter) => ({
      delimiter,
      cells: splitLine(text, delimiter),
    }));
    for (const { delimiter, cells } of candidates.sort((a, b) => b.cells.length - a.cells.length)) {
      const choice = search.try(cells);
      if (choice) return { ...choice, line: index + 1, offset, delimiter };
    }
    offset += text.length + 1;
  }
  return search.failure();
}
