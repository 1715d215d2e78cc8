import type { CurrencyName } from './currencies.js';
import type { TokenizedQuery } from './language.js';
import type { Match } from './lexicon.js';
import { type Numeral, readNumber, times } from './numbers.js';

export interface Amount extends Numeral {
  /** Absent from a bare amount. */
  readonly currency?: CurrencyName | undefined;
}

/** A number, with a currency on either side, on both (`$20 CAD`) or on neither. */
export function readAmount(query: TokenizedQuery, at: number): Amount | undefined {
  const { tokens, language } = query;
  const before = language.currenciesBefore.read(tokens, at);
  const number = readNumber(query, before?.end ?? at) ?? readArticle(query, at);
  if (!number) return undefined;

  const cents = language.cents.read(tokens, number.end);
  if (cents) return { value: times(number.value, 0.01), end: cents.end, currency: 'cent' };

  const end = skipNoCents(query, number.end);
  const after = readCurrencyAfter(query, end);
  const amount = { ...number, end: after?.end ?? end, currency: (after ?? before)?.value };
  return amount.currency ? withCents(query, amount) : amount;
}

/** The `a` of `a dollar`. */
function readArticle({ tokens, language }: TokenizedQuery, at: number): Numeral | undefined {
  const article = language.articles.read(tokens, at);
  if (!article || tokens[article.end]?.kind !== 'word') return undefined;
  return language.currenciesAfter.read(tokens, article.end) && { value: 1, end: article.end };
}

/** The dash of `50,-` stands for no cents. */
function skipNoCents({ tokens }: TokenizedQuery, at: number): number {
  const [mark, dash] = [tokens[at], tokens[at + 1]];
  return (mark?.key === ',' || mark?.key === '.') && dash?.key === '-' && dash.attached ? at + 2 : at;
}

function readCurrencyAfter(
  { tokens, language }: TokenizedQuery,
  at: number,
): Match<CurrencyName> | undefined {
  const currency = language.currenciesAfter.read(tokens, at);
  if (!currency) return undefined;
  // In `size 12 $30`, the sign belongs to the next number.
  const next = tokens[currency.end];
  return !tokens[at]?.attached && next?.attached && next.kind === 'digits' ? undefined : currency;
}

/** `2 dollars and 50 cents`, `19€99`. */
function withCents(query: TokenizedQuery, amount: Amount): Amount {
  const { tokens, language } = query;
  const plus = (cents: number, end: number) => ({
    ...amount,
    value: times(amount.value + cents / 100, 1),
    end,
  });

  const next = tokens[amount.end];
  if (next?.attached && /^\d\d$/.test(next.key)) return plus(Number(next.key), amount.end + 1);

  const number = readNumber(query, language.and.skip(tokens, amount.end));
  const cents = number && number.value < 100 && language.cents.read(tokens, number.end);
  return cents ? plus(number.value, cents.end) : amount;
}
