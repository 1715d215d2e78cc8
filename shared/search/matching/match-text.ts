import type { IndexView } from '../indexing/index-view.js';
import { copyOf, isEmpty, type Matches, NO_MATCHES, reward, unite, within } from '../indexing/matches.js';
import { withScratch } from '../storage/scratch.js';
import { foldCode } from '../text/fold.js';
import { languageOf } from '../text/language.js';
import type { Synonyms } from '../text/synonyms.js';
import { startsQualifier } from '../text/title-words.js';
import { isNumber, isSpelled } from '../text/words.js';
import { type Clause, clausesOf } from './clauses.js';
import { type Correction, correctSpelling, type SpellcorrectMode } from './spelling.js';
import { WordFinder } from './word-finder.js';

export interface TextOptions {
  readonly locale: string;
  readonly synonyms?: Synonyms;
  /** `term_frequency` by default. */
  readonly spellcorrect?: SpellcorrectMode;
  /** Whether some of the words will do when no document has them all. True by default. */
  readonly relax?: boolean;
}

export interface TextMatch {
  /** Weighted by relevance. */
  readonly matches: Matches;
  /** The text that the matches are for, after any correction. */
  readonly text: string;
  readonly correction?: Correction;
  readonly isRelaxed: boolean;
}

/** The bonus for two of the query's words standing side by side, as a share of the commoner one's IDF. */
const ADJACENCY_WEIGHT = 0.25;
const HEAD_WEIGHT = 0.2;
/** Above any score that words can reach. */
const WHOLE_CODE_SCORE = 2000;
const CODE_START_SCORE = 1000;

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

function rewardAdjacency(matches: Matches, clauses: readonly Clause[], finder: WordFinder): Matches {
  if (isEmpty(matches)) return matches;
  return clauses.slice(1).reduce((scored, second, at) => {
    const first = clauses[at] ?? second;
    const idf = Math.min(finder.idf(first.matches), finder.idf(second.matches));
    return reward(scored, finder.score(finder.pair(first.word, second.word), idf * ADJACENCY_WEIGHT));
  }, matches);
}

/** For `lamp`, a `Desk Lamp` goes before a `Lamp Shade`. */
function rewardHead(matches: Matches, clauses: readonly Clause[], finder: WordFinder): Matches {
  const qualifier = clauses.findIndex(({ word }, at) => at > 0 && startsQualifier(word));
  const head = clauses
    .slice(0, qualifier < 0 ? undefined : qualifier)
    .findLast((it) => it.isRequired && isSpelled(it.word));
  if (!head || !finder.language.hasHeadLast || isEmpty(matches)) return matches;
  return reward(matches, finder.score(finder.endingName(head.word), finder.idf(head.matches) * HEAD_WEIGHT));
}

function matchAllWords(clauses: readonly Clause[], finder: WordFinder): Matches {
  const lists = clauses.filter(({ isRequired }) => isRequired).map(({ matches }) => matches);
  const [rarest = NO_MATCHES, ...others] = lists.toSorted((a, b) => a.ordinals.length - b.ordinals.length);
  // Each word is scored only in the documents that have all the rarer ones.
  const found = others.reduce(
    (all, next) => reward(finder.score(within(next, all.ordinals), finder.idf(next)), all),
    finder.score(rarest),
  );
  return rewardHead(rewardAdjacency(found, clauses, finder), clauses, finder);
}

/** Each word that a document has earns a fixed share besides its score, so that more words beat one strong word. */
function matchSomeWords(clauses: readonly Clause[], finder: WordFinder): Matches {
  const required = clauses.filter(({ isRequired }) => isRequired);
  const scoreOf = ({ matches }: Clause): Matches => {
    const share = finder.idf(matches) / 2;
    return {
      ordinals: matches.ordinals,
      weights: finder.score(matches).weights.map((score) => score + share),
    };
  };
  // A shared number or letter alone does not make a document relevant.
  const isDistinctive = ({ word }: Clause) => !isNumber(word) && !/^[a-z]$/.test(word);
  const hasDistinctive = required.some(isDistinctive);
  const leading = required.filter((it) => !hasDistinctive || isDistinctive(it));
  const supporting = required.filter((it) => !leading.includes(it));
  const found = supporting.map(scoreOf).reduce(reward, unite(leading.map(scoreOf), 'sum'));
  return rewardHead(rewardAdjacency(found, clauses, finder), clauses, finder);
}

/** Every word or a code; failing that, every word of a corrected text; failing that, some of the words. */
function bestMatch(view: IndexView, text: string, options: TextOptions): TextMatch {
  const { synonyms, spellcorrect = 'term_frequency', relax = true } = options;
  const finder = new WordFinder(view, languageOf(options.locale));
  const chunks = chunksOf(text);
  if (chunks.every((chunk) => chunk === '*'))
    return { matches: finder.everything(), text: '', isRelaxed: false };

  const typed = clausesOf(chunks, finder, synonyms);
  const byWords = matchAllWords(typed, finder);
  const exact = unite([byWords, matchCode(text, !isEmpty(byWords), finder)], 'sum');
  if (!isEmpty(exact)) return { matches: exact, text, isRelaxed: false };

  const correction = correctSpelling(chunks, typed, finder, spellcorrect);
  const clauses = correction ? clausesOf(chunksOf(correction.text), finder, synonyms) : typed;
  const corrected = correction ? matchAllWords(clauses, finder) : NO_MATCHES;
  const matches = isEmpty(corrected) && relax ? matchSomeWords(clauses, finder) : corrected;
  if (isEmpty(matches)) return { matches, text, isRelaxed: false };
  return { matches, text: correction?.text ?? text, correction, isRelaxed: isEmpty(corrected) };
}

export function matchText(view: IndexView, text: string, options: TextOptions): TextMatch {
  return withScratch(() => {
    const match = bestMatch(view, text, options);
    return { ...match, matches: copyOf(match.matches) };
  });
}
