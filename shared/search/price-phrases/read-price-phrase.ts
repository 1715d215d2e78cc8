import { currencyCode } from './currencies.js';
import { isPrice, opensLikePrice, priceLabelStart } from './evidence.js';
import { phraseLanguageOf, type TokenizedQuery } from './language.js';
import { currencyOf, readRange, type StatedRange } from './ranges.js';
import { tokenize } from './tokens.js';

export interface PricePhraseOptions {
  readonly locale: string;
  /** Leaves `under 50` as text. Off by default. */
  readonly requireCurrency?: boolean;
  /** Off, `20 pounds` is a weight. On by default. */
  readonly poundsAreMoney?: boolean;
}

export interface PricePhrase {
  /** The query without the phrase, as the shopper spelled it. It may be empty. */
  text: string;
  minPrice?: number;
  maxPrice?: number;
  /** An ISO 4217 code, when the phrase names a currency. */
  currency?: string;
}

const SEPARATORS = new Set([',', ';', ':', '-', '.', '!', '?']);

/** Finds the price range in a query, such as `jeans under $50`. Of several, one that names a currency wins. */
export function readPricePhrase(text: string, options: PricePhraseOptions): PricePhrase | undefined {
  const { locale, requireCurrency = false, poundsAreMoney = true } = options;
  const query = { tokens: tokenize(text), language: phraseLanguageOf(locale) };
  const prices = findPrices(query, (range) => poundsAreMoney || currencyOf(range) !== 'pound');
  const range = prices.find(currencyOf) ?? (requireCurrency ? undefined : prices[0]);
  if (!range) return undefined;

  const name = currencyOf(range);
  const currency = name && currencyCode(name, locale);
  return {
    text: textWithout(text, query, range),
    ...(range.min && { minPrice: range.min.value }),
    ...(range.max && { maxPrice: range.max.value }),
    ...(currency && { currency }),
  };
}

function findPrices(query: TokenizedQuery, isAllowed: (range: StatedRange) => boolean): StatedRange[] {
  const prices: StatedRange[] = [];
  let at = 0;
  while (at < query.tokens.length) {
    const first = readRange(query, at);
    const range = first && isAllowed(first) ? withOtherEnd(query, first, isAllowed) : first;
    if (range && isAllowed(range) && isPrice(query, range)) prices.push(range);
    // A refused range is passed over whole: `Größe 38 bis 42` does not hold the price `bis 42`.
    at = range?.end ?? at + 1;
  }
  return prices;
}

/** Joins two bounds in a row, as in `over 20 but under 50`, so that they are judged as one. */
function withOtherEnd(
  query: TokenizedQuery,
  first: StatedRange,
  isAllowed: (range: StatedRange) => boolean,
): StatedRange {
  const { tokens, language } = query;
  const afterComma = tokens[first.end]?.key === ',' ? first.end + 1 : first.end;
  const second = readRange(query, language.conjunctions.skip(tokens, afterComma));
  if (!second || (first.min && second.min) || (first.max && second.max)) return first;

  const { min, max } = { ...first, ...second };
  if (!min || !max || min.value > max.value) return first;
  if (!opensLikePrice(query, { ...first, weak: false })) return first;

  const both = { start: first.start, end: second.end, min, max, weak: first.weak || second.weak };
  // `over 20 and under 50 inches` shares its unit. `under 200 over 40 inches` is a price and then a size.
  const sharesUnit = first.min !== undefined && !currencyOf(first);
  return sharesUnit || (isAllowed(second) && isPrice(query, second)) ? both : first;
}

/** Cuts out the range, with the words and punctuation that only served it. */
function textWithout(text: string, query: TokenizedQuery, range: StatedRange): string {
  const { tokens, language } = query;
  const keyAt = (at: number) => tokens[at]?.key ?? '';
  let start = priceLabelStart(query, range.start) ?? range.start;
  let end = language.leadOuts.skip(tokens, range.end);

  start = language.roughly.readBefore(tokens, start)?.start ?? start;
  start = language.leadIns.readBefore(tokens, start)?.start ?? start;
  if (keyAt(start - 1) === '(' && keyAt(end) === ')') [start, end] = [start - 1, end + 1];
  if (SEPARATORS.has(keyAt(start - 1))) start--;
  while (SEPARATORS.has(keyAt(end)) && (tokens[end]?.attached || start === 0)) end++;

  const before = text.slice(0, tokens[start]?.start).trim();
  const after = text.slice(tokens[end - 1]?.end).trim();
  return `${before} ${after}`.trim();
}
