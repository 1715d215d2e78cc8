import { type Amount, readAmount } from './amounts.js';
import type { TokenizedQuery } from './language.js';
import { times } from './numbers.js';
import { isHyphen } from './tokens.js';

/** Tokens that state a range. Whether it is a range of prices is decided afterwards. */
export interface StatedRange {
  readonly start: number;
  readonly end: number;
  readonly min?: Amount | undefined;
  readonly max?: Amount | undefined;
  /** Its wording is as common for sizes, ages and models as for prices: `8-10`, `3 and up`, `max 90`. */
  readonly weak: boolean;
}

export function readRange(query: TokenizedQuery, at: number): StatedRange | undefined {
  return readSpan(query, at) ?? readBoundFirst(query, at) ?? readBoundLast(query, at);
}

export function currencyOf({ min, max }: StatedRange): Amount['currency'] {
  const names = [max?.currency, min?.currency];
  return names.find((name) => name && name !== 'cent') ?? names.find(Boolean);
}

/** `between 10 and 20`, `from 10 to 20`, `10-20`. */
function readSpan(query: TokenizedQuery, start: number): StatedRange | undefined {
  const { tokens, language } = query;
  const opener = language.openers.read(tokens, start);
  if (!opener && isInsideCode(query, start)) return undefined;
  const first = readRoughAmount(query, opener?.end ?? start);
  if (!first) return undefined;

  const to = language.to.read(tokens, first.end);
  const separator = to ?? (opener && language.and.read(tokens, first.end));
  const second = separator && readRoughAmount(query, separator.end);
  if (!second || (!opener && namesProduct(query, start, first, second))) return undefined;

  const scaled = withScaleOf(second, first);
  const ascends = scaled.value <= second.value;
  if (!ascends && !opener && !second.currency) return undefined;
  const [min, max] = ascends ? [scaled, second] : [second, scaled];
  return { start, end: second.end, min, max, weak: opener?.value !== 'between' && !(opener && to) };
}

/** `under 50`, `from $50 and up`. */
function readBoundFirst(query: TokenizedQuery, start: number): StatedRange | undefined {
  const { tokens, language } = query;
  const bound = language.boundsBefore.read(tokens, start);
  if (!bound || language.names.readBefore(tokens, bound.end)) return undefined;

  const labeled = language.price.skip(tokens, bound.end);
  const at = tokens[labeled]?.key === ':' ? labeled + 1 : labeled;
  const amount = readRoughAmount(query, at);
  if (!amount) return undefined;

  const { side } = bound.value;
  const weak = bound.value.weak && labeled === bound.end;
  // `under $40-50` hesitates between two amounts, and the wider range hides less.
  const span = isHyphen(tokens, amount.end) ? readSpan(query, at) : undefined;
  const widest = span?.[side];
  if (widest) return { start, end: span.end, [side]: { ...widest, currency: currencyOf(span) }, weak };

  const echo = language.boundsAfter.read(tokens, amount.end);
  return { start, end: echo?.value.side === side ? echo.end : amount.end, [side]: amount, weak };
}

/** `50 or less`, `$50+`. */
function readBoundLast(query: TokenizedQuery, start: number): StatedRange | undefined {
  const amount = isInsideCode(query, start) ? undefined : readRoughAmount(query, start);
  const bound = amount && query.language.boundsAfter.read(query.tokens, amount.end);
  if (!bound) return undefined;
  // In `size 10 and under $50`, the bound belongs to the amount after it.
  if (!amount.currency && readAmount(query, bound.end)) return undefined;
  // A small number is more likely a count: `games for 2 or more`.
  const weak = bound.value.weak || amount.value < 10;
  return { start, end: bound.end, [bound.value.side]: amount, weak };
}

function readRoughAmount(query: TokenizedQuery, at: number): Amount | undefined {
  return readAmount(query, query.language.roughly.skip(query.tokens, at));
}

/** The low end of `1-2k` is in thousands too. That of `500-2k` is not. */
function withScaleOf({ scale, value }: Amount, low: Amount): Amount {
  if (!scale || low.scale || low.value * scale >= value) return low;
  return { ...low, value: times(low.value, scale) };
}

/** The digits of `ps5`, `3/4` and `wh-1000` start nothing. */
function isInsideCode({ tokens }: TokenizedQuery, at: number): boolean {
  const [previous, token] = [tokens[at - 1], tokens[at]];
  if (!previous || !token?.attached || token.kind === 'mark') return false;
  return previous.kind !== 'mark' || '-/#'.includes(previous.key);
}

/** The first number of `iphone 13 - $500` or `Größe 42 bis 90 €` belongs to the product. */
function namesProduct(
  { tokens, language }: TokenizedQuery,
  start: number,
  first: Amount,
  second: Amount,
): boolean {
  const separator = tokens[first.end];
  if (first.currency || !separator || separator.attached) return false;
  if (separator.key !== '-' && !language.boundsBefore.read(tokens, first.end)) return false;

  const isSize = language.subjects.readBefore(tokens, start)?.value === 'measure';
  if (isSize && second.currency && second.currency !== 'pound') return true;
  return first.value % 5 !== 0 && second.value > first.value * 10;
}
