import { CURRENCY_SIGNS, CURRENCY_WORDS } from './currencies.js';
import { dutch } from './languages/dutch.js';
import { english } from './languages/english.js';
import { french } from './languages/french.js';
import { german } from './languages/german.js';
import { spanish } from './languages/spanish.js';
import { Lexicon, meaning } from './lexicon.js';
import type { Token } from './tokens.js';
import type { PhraseVocabulary } from './vocabulary.js';

export interface Bound {
  readonly side: 'min' | 'max';
  readonly weak: boolean;
}

/** A vocabulary, arranged for look-up. */
export type PhraseLanguage = ReturnType<typeof compile>;

/** What every rule of the grammar reads from. */
export interface TokenizedQuery {
  readonly tokens: readonly Token[];
  readonly language: PhraseLanguage;
}

const UNIT_SYMBOLS = `%, ", ', ”, °, x, ×, k, mm, cm, m, km, mg, g, kg, ml, l, w, kw, v, mah, hz, mb, gb, tb, mp`;

const VOCABULARIES = new Map(Object.entries({ de: german, es: spanish, fr: french, nl: dutch }));
const compiled = new Map<PhraseVocabulary, PhraseLanguage>();

/** A language without a vocabulary gets English, whose symbols and dashes work anywhere. */
export function phraseLanguageOf(locale: string): PhraseLanguage {
  const [code = ''] = locale.toLowerCase().split(/[-_]/, 1);
  const vocabulary = VOCABULARIES.get(code) ?? english;
  const language = compiled.get(vocabulary) ?? compile(vocabulary);
  compiled.set(vocabulary, language);
  return language;
}

function compile(words: PhraseVocabulary) {
  const { atMost, atLeast } = words;
  const anyOf = (...lists: string[]) => new Lexicon(meaning(true, lists.join()));
  return {
    boundsBefore: new Lexicon([
      ...bounds('max', `${atMost.before}, <, <=, ≤`, atMost.weakBefore),
      ...bounds('min', `${atLeast.before}, >, >=, ≥`, atLeast.weakBefore),
    ]),
    boundsAfter: new Lexicon([
      ...bounds('max', atMost.after, atMost.weakAfter),
      ...bounds('min', atLeast.after, `${atLeast.weakAfter}, +`),
    ]),
    openers: new Lexicon([...meaning('between', words.between), ...meaning('from', words.from)]),
    to: anyOf(words.to, '-, --, ~'),
    and: anyOf(words.and),
    conjunctions: anyOf(words.and, words.but),
    roughly: anyOf(words.roughly),
    price: anyOf(words.price),
    leadIns: anyOf(words.leadIns),
    leadOuts: anyOf(words.leadOuts),

    numbers: new Lexicon(words.numbers),
    scales: new Lexicon(Object.entries(words.scales)),
    articles: anyOf(words.articles),
    decimalPoint: anyOf(words.decimalPoint),
    spacesGroupThousands: words.spacesGroupThousands,

    currenciesBefore: new Lexicon(CURRENCY_SIGNS),
    currenciesAfter: new Lexicon([
      ...CURRENCY_SIGNS,
      ...CURRENCY_WORDS,
      ...Object.entries(words.currencies).flatMap(([name, list]) => meaning(name, list)),
      ...meaning('pound', words.pounds),
    ]),
    cents: anyOf(words.cents, '¢'),

    units: anyOf(words.units, UNIT_SYMBOLS),
    qualifiers: anyOf(words.qualifiers),
    continuations: anyOf(words.continuations),
    subjects: new Lexicon([
      ...meaning('measure', words.measures),
      ...meaning('product', words.notMeasures),
      ...meaning('child', words.children),
      ...meaning('adult', words.adults),
      ...meaning('animal', words.animals),
    ]),
    names: anyOf(words.names),
  };
}

function bounds(side: Bound['side'], strong: string, weak: string): [string, Bound][] {
  return [...meaning({ side, weak: false }, strong), ...meaning({ side, weak: true }, weak)];
}
