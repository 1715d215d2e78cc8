import type { Queries } from '../tables.js';
import type { Definition, TableShape } from './table-shape.js';

/** An integer past 2^53 is a string, which both databases read back as the integer. */
export type Cell = string | number | Buffer | null;

/** Reads and makes whole tables, knowing nothing of them but what the database says. */
export interface Copier {
  readonly engine: 'sqlite' | 'postgres';
  /** Runs `work` on the store as it is at one moment, and holds up no writer. */
  snapshot<T>(work: (db: Queries) => Promise<T>): Promise<T>;
  tableNames(db: Queries): Promise<string[]>;
  describe(db: Queries, table: string): Promise<TableShape>;
  /** Within a snapshot, every row, with its cells in the order of the shape's columns. */
  rows(db: Queries, shape: TableShape): AsyncIterable<Cell[]>;
  /** How to make a table that the other database described. */
  translate(shape: TableShape): Definition;
  /** Prepares a transaction for loading tables, at whatever pace the rows arrive. */
  beginLoad(db: Queries): Promise<unknown>;
  /** Brings whatever the database derives from a table's rows up to date. */
  finishTable?(db: Queries, shape: TableShape): Promise<void>;
}
