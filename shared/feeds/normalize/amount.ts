import { isCurrency } from '../../money.js';
import { describeValue, FeedError } from '../errors.js';

export type DecimalSeparator = '.' | ',';

const PLAIN = /^\d+(\.\d+)?$/;
const SCIENTIFIC = /^\d([.,]\d+)?e[+-]?\d{1,2}$/i;
const CURRENCY = String.raw`(?:[A-Z]{0,2}\p{Sc}|([A-Za-z]{3})|kr\.?|zł|Kč|Fr\.)`;
const AMOUNT = new RegExp(
  String.raw`^(?:${CURRENCY}\s*)?([\d.,](?:[\d.,'’\s]*\d)?)(?:[.,]-)?(?:\s*${CURRENCY})?$`,
  'u',
);

/** Thousands, or lakhs and crores. */
const GROUPED = /^\d{1,3}(?:([.,'’\s])\d{2,3}(?:\1\d{2,3})*(?<=\d{3}))$/;

/** One separator before three digits may group thousands or start decimals. */
const UNDECIDED = /^[1-9]\d{0,2}[.,]\d{3}$/;

const MAX_AMOUNT_LENGTH = 64;

function digitsOf(text: string): string | undefined {
  if (text.length > MAX_AMOUNT_LENGTH) return undefined;
  const [, before, digits, after] = AMOUNT.exec(text.trim()) ?? [];
  return [before, after].every((code) => code === undefined || isCurrency(code.toUpperCase()))
    ? digits
    : undefined;
}

function readWith(digits: string, separator: DecimalSeparator): number | undefined {
  const [whole = '', fraction = '0', ...rest] = digits.split(separator);
  if (rest.length > 0 || !/^\d+$/.test(fraction) || !(/^\d*$/.test(whole) || GROUPED.test(whole)))
    return undefined;
  if (/^0\D/.test(whole)) return undefined;
  return Number(`${whole.replace(/\D/g, '')}.${fraction}`);
}

/** The decimal separator of an amount that parses only one way: `,` for `12,50`, and none for `1,234`. */
export function separatorShownBy(text: string): DecimalSeparator | undefined {
  const digits = digitsOf(text);
  if (digits === undefined) return undefined;
  const [asPoint, asComma] = [readWith(digits, '.'), readWith(digits, ',')];
  if ((asPoint === undefined) === (asComma === undefined)) return undefined;
  return asPoint === undefined ? ',' : '.';
}

export function isUndecided(text: string): boolean {
  return UNDECIDED.test(digitsOf(text) ?? '');
}

export function ambiguousAmount(name: string, text: string): FeedError {
  const digits = digitsOf(text) ?? '';
  const candidates = `${digits.replace(/\D/, '')} or ${digits.replace(',', '.')}`;
  const fix = 'Write it without a thousands separator, or set feeds.decimalSeparator.';
  return new FeedError(
    'AMBIGUOUS_VALUE',
    `${name} ${describeValue(text)} is ambiguous: it could be ${candidates}. ${fix}`,
  );
}

/**
 * Reads `34.000000`, `$1,299.00`, `12,50 €` or `75.00 USD`. `separator` settles what can be read both ways;
 * without it a point starts decimals, as in JSON, and a comma is refused.
 */
export function parseAmount(name: string, text: string, separator: DecimalSeparator | undefined): number {
  if (separator !== ',' && PLAIN.test(text)) return Number(text);
  if (SCIENTIFIC.test(text)) return Number(text.replace(',', '.'));
  const digits = digitsOf(text) ?? '?';
  if (!separator && UNDECIDED.test(digits) && digits.includes(',')) throw ambiguousAmount(name, text);
  const [first, second] = separator === ',' ? ([',', '.'] as const) : (['.', ','] as const);
  const amount = readWith(digits, first) ?? readWith(digits, second);
  if (amount !== undefined) return amount;
  throw new FeedError(
    'INVALID_VALUE',
    `${name} must be a number of 0 or more, such as 19.99, but it is ${describeValue(text)}.`,
  );
}
