import { describeValue, FeedError } from '../errors.js';
import { type CurrencyMark, decimalsOf, readCurrencyMark } from './currency-marks.js';

export type DecimalSeparator = '.' | ',';

/** An amount as it is written: its digits with their separators, and its currency. */
export interface WrittenAmount {
  readonly digits: string;
  readonly currency?: CurrencyMark;
}

const PLAIN = /^\d+(\.\d+)?$/;
const SCIENTIFIC = /^\d([.,]\d+)?e[+-]?\d{1,2}$/i;
const AMOUNT =
  /^([\p{L}/]{1,6}\.|[\p{L}\p{M}\p{Sc}/]{1,6})?\s*([\d.,](?:[\d.,'’\s]*\d)?)(?:[.,]-)?\s*([\p{L}\p{M}\p{Sc}]{1,6}\.?)?$/u;

/** Thousands, or lakhs and crores. */
const GROUPED = /^\d{1,3}(?:([.,'’\s])\d{2,3}(?:\1\d{2,3})*(?<=\d{3}))$/;

/** One separator before three digits may group thousands or start decimals. */
const UNDECIDED = /^[1-9]\d{0,2}[.,]\d{3}$/;

const MAX_AMOUNT_LENGTH = 64;

export function splitAmount(text: string): WrittenAmount | undefined {
  if (text.length > MAX_AMOUNT_LENGTH) return undefined;
  if (PLAIN.test(text)) return { digits: text };
  const [, before, digits, after] = AMOUNT.exec(text.trim()) ?? [];
  const marks = [before, after].filter((mark) => mark !== undefined).map(readCurrencyMark);
  if (digits === undefined || marks.includes(undefined)) return undefined;
  return { digits, currency: marks.find((mark) => mark?.code) ?? marks[0] };
}

function readWith(digits: string, separator: DecimalSeparator): number | undefined {
  const [whole = '', fraction = '0', ...rest] = digits.split(separator);
  if (rest.length > 0 || !/^\d+$/.test(fraction) || !(/^\d*$/.test(whole) || GROUPED.test(whole)))
    return undefined;
  if (/^0\D/.test(whole)) return undefined;
  return Number(`${whole.replace(/\D/g, '')}.${fraction}`);
}

/** The decimal separator of digits that parse only one way: `,` for `12,50`, and none for `1,234`. */
export function separatorShownBy(digits: string): DecimalSeparator | undefined {
  if (!/[.,]/.test(digits)) return undefined;
  const [asPoint, asComma] = [readWith(digits, '.'), readWith(digits, ',')];
  if ((asPoint === undefined) === (asComma === undefined)) return undefined;
  return asPoint === undefined ? ',' : '.';
}

export const isUndecided = (digits: string): boolean => UNDECIDED.test(digits);

const withoutGrouping = (digits: string): number => Number(digits.replace(/\D/g, ''));

export function ambiguousAmount(name: string, text: string): FeedError {
  const digits = splitAmount(text)?.digits ?? '';
  const candidates = `${withoutGrouping(digits)} or ${digits.replace(',', '.')}`;
  const fix = 'Write it without a thousands separator, or set feeds.decimalSeparator.';
  return new FeedError(
    'AMBIGUOUS_VALUE',
    `${name} ${describeValue(text)} is ambiguous: it could be ${candidates}. ${fix}`,
  );
}

/**
 * Reads `34.000000`, `$1,299.00`, `12,50 €` or `150.000 VND`. What can be read both ways is settled by a
 * currency without decimals, and then by `separator`. Failing those, a point starts decimals, as in JSON,
 * and a comma is refused. `currency` is for a text that names none.
 */
export function parseAmount(
  name: string,
  text: string,
  separator: DecimalSeparator | undefined,
  currency?: CurrencyMark,
): number {
  if (separator !== ',' && PLAIN.test(text) && !(currency && isUndecided(text))) return Number(text);
  if (SCIENTIFIC.test(text)) return Number(text.replace(',', '.'));
  const { digits = '?', currency: written } = splitAmount(text) ?? {};
  if (isUndecided(digits)) {
    const mark = written?.code ? written : (currency ?? written);
    if (mark && decimalsOf(mark) === 0) return withoutGrouping(digits);
    if (!separator && digits.includes(',')) throw ambiguousAmount(name, text);
  }
  const [first, second] = separator === ',' ? ([',', '.'] as const) : (['.', ','] as const);
  const amount = readWith(digits, first) ?? readWith(digits, second);
  if (amount !== undefined) return amount;
  throw new FeedError(
    'INVALID_VALUE',
    `${name} must be a number of 0 or more, such as 19.99, but it is ${describeValue(text)}.`,
  );
}

/** Stock is whole, so `1,500` groups thousands. Only in `5.000` may the separator start decimals. */
export function parseUnits(name: string, text: string, separator: DecimalSeparator | undefined): number {
  const mayBeDecimals = text.endsWith(`${separator ?? '.'}000`);
  return isUndecided(text) && !mayBeDecimals ? withoutGrouping(text) : parseAmount(name, text, separator);
}
