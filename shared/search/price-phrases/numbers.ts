import type { TokenizedQuery } from './language.js';
import type { Match } from './lexicon.js';
import { isHyphen } from './tokens.js';

export interface Numeral extends Match<number> {
  /** The multiplier that it ends in, if any: 1000 for `2k`. */
  readonly scale?: number | undefined;
}

/** `1500`, `1,500`, `1.500`, `1'500` or `1,50,000`, and then up to two decimals after either mark. */
const DIGITS = /^(0|[1-9]\d{0,11}|[1-9]\d{0,2}(?:[.,' ]\d{2,3}){0,2}[.,' ]\d{3})?(?:[.,](\d{1,2}))?$/;

export function readNumber(query: TokenizedQuery, at: number): Numeral | undefined {
  return query.tokens[at]?.kind === 'digits' ? readDigits(query, at) : readWords(query, at);
}

/** Multiplies without leaving binary noise behind: 1.1 × 100 is 110. */
export function times(value: number, factor: number): number {
  return Number((value * factor).toPrecision(15));
}

function readDigits(query: TokenizedQuery, at: number): Numeral | undefined {
  const { tokens, language } = query;
  const digits = tokens.slice(at, at + (isSpacedThousands(query, at) ? 2 : 1));
  const parts = DIGITS.exec(digits.map(({ key }) => key).join(' '));
  if (!parts) return undefined;

  const [, whole = '0', decimals = '0'] = parts;
  const value = Number(`${whole.replace(/\D/g, '')}.${decimals}`);
  const number = withDecimals(query, { value, end: at + digits.length });
  const scale =
    tokens[number.end]?.key === 'k'
      ? { value: 1000, end: number.end + 1 }
      : language.scales.read(tokens, number.end);
  return scale ? { value: times(number.value, scale.value), end: scale.end, scale: scale.value } : number;
}

/** `1 500` and `12 000` are one number, but `iphone 13 500` has two. */
function isSpacedThousands({ tokens, language }: TokenizedQuery, at: number): boolean {
  const [first, second] = [tokens[at]?.key ?? '', tokens[at + 1]?.key ?? ''];
  if (!/^\d{1,3}$/.test(first) || !/^\d{3}\b/.test(second)) return false;
  return second.startsWith('000') || (language.spacesGroupThousands && first.length === 1);
}

/** Each word must fit in the zeros of those before it, so `twenty five` is one number and `ten twenty` two. */
function readWords(query: TokenizedQuery, at: number): Numeral | undefined {
  const { tokens, language } = query;
  let number: Numeral | undefined;
  let finished = 0;
  let group = 0;
  let room = Infinity;
  let largestScale = Infinity;

  for (let next = skipArticle(query, at); ; next = skipJoiner(query, number.end)) {
    const word = language.numbers.read(tokens, next);
    const scale = language.scales.read(tokens, next);
    if (scale && scale.value < largestScale && group < scale.value) {
      group = (group || 1) * scale.value;
      room = scale.value;
      number = { value: finished + group, end: scale.end, scale: scale.value };
      if (scale.value > 100) [finished, group, largestScale] = [number.value, 0, scale.value];
    } else if (word && word.value < room) {
      group += word.value;
      room = roomAfter(word.value);
      number = { value: finished + group, end: word.end };
    } else {
      return number && withDecimals(query, number);
    }
  }
}

function roomAfter(value: number): number {
  if (value < 20) return 0;
  return [1000, 100, 10].find((size) => value % size === 0) ?? 0;
}

function skipArticle({ tokens, language }: TokenizedQuery, at: number): number {
  const next = language.articles.skip(tokens, at);
  return language.scales.read(tokens, next) ? next : at;
}

/** `and` joins `a hundred and fifty`, but parts the ends of `between a hundred and two hundred`. */
function skipJoiner({ tokens, language }: TokenizedQuery, at: number): number {
  if (isHyphen(tokens, at)) return language.and.read(tokens, at + 1) ? at + 3 : at + 1;
  const next = language.and.skip(tokens, at);
  const word = language.numbers.read(tokens, next);
  return word && word.value < 100 && !language.scales.read(tokens, word.end) ? next : at;
}

/** `one point five`, `9 point 99`, `nine point nine five`. */
function withDecimals({ tokens, language }: TokenizedQuery, whole: Numeral): Numeral {
  const point = language.decimalPoint.read(tokens, whole.end);
  if (!point || !Number.isInteger(whole.value)) return whole;

  let decimals = '';
  let end = point.end;
  while (decimals.length < 2) {
    const digits = String(language.numbers.read(tokens, end)?.value ?? tokens[end]?.key);
    if (!/^\d\d?$/.test(digits)) break;
    decimals += digits;
    end++;
  }
  return decimals ? { value: Number(`${whole.value}.${decimals}`), end } : whole;
}
