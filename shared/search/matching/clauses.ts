import { isEmpty, type Matches, scale, unite } from '../indexing/matches.js';
import { foldCode } from '../text/fold.js';
import type { Phrase, Synonyms } from '../text/synonyms.js';
import { spellingsOfUnit } from '../text/units.js';
import { isNumber, isSpelled, isUnspaced, wordsOf } from '../text/words.js';
import type { WordFinder } from './word-finder.js';

/** One word of a query, and the documents that have it in some way. */
export interface Clause {
  readonly word: string;
  /** Which of the query's space-separated chunks it is from. */
  readonly chunk: number;
  readonly isRequired: boolean;
  readonly matches: Matches;
}

/** A query expansion: another way to write the words from `start` up to `end`. */
interface Expansion {
  readonly start: number;
  readonly end: number;
  readonly matches: Matches;
  /** Whether those words count only when they stand together, as the `12` and the `v` of `12v` do. */
  readonly binds?: boolean;
}

const SYNONYM_WEIGHT = 0.75;
/** As much as a word in a short title. */
const CODE_WEIGHT = 8;
const MAX_SPLIT_LENGTH = 30;

const anyOf = (finder: WordFinder, phrases: readonly Phrase[]): Matches =>
  unite(
    phrases.map((phrase) => finder.phrase(phrase)),
    'max',
  );

/** `tshirt` finds `T-Shirt`. */
function splitExpansions(words: readonly string[], finder: WordFinder): Expansion[] {
  const { vocabulary, language } = finder;
  const isPart = (part: string) => part !== 's' && !language.stopWords.has(part);
  return words.flatMap((word, start) => {
    if (!isSpelled(word) || word.length > MAX_SPLIT_LENGTH || word.length < 3) return [];
    const splits = Array.from({ length: word.length - 1 }, (_, at) => [
      word.slice(0, at + 1),
      word.slice(at + 1),
    ]);
    const likely = splits.filter(([left = '', right = '']) => {
      return isPart(left) && isPart(right) && vocabulary.terms.find(left) >= 0;
    });
    return [{ start, end: start + 1, matches: anyOf(finder, likely) }];
  });
}

/** `head set` finds `Headset`. */
function joinedExpansions(words: readonly string[], finder: WordFinder): Expansion[] {
  return words.slice(1).flatMap((second, start) => {
    const first = words[start] ?? '';
    const joined = first + second;
    const isNewWord = isSpelled(joined) && finder.language.stem(joined) !== finder.language.stem(first);
    return isNewWord ? [{ start, end: start + 2, matches: finder.word(joined) }] : [];
  });
}

/** `12 volt` finds `12V`, and not a 12-pack of something with a voltage. Characters of unspaced scripts pair up too. */
function boundExpansions(words: readonly string[], finder: WordFinder): Expansion[] {
  return words.slice(1).flatMap((second, start) => {
    const first = words[start] ?? '';
    const units = isNumber(first) ? spellingsOfUnit(second) : undefined;
    const endings = isUnspaced(first) && isUnspaced(second) ? [second] : (units ?? []);
    const phrases = endings.map((ending) => [first, ending]);
    return [{ start, end: start + 2, matches: anyOf(finder, phrases), binds: true }];
  });
}

/** A chunk may be a SKU or a model number. One without punctuation, such as `ps4`, is a single word to the shopper. */
function chunkExpansions(
  chunk: string,
  words: readonly string[],
  start: number,
  finder: WordFinder,
): Expansion[] {
  const end = start + words.length;
  const code = foldCode(chunk);
  if (!/\d/.test(code) && words.length === 1) return [];
  const expansions: Expansion[] = [];
  // A short number beside other words is a size or a count far more often than an id.
  if (!/^\d{0,4}$/.test(code))
    expansions.push({ start, end, matches: finder.code(code, 'whole', CODE_WEIGHT) });
  if (code.length >= 5) expansions.push({ start, end, matches: finder.exactly(code) });
  const isSolid = words.length > 1 && code.length === chunk.length && !words.some(isUnspaced);
  const isMeasure = /\dx\d/.test(code) || (isNumber(code) && spellingsOfUnit(words[1] ?? ''));
  if (isSolid && !isMeasure) expansions.push({ start, end, matches: finder.phrase(words), binds: true });
  return expansions;
}

/** Takes a query's space-separated chunks, and finds each of their words. */
export function clausesOf(chunks: readonly string[], finder: WordFinder, synonyms?: Synonyms): Clause[] {
  const words: string[] = [];
  const chunkOf: number[] = [];
  const candidates: Expansion[] = [];
  for (const [at, chunk] of chunks.entries()) {
    const parts = wordsOf(chunk);
    candidates.push(...chunkExpansions(chunk, parts, words.length, finder));
    words.push(...parts);
    chunkOf.push(...parts.map(() => at));
  }
  for (const expand of [splitExpansions, joinedExpansions, boundExpansions])
    candidates.push(...expand(words, finder));
  for (const { start, end, phrases } of synonyms?.within(words, finder.language) ?? []) {
    candidates.push({ start, end, matches: scale(anyOf(finder, phrases), SYNONYM_WEIGHT) });
  }
  const expansions = candidates.filter(({ matches }) => !isEmpty(matches));

  const clauses = words.map((word, at): Clause => {
    const covering = expansions.filter(({ start, end }) => start <= at && at < end);
    const isBound = covering.some(({ binds }) => binds);
    const followsNumber = isNumber(words[at - 1] ?? '');
    const spellings = isBound ? [] : ((followsNumber ? spellingsOfUnit(word) : undefined) ?? [word]);
    const isFiller = finder.language.stopWords.has(word) || (followsNumber && word === 'x');
    const ways = [...spellings.map((it) => finder.word(it)), ...covering.map(({ matches }) => matches)];
    return { word, chunk: chunkOf[at] ?? 0, isRequired: isBound || !isFiller, matches: unite(ways, 'max') };
  });
  return clauses.some(({ isRequired }) => isRequired)
    ? clauses
    : clauses.map((it) => ({ ...it, isRequired: true }));
}
