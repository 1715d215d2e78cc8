import { isEmpty, type Matches, NO_MATCHES, scale, unite } from '../indexing/matches.js';
import { foldCode } from '../text/fold.js';
import {
  asFraction,
  dimensionAt,
  dimensionTerm,
  otherNamesOfNumber,
  valueOfNumber,
} from '../text/numbers.js';
import { sizesIn } from '../text/sizes.js';
import type { Phrase, Synonyms } from '../text/synonyms.js';
import { spellingsOfUnit } from '../text/units.js';
import { isNumber, isSpelled, isUnspaced } from '../text/words.js';
import { matchCompounds } from './compounds.js';
import type { WordFinder } from './word-finder.js';

/** A query expansion: another way to write the words from `start` up to `end`. */
export interface Expansion {
  readonly start: number;
  readonly end: number;
  readonly matches: Matches;
  /** Whether those words count only when they stand together, as the `12` and the `v` of `12v` do. */
  readonly binds?: boolean;
  /** Whether it binds even when nothing matches it. */
  readonly isStrict?: boolean;
  /** Other words for the kind of thing that those words name. */
  readonly heads?: readonly string[];
}

const SYNONYM_WEIGHT = 0.75;
/** As much as a word in a short title. */
const CODE_WEIGHT = 8;
const MAX_SPLIT_LENGTH = 30;
/** Words whose kinds go by letter, with or without a hyphen. */
const LETTERED = new Set(['usb', 'type', 'vitamin', 'class']);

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
    const found = likely.filter((parts) => !isEmpty(finder.phrase(parts)));
    return [
      { start, end: start + 1, matches: anyOf(finder, found), heads: found.flatMap((it) => it.slice(1)) },
    ];
  });
}

/** `head set` finds `Headset`. */
function joinedExpansions(words: readonly string[], finder: WordFinder): Expansion[] {
  return words.slice(1).flatMap((second, start) => {
    const first = words[start] ?? '';
    const joined = first + second;
    const isNewWord = isSpelled(joined) && finder.language.stem(joined) !== finder.language.stem(first);
    return isNewWord ? [{ start, end: start + 2, matches: finder.word(joined), heads: [joined] }] : [];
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

/** Other ways to write the words from `start` up to `end`, with the unit that follows them if there is one. */
function measureExpansion(
  words: readonly string[],
  start: number,
  end: number,
  ways: readonly Phrase[],
  finder: WordFinder,
): Expansion {
  const units = spellingsOfUnit(words[end] ?? '');
  const measures = units
    ? anyOf(
        finder,
        ways.flatMap((way) => units.map((unit) => [...way, unit])),
      )
    : NO_MATCHES;
  return isEmpty(measures)
    ? { start, end, matches: anyOf(finder, ways) }
    : { start, end: end + 1, matches: measures };
}

/** `1 1/2` finds `1.5`, and the reverse. */
function fractionExpansions(words: readonly string[], finder: WordFinder): Expansion[] {
  return words.flatMap((word, start) => {
    const value = valueOfNumber(word);
    if (value === undefined) return [];
    const next = words[start + 1] ?? '';
    const mixed = next.includes('/') ? valueOfNumber(`${word}-${next}`) : undefined;
    if (mixed !== undefined)
      return {
        ...measureExpansion(words, start, start + 2, [[String(mixed)], [word, next]], finder),
        binds: true,
      };
    const fraction = value > 1 ? asFraction(value) : undefined;
    return fraction ? measureExpansion(words, start, start + 1, [fraction], finder) : [];
  });
}

/** `one handle` finds `1-Handle`. It counts only beside its neighbour, since many texts have a stray `1`. */
function numberWordExpansions(words: readonly string[], finder: WordFinder): Expansion[] {
  return words.flatMap((word, start) => {
    const [previous, next] = [words[start - 1], words[start + 1]];
    const phrases = otherNamesOfNumber(word, finder.language.code).flatMap((name) => {
      if (next === undefined) return previous === undefined ? [] : [[previous, name]];
      return (spellingsOfUnit(next) ?? [next]).map((it) => [name, it]);
    });
    const end = next !== undefined && spellingsOfUnit(next) ? start + 2 : start + 1;
    return phrases.length === 0 ? [] : { start, end, matches: anyOf(finder, phrases) };
  });
}

function compoundExpansions(words: readonly string[], finder: WordFinder): Expansion[] {
  return words.map((word, start) => ({ start, end: start + 1, ...matchCompounds(word, finder) }));
}

/** The `x` of `5x8` stands for the whole dimension, so it finds `5 ft. x 8 ft.` and not `8 x 10, 5 lb`. */
function dimensionExpansions(words: readonly string[], finder: WordFinder): Expansion[] {
  return words.flatMap((_, start) => {
    const dimension = dimensionAt(words, start);
    if (!dimension) return [];
    const [first, second] = dimension;
    const turned = scale(finder.exactly(dimensionTerm(second, first)), SYNONYM_WEIGHT);
    const matches = unite([finder.exactly(dimensionTerm(first, second)), turned], 'max');
    return [{ start, end: start + 1, matches, binds: true, isStrict: true }];
  });
}

/** `extra large` finds the size `XL`. Outside the attribute `size`, a lone `m` or `l` is seldom one. */
function sizeExpansions(words: readonly string[], finder: WordFinder): Expansion[] {
  return sizesIn(words).map(({ start, end, term, names }) => {
    const inText = term.length > '#m'.length ? anyOf(finder, names) : NO_MATCHES;
    return { start, end, matches: unite([finder.exactly(term), inText], 'max'), binds: end > start + 1 };
  });
}

/** A letter that belongs to the word beside it: `usb-c`, `type c`, `v-neck`. It is not the `C` of another name. */
function letterExpansions(
  words: readonly string[],
  chunkOf: readonly number[],
  finder: WordFinder,
): Expansion[] {
  return words.slice(1).flatMap((second, start) => {
    const first = words[start] ?? '';
    const hasLetter = (first.length === 1) !== (second.length === 1) && isSpelled(first + second);
    const isLabel = LETTERED.has(first) && second.length === 1;
    if (!hasLetter || (chunkOf[start] !== chunkOf[start + 1] && !isLabel)) return [];
    const spelledOut = isLabel ? [[first, 'type', second]] : [];
    return [{ start, end: start + 2, matches: anyOf(finder, [[first, second], ...spelledOut]), binds: true }];
  });
}

function synonymExpansions(words: readonly string[], finder: WordFinder, synonyms?: Synonyms): Expansion[] {
  const headAt = finder.language.hasHeadLast ? -1 : 0;
  return (synonyms?.within(words, finder.language) ?? []).map(({ start, end, phrases }) => ({
    start,
    end,
    matches: scale(anyOf(finder, phrases), SYNONYM_WEIGHT),
    heads: phrases.flatMap((phrase) => phrase.at(headAt) ?? []),
  }));
}

/** A query's space-separated chunks, its words, and for each word the index of its chunk. */
export interface Tokens {
  readonly chunks: readonly string[];
  readonly words: readonly string[];
  readonly chunkOf: readonly number[];
}

export function expansionsOf(
  { chunks, words, chunkOf }: Tokens,
  finder: WordFinder,
  synonyms?: Synonyms,
): Expansion[] {
  const found: Expansion[] = [];
  for (const [at, chunk] of chunks.entries()) {
    const parts = words.filter((_, index) => chunkOf[index] === at);
    found.push(...chunkExpansions(chunk, parts, chunkOf.indexOf(at), finder));
  }
  const kinds = [splitExpansions, sizeExpansions];
  if (words.length > 1) kinds.push(joinedExpansions, boundExpansions, numberWordExpansions);
  if (words.some(isNumber)) kinds.push(fractionExpansions, dimensionExpansions);
  if (finder.language.joinsCompounds) kinds.push(compoundExpansions);
  for (const expand of kinds) found.push(...expand(words, finder));
  if (words.some(({ length }) => length === 1)) found.push(...letterExpansions(words, chunkOf, finder));
  found.push(...synonymExpansions(words, finder, synonyms));
  return found.filter(({ matches, isStrict }) => isStrict || !isEmpty(matches));
}
