import { intersect, isEmpty, type Matches } from '../indexing/matches.js';
import { isSpelled, wordsOf } from '../text/words.js';
import type { Clause } from './clauses.js';
import type { WordFinder } from './word-finder.js';

/** Among similar words, take the commonest or the nearest. */
export type SpellcorrectMode = 'term_frequency' | 'closest_match' | 'off';

export interface Correction {
  readonly text: string;
  /** Other texts that the shopper may have meant. */
  readonly alternatives: readonly string[];
}

interface Candidate {
  readonly word: string;
  readonly distance: number;
  readonly matches: Matches;
}

const MAX_ALTERNATIVES = 4;
const MAX_COMPLETIONS = 200;
/** Bounds the work for a query that is all noise. */
const MAX_CORRECTED_WORDS = 6;
/** A word in so few documents may be the catalog's own typo, or a shopper's typo that happens to be a rare word. */
const RARE = 2;

/** Words one or two edits away; failing those, words that it begins, or two words that it runs together. */
function candidatesFor(word: string, finder: WordFinder): Candidate[] {
  const { vocabulary } = finder;
  const present = (options: readonly Omit<Candidate, 'matches'>[]): Candidate[] =>
    options.map((it) => ({ ...it, matches: finder.exactly(it.word) })).filter((it) => !isEmpty(it.matches));
  const keepsStart = (other: { word: string }) => other.word[0] === word[0];

  const near = () => {
    const similar = vocabulary.similarTo(word, word.length >= 8 ? 2 : 1);
    return present(similar.filter((it) => keepsStart(it) || (word.length > 3 && it.distance === 1)));
  };
  const completed = () => {
    const longer = vocabulary.startingWith(word).slice(0, MAX_COMPLETIONS);
    return present(longer.map((term) => ({ word: vocabulary.terms.text(term), distance: 2 })));
  };
  const parted = () =>
    Array.from({ length: Math.max(0, word.length - 5) }, (_, at) => {
      const parts = [word.slice(0, at + 3), word.slice(at + 3)];
      const both = parts.map((part) => finder.word(part));
      return { word: parts.join(' '), distance: 1, matches: intersect(both, 'min') };
    }).filter(({ matches }) => !isEmpty(matches));
  const far = () => (word.length >= 6 ? present(vocabulary.similarTo(word, 2).filter(keepsStart)) : []);

  for (const find of [near, completed, parted, far]) {
    const found = find();
    if (found.length > 0) return found;
  }
  return [];
}

/** Best first. A word that occurs together with the rest of the query beats any that does not. */
function rank(candidates: readonly Candidate[], context: Matches | undefined, mode: SpellcorrectMode) {
  return candidates
    .map((it) => ({ ...it, together: context ? intersect([context, it.matches], 'min').ordinals.length : 0 }))
    .sort(
      (a, b) =>
        Math.sign(b.together) - Math.sign(a.together) ||
        (mode === 'closest_match' ? a.distance - b.distance : 0) ||
        b.together - a.together ||
        b.matches.ordinals.length - a.matches.ordinals.length ||
        (a.word < b.word ? -1 : 1),
    );
}

function rewrite(
  chunks: readonly string[],
  clauses: readonly Clause[],
  fixes: ReadonlyMap<Clause, string>,
): string {
  const rewritten = chunks.map((chunk, at) => {
    const own = clauses.filter((clause) => clause.chunk === at);
    return own.some((it) => fixes.has(it)) ? own.map((it) => fixes.get(it) ?? it.word).join(' ') : chunk;
  });
  return rewritten.join(' ');
}

/** For a query that no document meets in full. Words with digits are left alone: another number is another thing. */
export function correctSpelling(
  chunks: readonly string[],
  clauses: readonly Clause[],
  finder: WordFinder,
  mode: SpellcorrectMode,
): Correction | undefined {
  if (mode === 'off') return undefined;
  const required = clauses.filter(({ isRequired }) => isRequired);
  const suspects = required
    .filter(({ word, matches }) => word.length >= 3 && isSpelled(word) && matches.ordinals.length <= RARE)
    .filter(
      ({ chunk, word }) => word.length > 4 || !wordsOf(chunks[chunk] ?? '').some((it) => !isSpelled(it)),
    )
    .sort((a, b) => a.matches.ordinals.length - b.matches.ordinals.length)
    .slice(0, MAX_CORRECTED_WORDS);

  const found = new Map(required.map((clause) => [clause, clause.matches]));
  const fixes = new Map<Clause, string>();
  const runnersUp: (readonly [Clause, string])[] = [];
  for (const suspect of suspects) {
    const others = [...found].flatMap(([clause, matches]) =>
      clause === suspect || isEmpty(matches) ? [] : [matches],
    );
    const context = others.length > 0 ? intersect(others, 'min') : undefined;
    const isKnown = !isEmpty(suspect.matches);
    if (isKnown && (!context || !isEmpty(intersect([context, suspect.matches], 'min')))) continue;

    const [best, ...rest] = rank(candidatesFor(suspect.word, finder), context, mode);
    if (!best || (isKnown && (best.together <= RARE || best.distance > 1))) continue;
    fixes.set(suspect, best.word);
    found.set(suspect, best.matches);
    runnersUp.push(...rest.map(({ word }) => [suspect, word] as const));
  }
  if (fixes.size === 0) return undefined;
  return {
    text: rewrite(chunks, clauses, fixes),
    alternatives: runnersUp
      .slice(0, MAX_ALTERNATIVES)
      .map((fix) => rewrite(chunks, clauses, new Map([...fixes, fix]))),
  };
}
