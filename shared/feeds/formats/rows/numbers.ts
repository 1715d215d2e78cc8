import { describeValue, FeedError } from '../../errors.js';
import { spacedWords } from '../../names.js';
import {
  ambiguousAmount,
  type DecimalSeparator,
  isUndecided,
  parseAmount,
  parseUnits,
  separatorShownBy,
  splitAmount,
} from '../../normalize/amount.js';
import {
  type CurrencyMark,
  decimalsOf,
  hasDecimalPoint,
  readCurrencyMark,
} from '../../normalize/currency-marks.js';
import { readFlag } from '../../normalize/reserved.js';
import type { Scalar } from '../../record.js';
import type { Column, Columns } from './columns.js';
import { AMOUNT_FIELDS, type Field } from './fields.js';
import { isBlank, type Row } from './row.js';

/** A leading zero or a long run of digits marks a code, which must stay text. */
const NUMBER = /^-?(?:0|[1-9]\d{0,10})(?:[.,](\d{1,20}))?$/;

const CODE =
  / (isbn|issn|ean|upc|gtin|mpn|asin|sku|barcode|code|ref|reference|model|part|zip|postcode|phone|version|firmware|release|revision|edition|chapter|section)( no| nr| number)? $/;
const MEASURE = / (weight|length|width|height|depth|volume|price|cost|rating|kg|g|lbs?|oz|cm|mm|m|in|l|ml) /;
const ALWAYS_TEXT = /^ (brand|colou?r|size|slug) $/;

const SEPARATORS = [',', '.'] as const;

export const looksLikeCode = (name: string): boolean => CODE.test(spacedWords(name));

/** What the cells of a shop's own column have shown so far. */
interface ColumnShape {
  isText: boolean;
  /** Codes and names are text even where a workbook holds a number. */
  readonly isNeverNumber: boolean;
  readonly isMeasure: boolean;
  decimals?: number;
  hasMixedDecimals?: boolean;
  hasTrailingZero?: boolean;
}

const atLine = (error: unknown, { line }: Row): unknown =>
  error instanceof FeedError ? new FeedError(error.code, error.message, line) : error;

/** Parses the numbers of one file. It observes every row first, to infer separators and column types. */
export class NumberParser {
  readonly #columns: Columns;
  readonly #configured: DecimalSeparator | undefined;
  readonly #hasSemicolons: boolean;
  readonly #separatorsSeen = new Set<DecimalSeparator | undefined>();
  readonly #shapes: ColumnShape[] = [];

  constructor(columns: Columns, configured: DecimalSeparator | undefined, hasSemicolons: boolean) {
    this.#columns = columns;
    this.#configured = configured;
    this.#hasSemicolons = hasSemicolons;
  }

  observe({ data: { cells } }: Row): void {
    for (const column of this.#columns.all) {
      const cell = cells[column.index];
      if (isBlank(cell)) continue;
      column.isFilled = true;
      if (typeof cell !== 'string') continue;
      if (column.field && AMOUNT_FIELDS.includes(column.field))
        this.#separatorsSeen.add(separatorShownBy(splitAmount(cell)?.digits ?? ''));
      this.#observeShape(this.#shapeOf(column), cell);
    }
  }

  /** The currency of an amount: by its own cell, or else by its heading. */
  markOf(row: Row, column: Column | undefined): CurrencyMark | undefined {
    const value = row.valueAt(column);
    const written = typeof value === 'string' ? splitAmount(value)?.currency : undefined;
    return (
      written ?? (value !== undefined && column?.currency ? readCurrencyMark(column.currency) : undefined)
    );
  }

  amount(row: Row, field: Field): number | undefined {
    return this.amountAt(row, row.columnOf(field));
  }

  amountAt(row: Row, column: Column | undefined): number | undefined {
    const value = row.valueAt(column);
    if (!column || value === undefined) return undefined;
    return typeof value === 'number' ? value : this.parse(row, column, String(value));
  }

  /** An amount that may be below zero, such as a surcharge. */
  signed(row: Row, field: Field): number | undefined {
    const [column, text] = [row.columnOf(field), row.get(field)];
    return column && text?.startsWith('-')
      ? -this.parse(row, column, text.slice(1))
      : this.amount(row, field);
  }

  /** Reads a cell, or a part of one, as an amount. */
  parse(row: Row, column: Column, text: string): number {
    try {
      const { digits = '', currency: written } = splitAmount(text) ?? {};
      if (!isUndecided(digits)) return parseAmount(column.heading, text, this.#configured);
      const stated = readCurrencyMark(column.currency ?? row.get('currency') ?? '');
      const currency = written?.code
        ? written
        : (stated ?? written ?? this.markOf(row, row.columnOf('price')));
      const separator = this.#configured ?? this.#separatorOf(digits, currency);
      if (!separator) throw ambiguousAmount(column.heading, text);
      return parseAmount(column.heading, text, separator, currency);
    } catch (error) {
      throw atLine(error, row);
    }
  }

  /** The stock, or undefined for no limit. Shops that oversell export a negative one. */
  units(row: Row, field: Field = 'stock'): number | undefined {
    const column = row.columnOf(field);
    const value = row.valueAt(column);
    if (!column || value === undefined) return undefined;
    if (typeof value === 'number') return Math.max(0, value);
    const text = String(value);
    if (/^-\d[\d.,]*$/.test(text)) return 0;
    if (!/^[\d.,]/.test(text)) {
      const isInStock = /^(unlimited|infinite|∞)$/i.test(text) || readFlag(text);
      if (isInStock !== undefined) return isInStock ? undefined : 0;
      const expected = 'a whole number, or a word such as "in stock"';
      throw new FeedError(
        'INVALID_VALUE',
        `${column.heading} must be ${expected}, but it is ${describeValue(text)}.`,
        row.line,
      );
    }
    const separator = this.#configured ?? SEPARATORS.find((it) => this.#separatorsSeen.has(it));
    try {
      if (!separator && this.#hasSemicolons && /^\d{1,3}[.,]000$/.test(text))
        throw ambiguousAmount(column.heading, text);
      return parseUnits(column.heading, text, separator);
    } catch (error) {
      throw atLine(error, row);
    }
  }

  /** A cell of a shop's own column: a number if the whole column is, else a flag or text. */
  value(column: Column, cell: Scalar): Scalar {
    const { isText, isNeverNumber, isMeasure, hasMixedDecimals, hasTrailingZero } = this.#shapeOf(column);
    if (typeof cell !== 'string')
      return typeof cell === 'number' && (isNeverNumber || isText) ? String(cell) : cell;
    if (isNeverNumber) return cell;
    if (/^(true|false)$/i.test(cell)) return cell.toLowerCase() === 'true';
    // Beside 2.9, 2.10 is a code: a column of amounts is written with a fixed number of decimals, or the fewest.
    const isCodes = hasMixedDecimals && hasTrailingZero && !isMeasure;
    if (isText || isCodes || !NUMBER.test(cell) || this.#isAmbiguous(cell)) return cell;
    const size = parseAmount(column.heading, cell.replace('-', ''), this.#configured);
    return cell.startsWith('-') ? -size : size;
  }

  #shapeOf({ index, name }: Column): ColumnShape {
    this.#shapes[index] ??= {
      isText: false,
      isNeverNumber: looksLikeCode(name) || ALWAYS_TEXT.test(spacedWords(name)),
      isMeasure: MEASURE.test(spacedWords(name)),
    };
    return this.#shapes[index];
  }

  #observeShape(shape: ColumnShape, text: string): void {
    if (shape.isText) return;
    const [whole, fraction] = NUMBER.exec(text) ?? [];
    shape.isText = whole === undefined || this.#isAmbiguous(text);
    if (fraction === undefined) return;
    shape.decimals ??= fraction.length;
    shape.hasMixedDecimals ||= shape.decimals !== fraction.length;
    shape.hasTrailingZero ||= /[1-9]0$/.test(fraction);
  }

  /** The decimal separator for digits such as `1.299`, or undefined if neither the currency nor the file settles it. */
  #separatorOf(digits: string, currency: CurrencyMark | undefined): DecimalSeparator | undefined {
    const decimals = currency && decimalsOf(currency);
    if (decimals === 0) return '.';
    const [shown, another] = SEPARATORS.filter((it) => this.#separatorsSeen.has(it));
    // Beside `12,50 €`, the point in `1.299 €` can only group thousands.
    if (currency && decimals !== 3 && shown && !another && !digits.includes(shown)) return shown;
    // Without such a hint, three decimals are as odd in euros as thousands are usual.
    const mayGroup = currency && decimals === 2 && !hasDecimalPoint(currency) && !shown;
    return mayGroup || this.#isAmbiguous(digits) ? undefined : '.';
  }

  /** Without a currency, `1,234` is always ambiguous, and `1.234` is in a file that may have decimal commas. */
  #isAmbiguous(digits: string): boolean {
    if (this.#configured || !isUndecided(digits)) return false;
    return (
      digits.includes(',') ||
      this.#separatorsSeen.has(',') ||
      (this.#hasSemicolons && !this.#separatorsSeen.has('.'))
    );
  }
}
