import { FeedError } from '../../errors.js';
import {
  ambiguousAmount,
  type DecimalSeparator,
  isUndecided,
  parseAmount,
  separatorShownBy,
} from '../../normalize/amount.js';
import type { Row } from './row.js';

/** A leading zero or a long run of digits marks a code, which must stay text. */
const NUMBER = /^-?(0|[1-9]\d{0,10})([.,]\d+)?$/;

/** Parses the numbers of one file. It observes every row first, to infer separators and column types. */
export class NumberParser {
  readonly #configured: DecimalSeparator | undefined;
  readonly #hasSemicolons: boolean;
  readonly #separatorsSeen = new Set<DecimalSeparator | undefined>();
  readonly #textColumns = new Set<string>();

  constructor(configured: DecimalSeparator | undefined, hasSemicolons: boolean) {
    this.#configured = configured;
    this.#hasSemicolons = hasSemicolons;
  }

  observe(row: Row, priceColumns: readonly string[]): void {
    for (const column of priceColumns) this.#separatorsSeen.add(separatorShownBy(row.get(column) ?? ''));
    for (const [column, text] of row.cells) {
      if (this.#textColumns.has(column)) continue;
      if (!NUMBER.test(text) || this.#isAmbiguous(text)) this.#textColumns.add(column);
    }
  }

  /** The amount in the first of these columns that has one. */
  amount(row: Row, ...columns: readonly [string, ...string[]]): number | undefined {
    const column = columns.find((name) => row.get(name) !== undefined) ?? columns[0];
    const text = row.get(column);
    if (text === undefined) return undefined;
    try {
      if (this.#isAmbiguous(text)) throw ambiguousAmount(column, text);
      return parseAmount(column, text, this.#configured);
    } catch (error) {
      throw error instanceof FeedError ? new FeedError(error.code, error.message, row.line) : error;
    }
  }

  /** Shops that oversell export a negative stock, which WooCommerce guards with an apostrophe. */
  units(row: Row, ...columns: readonly [string, ...string[]]): number | undefined {
    return /^'?-\d+$/.test(row.get(...columns) ?? '') ? 0 : this.amount(row, ...columns);
  }

  /** A cell of a shop's own column: a number if the whole column is, else a flag or text. */
  value(column: string, text: string): string | number | boolean {
    if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
    if (this.#textColumns.has(column) || this.#isAmbiguous(text)) return text;
    const size = parseAmount(column, text.replace('-', ''), this.#configured);
    return text.startsWith('-') ? -size : size;
  }

  /** `1,234` is always ambiguous, and `1.234` is in a file that may have decimal commas. */
  #isAmbiguous(text: string): boolean {
    if (this.#configured || !isUndecided(text)) return false;
    return (
      text.includes(',') ||
      this.#separatorsSeen.has(',') ||
      (this.#hasSemicolons && !this.#separatorsSeen.has('.'))
    );
  }
}
