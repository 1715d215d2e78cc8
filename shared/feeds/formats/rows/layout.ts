import type { Warn } from '../../errors.js';
import { type CatalogRecord, put } from '../../record.js';
import type { FeedSettings } from '../../settings.js';
import type { ColumnNames, Columns } from './columns.js';
import type { NumberParser } from './numbers.js';
import type { Row } from './row.js';

/** Attributes before they are normalized. */
export type Fields = Record<string, unknown>;

export interface ProductValue {
  readonly attributes: Fields;
  readonly variants?: Record<string, { attributes: Fields }>;
  readonly views?: Record<string, ProductValue>;
}

export type Rows = readonly [Row, ...Row[]];

/** How an exporter writes its cells. */
export interface CellSyntax {
  /** The categories of a cell, each as its names from the root down. By default, `A > B | C`. */
  categories?(text: string): string[][];
  /** By default, web addresses with any usual separator. */
  images?(text: string): string[];
  /** Undoes the escapes in a description. */
  description?(text: string): string;
  /** Titles, tags and attributes hold HTML entities. */
  readonly hasEntities?: boolean;
  /** Numbers come as numbers, so text that looks like one stays text. */
  readonly isTyped?: boolean;
}

/** A file whose rows have all been seen once. */
export interface Table {
  readonly layout: Layout;
  readonly columns: Columns;
  readonly numbers: NumberParser;
  /** Every value of the `view` column. */
  readonly views: ReadonlySet<string>;
  /** That of the default channel. */
  readonly currency?: string;
  readonly settings: FeedSettings;
  readonly warn: Warn;
}

/** How one kind of export names its columns, and spreads products over rows. */
export interface Layout extends ColumnNames {
  readonly name: string;
  /** A header is of this layout if it has a name from each of these `|`-separated lists. */
  readonly recognizedBy: readonly string[];
  /** A heading that the exporter never writes, and that shows a shop's own table. */
  readonly ruledOutBy?: string;
  readonly syntax?: CellSyntax;
  /** The rows change products that exist, and cannot make one. */
  readonly isPartial?: boolean;
  /** In a list, the rows about one product or variant are built together. */
  readonly hasRowPerLocation?: boolean;
  /** For a file that supplements another: gives the product that the other made, with what `build` adds to it. */
  supplement?(stored: CatalogRecord, given: CatalogRecord): CatalogRecord;
  /** The id of the product that a row belongs to. */
  productOf(row: Row, settings: FeedSettings): string | undefined;
  /** Whether a row belongs to the product of the row above it. */
  continues?(row: Row): boolean;
  /** Other ids under which rows of this row's product are filed. */
  aliasesOf?(row: Row): string[];
  build(rows: Rows, table: Table): ProductValue;
}

/** Leaves out empty cells, which are normal in a table and need no warning. Of two fields with one name, the last wins. */
export function fieldsFrom(...groups: readonly Fields[]): Fields {
  const fields: Fields = {};
  for (const group of groups) {
    for (const name of Object.keys(group)) {
      const value = group[name];
      if (value !== undefined && !(Array.isArray(value) && value.length === 0)) put(fields, name, value);
    }
  }
  return fields;
}
