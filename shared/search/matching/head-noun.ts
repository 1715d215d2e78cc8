import { isEmpty, type Matches, unite, within } from '../indexing/matches.js';
import { isDescriptor, startsQualifier } from '../text/title-words.js';
import { spellingsOfUnit } from '../text/units.js';
import { isNumber, isSpelled } from '../text/words.js';
import type { Clause } from './clauses.js';
import type { WordFinder } from './word-finder.js';

/** The word of a query that says what kind of thing is wanted: `saw` of `rigid saw for metal`. */
export interface HeadNoun {
  readonly clause: Clause;
  /** The documents that may be that thing, each with the evidence for it. */
  readonly things: Matches;
  /** Whether a likelier word was passed over although it too names some things. */
  readonly isDoubtful: boolean;
}

/** The evidence from which a document is taken to be the thing. A category or a product type gives this much. */
export const FIRM_EVIDENCE = 0.75;
/** A word names a type if it is the head of this share of the names that have it, or firmly of this many. */
const MIN_HEAD_SHARE = 0.2;
const MIN_FIRM_THINGS = 3;

export function hasFirmThings({ weights }: Matches, count: number): boolean {
  let missing = count;
  for (let at = 0; at < weights.length && missing > 0; at++)
    if ((weights[at] ?? 0) >= FIRM_EVIDENCE) missing--;
  return missing === 0;
}

function mayBeHead({ word, isRequired, negation }: Clause, at: number, clauses: readonly Clause[]): boolean {
  const isUnit = isNumber(clauses[at - 1]?.word ?? '') && spellingsOfUnit(word) !== undefined;
  return isRequired && !negation && !isUnit && word.length > 1 && isSpelled(word) && !isDescriptor(word);
}

/** Takes the likeliest word that the catalog uses as a type, so `knife victorinox` asks for a knife. */
export function headNounOf(clauses: readonly Clause[], finder: WordFinder): HeadNoun | undefined {
  const qualifier = clauses.findIndex(({ word }, at) => at > 0 && startsQualifier(word));
  const candidates = clauses.slice(0, qualifier < 0 ? undefined : qualifier).filter(mayBeHead);
  if (finder.language.hasHeadLast) candidates.reverse();
  let isDoubtful = false;
  for (const [at, clause] of candidates.entries()) {
    const others = clause.heads.map((head) => finder.ofType(head));
    const things = unite(
      [finder.ofType(clause.word), within(unite(others, 'max'), clause.matches.ordinals)],
      'max',
    );
    if (isEmpty(things)) continue;
    const isType =
      (at === 0 && hasFirmThings(things, MIN_FIRM_THINGS)) ||
      things.ordinals.length >= finder.inNames(clause.word).ordinals.length * MIN_HEAD_SHARE;
    if (isType) return { clause, things, isDoubtful };
    isDoubtful = true;
  }
  return undefined;
}
