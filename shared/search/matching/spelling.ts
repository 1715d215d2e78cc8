import { intersect, isEmpty, type Matches } from '../indexing/matches.js';
import { isTypingSlip } from '../text/slips.js';
import { isSpelled, wordsOf } from '../text/words.js';
import type { Clause } from './clauses.js';
import { type Candidate, candidatesFor, MIN_TWICE_EDITED, wordsNear } from './spelling-candidates.js';
import type { WordFinder } from './word-finder.js';

/** Among words that are equally many edits away, take the commonest or the likeliest typing slip. */
export type SpellcorrectMode = 'term_frequency' | 'closest_match' | 'off';

export interface Correction {
  readonly text: string;
  /** Other texts that the shopper may have meant. */
  readonly alternatives: readonly string[];
}

export interface Spelling {
  /** Only what the catalog bears out. */
  readonly correction?: Correction;
  /** The text to search for: the correction, and long words mended without evidence, as `dishwaser` in `pink dishwaser`. */
  readonly guess?: string;
}

/** What replaces each word. A word that is joined to its neighbour is replaced by nothing. */
type Fixes = ReadonlyMap<Clause, string>;

const MAX_ALTERNATIVES = 4;
/** Bounds the work for a query that is all noise. */
const MAX_CORRECTED_WORDS = 6;
/** A word in so few documents may be the catalog's own typo, or a shopper's typo that happens to be a rare word. */
const RARE = 2;
/** A word this long is seldom one edit from another by chance. */
const MIN_GUESSED_LENGTH = 7;

/**
 * Counts the documents that have a candidate with all the other words. If none has all of those, any one of them will do.
 * That is too weak for two edits of a short word: `power` beside `dvd` does not correct `harry potter dvd`.
 */
function evidenceFrom(typed: string, others: readonly Matches[]): (candidate: Candidate) => number {
  if (others.length === 0) return ({ matches }) => matches.ordinals.length;
  const all = intersect(others, 'min');
  const countIn = (context: Matches, matches: Matches) =>
    intersect([context, matches], 'min').ordinals.length;
  if (!isEmpty(all)) return ({ matches }) => countIn(all, matches);
  return ({ word, distance, matches }) => {
    const isFar = distance > 1 && typed.length < MIN_TWICE_EDITED && !word.startsWith(typed);
    return isFar ? 0 : others.reduce((sum, context) => sum + countIn(context, matches), 0);
  };
}

/** The candidates that occur with the rest of the query, best first. */
function rank(
  typed: string,
  candidates: readonly Candidate[],
  others: readonly Matches[],
  mode: SpellcorrectMode,
) {
  if (candidates.length === 0) return [];
  const evidenceFor = evidenceFrom(typed, others);
  const isSlip = ({ word, distance }: Candidate) =>
    Number(mode === 'closest_match' && distance === 1 && isTypingSlip(typed, word));
  return candidates
    .map((it) => ({ ...it, together: evidenceFor(it) }))
    .filter(({ together }) => together > 0)
    .sort(
      (a, b) =>
        a.distance - b.distance ||
        isSlip(b) - isSlip(a) ||
        b.together - a.together ||
        b.matches.ordinals.length - a.matches.ordinals.length ||
        (a.word < b.word ? -1 : 1),
    );
}

function rewrite(chunks: readonly string[], clauses: readonly Clause[], fixes: Fixes): string {
  const rewritten = chunks.flatMap((chunk, at) => {
    const own = clauses.filter((clause) => clause.chunk === at);
    return own.some((it) => fixes.has(it)) ? own.map((it) => fixes.get(it) ?? it.word) : chunk;
  });
  return rewritten.filter(Boolean).join(' ');
}

function suspectsAmong(clauses: readonly Clause[], chunks: readonly string[]): Clause[] {
  return clauses
    .filter(({ isRequired, negation }) => isRequired && !negation)
    .filter(({ word, matches }) => word.length >= 3 && isSpelled(word) && matches.ordinals.length <= RARE)
    .filter(({ chunk, word }) => word.length > 4 || wordsOf(chunks[chunk] ?? '').every(isSpelled))
    .sort((a, b) => a.matches.ordinals.length - b.matches.ordinals.length)
    .slice(0, MAX_CORRECTED_WORDS);
}

/** For a query that no document meets in full. Words with digits are left alone: another number is another thing. */
export function correctSpelling(
  chunks: readonly string[],
  clauses: readonly Clause[],
  finder: WordFinder,
  mode: SpellcorrectMode,
): Spelling {
  if (mode === 'off') return {};
  const found = new Map(clauses.filter((it) => it.isRequired).map((it) => [it, it.matches]));
  const othersThan = (...excepted: Clause[]) =>
    [...found].flatMap(([clause, matches]) =>
      excepted.includes(clause) || isEmpty(matches) ? [] : [matches],
    );
  const fixes = new Map<Clause, string>();
  const guesses = new Map<Clause, string>();
  const runnersUp: (readonly [Clause, string])[] = [];

  const fixAlone = (suspect: Clause): boolean => {
    const others = othersThan(suspect);
    const isKnown = !isEmpty(suspect.matches);
    if (isKnown && (others.length === 0 || !isEmpty(intersect([...others, suspect.matches], 'min'))))
      return false;
    for (const candidates of candidatesFor(suspect.word, finder)) {
      const [best, ...rest] = rank(suspect.word, candidates, others, mode);
      if (isKnown && (!best || best.together <= RARE || best.distance > 1)) return false;
      if (!best) continue;
      fixes.set(suspect, best.word);
      found.set(suspect, best.matches);
      runnersUp.push(...rest.map(({ word }) => [suspect, word] as const));
      return true;
    }
    return false;
  };

  /** `dish wahser`, where the catalog writes `dishwasher`. */
  const fixJoined = (first: Clause | undefined, second: Clause | undefined): boolean => {
    if (!first || !second || [first, second].some((it) => fixes.has(it) || !isSpelled(it.word))) return false;
    const joined = first.word + second.word;
    // Dropping a one-letter neighbour is no correction of the join.
    const near = wordsNear(joined, 1, finder).filter(
      ({ word }) => word !== first.word && word !== second.word,
    );
    const [best] = rank(joined, near, othersThan(first, second), mode);
    if (!best) return false;
    fixes.set(first, best.word).set(second, '');
    found.set(first, best.matches).delete(second);
    return true;
  };

  for (const suspect of suspectsAmong(clauses, chunks)) {
    if (fixes.has(suspect)) continue;
    const at = clauses.indexOf(suspect);
    const isUnknown = isEmpty(suspect.matches);
    if (isUnknown && (fixJoined(clauses[at - 1], suspect) || fixJoined(suspect, clauses[at + 1]))) continue;
    if (fixAlone(suspect) || !isUnknown) continue;
    if (suspect.word.length < MIN_GUESSED_LENGTH) continue;
    const [best] = rank(suspect.word, wordsNear(suspect.word, 1, finder), [], mode);
    if (best) guesses.set(suspect, best.word);
  }

  if (fixes.size + guesses.size === 0) return {};
  const guess = rewrite(chunks, clauses, new Map([...guesses, ...fixes]));
  if (fixes.size === 0) return { guess };
  const alternatives = runnersUp
    .slice(0, MAX_ALTERNATIVES)
    .map((fix) => rewrite(chunks, clauses, new Map([...fixes, fix])));
  return { guess, correction: { text: rewrite(chunks, clauses, fixes), alternatives } };
}
