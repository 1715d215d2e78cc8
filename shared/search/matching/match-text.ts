import type { IndexView } from '../indexing/index-view.js';
import {
  copyOf,
  isEmpty,
  type Matches,
  NO_MATCHES,
  pick,
  scale,
  unite,
  weightsAt,
  within,
  without,
} from '../indexing/matches.js';
import { withScratch } from '../storage/scratch.js';
import { foldCode } from '../text/fold.js';
import { languageOf } from '../text/language.js';
import type { Synonyms } from '../text/synonyms.js';
import { isSpelled } from '../text/words.js';
import { clausesOf } from './clauses.js';
import { hasFirmThings, headNounOf } from './head-noun.js';
import { bestOf, rerank } from './rerank.js';
import { matchAllWords, matchSomeWords, type ParsedQuery } from './scoring.js';
import { type Correction, correctSpelling, type SpellcorrectMode } from './spelling.js';
import { WordFinder } from './word-finder.js';

export interface TextOptions {
  readonly locale: string;
  readonly synonyms?: Synonyms;
  /** `term_frequency` by default. */
  readonly spellcorrect?: SpellcorrectMode;
  /** Whether some of the words will do when no document has them all. True by default. */
  readonly relax?: boolean;
  /** Fewer matches than this go on with partial ones, unless relaxing is off. */
  readonly fillTo?: number;
}

export interface TextMatch {
  /** Weighted by relevance. */
  readonly matches: Matches;
  /** The text that the matches are for, after any correction. */
  readonly text: string;
  readonly correction?: Correction;
  readonly isRelaxed: boolean;
  /** The ordinals among the matches that are partial, only fill up a short result, and go last. */
  readonly fillers?: Int32Array;
}

/** Above any score that words can reach. */
const WHOLE_CODE_SCORE = 2000;
const CODE_START_SCORE = 1000;
const FEW = 2;
const MANY = 8;
const MAX_GENERIC_WORDS = 5;
const MODEL_NUMBER = /[a-z][-\d]\d/i;

export const chunksOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);

/** The documents for which the whole query is a SKU or the start of one. */
function matchCode(text: string, hasWordMatches: boolean, finder: WordFinder): Matches {
  const code = foldCode(text);
  if (code === '') return NO_MATCHES;
  const hasDigit = /\d/.test(code);
  const isPunctuated = /^\S+[-_./]\S*$/.test(text.trim());
  // Shops use words as ids, and `table` must not lift `table-cloth` above the tables.
  const isCodeLike = hasDigit || isPunctuated || !hasWordMatches;
  const isLongEnough = code.length >= (/^\d+$/.test(code) ? 4 : 3);
  const found = [
    finder.code(code, 'whole', isCodeLike ? WHOLE_CODE_SCORE : 0),
    finder.code(code, isCodeLike && isLongEnough ? 'start' : 'series', CODE_START_SCORE),
  ];
  return unite(found, 'max');
}

/** Whether the catalog has the thing asked for, and yet none of the full matches is one. */
function missesTheThing(full: Matches, text: string, { clauses, head, finder }: ParsedQuery): boolean {
  const words = clauses.filter(({ word, isRequired }) => isRequired && isSpelled(word));
  // So many words, or a model number, name one product, whatever its type seems to be.
  if (!head || clauses.length < 2 || words.length > MAX_GENERIC_WORDS || MODEL_NUMBER.test(text))
    return false;
  const isAmongFull = (things: Matches) => weightsAt(things, full.ordinals).some((evidence) => evidence > 0);
  if (isAmongFull(head.things)) return false;
  // A type is a guess, so matches with the word in their own name are doubted only when they are few,
  // and when the query does not name their own type as well.
  const named = weightsAt(finder.inNames(head.clause.word), full.ordinals).filter(
    (emphasis) => emphasis >= 1,
  );
  if (named.length === 0) return true;
  return (
    named.length <= FEW &&
    hasFirmThings(head.things, FEW) &&
    !words.some(({ word }) => isAmongFull(finder.ofType(word)))
  );
}

/**
 * Keeps the word that names the thing, and gives up the others. That takes a word which plainly is a type, and
 * not one that happens to end a few titles.
 */
function relaxed(some: Matches, { clauses, head, finder }: ParsedQuery): Matches {
  if (!head || head.isDoubtful) return some;
  const named = finder.inNames(head.clause.word).weights.filter((emphasis) => emphasis >= 1);
  const needed = Math.min(MANY, Math.floor(named.length / 2) + 1);
  if (!hasFirmThings(head.things, needed)) return some;
  // A product whose own name ends in another of the words may be the thing too: `Rally` for `rally xbox`.
  const others = clauses.filter((it) => it.isRequired && !it.negation).map(({ word }) => finder.ofType(word));
  return within(some, unite([head.clause.matches, ...others], 'max').ordinals);
}

/** Adds the best partial matches, with scores below those of the others. */
function filled(matches: Matches, some: Matches, count: number, view: IndexView) {
  const others = without(some, matches.ordinals);
  rerank(others, view);
  const added = pick(others, bestOf(others, count - matches.ordinals.length, view));
  if (isEmpty(added)) return { matches };
  const factor = Math.min(1, Math.min(...matches.weights) / Math.max(...added.weights) / 2);
  return { matches: unite([matches, scale(added, factor)], 'max'), fillers: added.ordinals.slice() };
}

/** Every word or a code; failing that, every word of a corrected text; failing that, some of the words. */
function bestMatch(view: IndexView, text: string, options: TextOptions): TextMatch {
  const { synonyms, spellcorrect = 'term_frequency', relax = true, fillTo = 0 } = options;
  const finder = new WordFinder(view, languageOf(options.locale));
  const chunks = chunksOf(text);
  if (chunks.every((chunk) => chunk === '*'))
    return { matches: finder.everything(), text: '', isRelaxed: false };
  const parse = (words: string): ParsedQuery => {
    const clauses = clausesOf(chunksOf(words), finder, synonyms);
    return { clauses, head: headNounOf(clauses, finder), finder };
  };

  const typed = parse(text);
  const byWords = matchAllWords(typed);
  const byCode = matchCode(text, !isEmpty(byWords), finder);
  if (byCode.weights.some((score) => score > 0))
    return { matches: unite([byWords, byCode], 'sum'), text, isRelaxed: false };
  const exact = unite([byWords, byCode], 'sum');

  const { correction, guess } = isEmpty(exact)
    ? correctSpelling(chunks, typed.clauses, finder, spellcorrect)
    : {};
  const query = guess === undefined ? typed : parse(guess);
  const full = query === typed ? exact : matchAllWords(query);
  const isRelaxed = relax && (isEmpty(full) || missesTheThing(full, text, query));
  const isShort = ({ ordinals }: Matches) => relax && ordinals.length < fillTo;
  const some = isRelaxed || isShort(full) ? matchSomeWords(query) : NO_MATCHES;
  const matches = isRelaxed ? unite([relaxed(some, query), full], 'max') : full;
  if (isEmpty(matches)) return { matches, text, isRelaxed: false };

  rerank(matches, view);
  const found = isShort(matches) ? filled(matches, some, fillTo, view) : { matches };
  return { text: correction?.text ?? text, correction, isRelaxed, ...found };
}

export function matchText(view: IndexView, text: string, options: TextOptions): TextMatch {
  return withScratch(() => {
    const match = bestMatch(view, text, options);
    return { ...match, matches: copyOf(match.matches) };
  });
}
