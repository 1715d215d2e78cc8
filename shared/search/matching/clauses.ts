import { type Matches, unite } from '../indexing/matches.js';
import type { Synonyms } from '../text/synonyms.js';
import { spellingsOfUnit } from '../text/units.js';
import { isNumber, wordsOf } from '../text/words.js';
import { expansionsOf } from './expansions.js';
import { type Negation, negationsIn } from './negation.js';
import type { WordFinder } from './word-finder.js';

/** One word of a query, and the documents that have it in some way. */
export interface Clause {
  readonly word: string;
  /** Which of the query's space-separated chunks it is from. */
  readonly chunk: number;
  readonly isRequired: boolean;
  readonly matches: Matches;
  /** Other words for the kind of thing that it names: synonyms and compounds. */
  readonly heads: readonly string[];
  /** The negation that it is part of. */
  readonly negation?: Negation;
}

/** Takes a query's space-separated chunks, and finds each of their words. */
export function clausesOf(chunks: readonly string[], finder: WordFinder, synonyms?: Synonyms): Clause[] {
  const words: string[] = [];
  const chunkOf: number[] = [];
  for (const [at, chunk] of chunks.entries()) {
    for (const word of wordsOf(chunk)) {
      words.push(word);
      chunkOf.push(at);
    }
  }
  const expansions = expansionsOf({ chunks, words, chunkOf }, finder, synonyms);
  const negations = negationsIn(words, finder);

  const clauses = words.map((word, at): Clause => {
    const chunk = chunkOf[at] ?? 0;
    const covers = ({ start, end }: { start: number; end: number }) => start <= at && at < end;
    const covering = expansions.filter(covers);
    const negation = negations.find(covers);
    if (negation) {
      // A synonym of the whole phrase states the lack as well.
      const whole = covering.filter(({ start, end }) => start <= negation.start && end >= negation.end);
      const matches = unite([negation.lacking, ...whole.map((it) => it.matches)], 'max');
      return { word, chunk, isRequired: negation.mustBeStated, matches, heads: [], negation };
    }

    const isBound = covering.some(({ binds }) => binds);
    const followsNumber = isNumber(words[at - 1] ?? '');
    const spellings = isBound ? [] : ((followsNumber ? spellingsOfUnit(word) : undefined) ?? [word]);
    const isFiller = finder.language.stopWords.has(word) || (followsNumber && word === 'x');
    const ways = [...spellings.map((it) => finder.word(it)), ...covering.map(({ matches }) => matches)];
    const heads = covering.flatMap((it) => it.heads ?? []);
    return { word, chunk, isRequired: isBound || !isFiller, matches: unite(ways, 'max'), heads };
  });
  return clauses.some(({ isRequired }) => isRequired)
    ? clauses
    : clauses.map((it) => ({ ...it, isRequired: true }));
}
