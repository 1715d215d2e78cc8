import type { Amount } from './amounts.js';
import type { TokenizedQuery } from './language.js';
import { currencyOf, type StatedRange } from './ranges.js';

// A wrong filter hides what the shopper asked for, while a missed one only leaves two words in the text.
// So a range that could well be something else is not a price.

const OLDEST_CHILD = 18;
const OLDEST_ADULT = 90;

/** Screens and gold, when written with a `k`. */
const RESOLUTIONS_AND_KARATS = new Set([4, 8, 14, 18, 22, 24]);

const CLAUSE_ENDS = new Set([',', ';', '.', '!', '?', '(', ')']);

/** Whether a range is one of prices, by its wording, its numbers and the words around it. */
export function isPrice(query: TokenizedQuery, range: StatedRange): boolean {
  return opensLikePrice(query, range) && closesLikePrice(query, range);
}

export function opensLikePrice(query: TokenizedQuery, range: StatedRange): boolean {
  if (priceLabelStart(query, range.start) !== undefined) return true;

  const subject = query.language.subjects.readBefore(query.tokens, range.start)?.value;
  const currency = currencyOf(range);
  if (currency === 'pound') return subject !== 'measure' && subject !== 'animal';
  if (currency) return !isShoeSize(query, range);

  if (range.weak || subject === 'measure' || isAge(subject, range)) return false;
  return !amountsOf(range).every((amount) => isYear(amount) || isSpecification(query, amount));
}

function closesLikePrice(query: TokenizedQuery, range: StatedRange): boolean {
  const currency = currencyOf(range);
  // `15-20 pound turkey` is as doubtful as a bare amount.
  if (!currency || (currency === 'pound' && range.weak)) return endsClause(query, range.end);

  const { tokens, language } = query;
  if (language.qualifiers.read(tokens, range.end)) return endsClause(query, range.end);
  const endsBare = amountsOf(range).some(({ end, currency }) => end === range.end && !currency);
  return !endsBare || endsClause(query, range.end) || !language.units.read(tokens, range.end);
}

/** Where `priced` or `price:` starts, if it stands just before a token. */
export function priceLabelStart({ tokens, language }: TokenizedQuery, at: number): number | undefined {
  return language.price.readBefore(tokens, tokens[at - 1]?.key === ':' ? at - 1 : at)?.start;
}

/** No list holds every noun that a number can count, so the words that may follow a price are listed. */
function endsClause({ tokens, language }: TokenizedQuery, at: number): boolean {
  const next = tokens[at];
  if (!next || CLAUSE_ENDS.has(next.key)) return true;
  if (next.attached || language.units.read(tokens, at)?.end === tokens.length) return false;
  // Another measurement starts: `tv under 500 55 inch`.
  if (next.kind === 'digits') return language.units.read(tokens, at + 1) !== undefined;
  return Boolean(language.continuations.read(tokens, at) ?? language.boundsBefore.read(tokens, at));
}

function amountsOf({ min, max }: StatedRange): Amount[] {
  return [min, max].filter((amount) => amount !== undefined);
}

/** `kids under 5` and `women over 50` are ages. `kids under 30` and `women under 50` are budgets. */
function isAge(subject: string | undefined, range: StatedRange): boolean {
  if (subject === 'child') return amountsOf(range).every(({ value }) => value <= OLDEST_CHILD);
  if (subject !== 'adult' || !range.min || range.max) return false;
  return range.min.value >= OLDEST_CHILD && range.min.value <= OLDEST_ADULT;
}

function isYear({ value }: Amount): boolean {
  return Number.isInteger(value) && value > 1900 && value < 2100 && value !== 2000;
}

/** `4k`, `18k`, and color temperatures such as `2700k`. */
function isSpecification({ tokens }: TokenizedQuery, { value, end }: Amount): boolean {
  const thousands = value / 1000;
  return tokens[end - 1]?.key === 'k' && (RESOLUTIONS_AND_KARATS.has(thousands) || thousands >= 1000);
}

/** `EUR 41-42`. */
function isShoeSize({ tokens }: TokenizedQuery, { start, end, min, max }: StatedRange): boolean {
  if (!min || !max || min.value < 16 || max.value > 50 || max.value - min.value > 2) return false;
  return tokens.slice(start, end).some(({ key }) => key === 'eur');
}
