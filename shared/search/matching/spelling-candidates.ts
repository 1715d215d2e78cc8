import { intersect, isEmpty, type Matches } from '../indexing/matches.js';
import { isTypingSlip } from '../text/slips.js';
import type { WordFinder } from './word-finder.js';

/** What a shopper may have meant by a word. */
export interface Candidate {
  readonly word: string;
  readonly distance: number;
  readonly matches: Matches;
}

const MAX_COMPLETIONS = 200;
const MIN_PART_LENGTH = 3;
const MAX_JOINED_LENGTH = 30;
/** Most edits of a shorter word give another real word, so only the likely ones count. */
const MIN_FREELY_EDITED = 5;
/** People seldom get the first letter wrong, and a shorter word has too little else to go by. */
const MIN_WITH_OTHER_START = 6;
/** Two edits of a shorter word are a last resort. */
export const MIN_TWICE_EDITED = 8;

function isNear(typed: string, meant: string, distance: number): boolean {
  const keepsStart = typed[0] === meant[0];
  if (distance > 1) return keepsStart;
  const isSwappedStart = typed[0] === meant[1] && typed[1] === meant[0];
  if (!keepsStart && !isSwappedStart && typed.length < MIN_WITH_OTHER_START) return false;
  return typed.length >= MIN_FREELY_EDITED || isTypingSlip(typed, meant);
}

const isPresent = ({ matches }: Candidate): boolean => !isEmpty(matches);

export function wordsNear(word: string, maxDistance: number, finder: WordFinder): Candidate[] {
  return finder.vocabulary
    .similarTo(word, maxDistance)
    .filter((it) => isNear(word, it.word, it.distance))
    .map((it) => ({ ...it, matches: finder.exactly(it.word) }))
    .filter(isPresent);
}

function completions(word: string, finder: WordFinder): Candidate[] {
  const { vocabulary } = finder;
  return vocabulary
    .startingWith(word)
    .slice(0, MAX_COMPLETIONS)
    .map((term) => vocabulary.terms.text(term))
    .map((longer) => ({ word: longer, distance: 2, matches: finder.exactly(longer) }))
    .filter(isPresent);
}

function splitsOf(word: string): [string, string][] {
  const count = word.length > MAX_JOINED_LENGTH ? 0 : Math.max(0, word.length - 2 * MIN_PART_LENGTH + 1);
  return Array.from({ length: count }, (_, at) => [
    word.slice(0, at + MIN_PART_LENGTH),
    word.slice(at + MIN_PART_LENGTH),
  ]);
}

/** Two words run together: `sofavelvet`. */
function parted(word: string, finder: WordFinder): Candidate[] {
  return splitsOf(word)
    .map((parts) => {
      const both = parts.map((part) => finder.word(part));
      return { word: parts.join(' '), distance: 1, matches: intersect(both, 'min') };
    })
    .filter(isPresent);
}

/** The same with a slip in one of them: `cofeetable`. That is two guesses, so the words must stand together somewhere. */
function partedWithSlip(word: string, finder: WordFinder): Candidate[] {
  const mended = (part: string, other: string): string[] =>
    isEmpty(finder.exactly(other)) ? [] : wordsNear(part, 1, finder).map((it) => it.word);
  return splitsOf(word)
    .flatMap(([left, right]) => [
      ...mended(left, right).map((it) => [it, right]),
      ...mended(right, left).map((it) => [left, it]),
    ])
    .map((parts) => ({ word: parts.join(' '), distance: 2, matches: finder.phrase(parts) }))
    .filter(isPresent);
}

/** Ever less likely kinds of candidate. Each is looked for only when those before it were of no use. */
export function* candidatesFor(word: string, finder: WordFinder): Generator<Candidate[]> {
  yield wordsNear(word, word.length >= MIN_TWICE_EDITED ? 2 : 1, finder);
  yield completions(word, finder);
  yield parted(word, finder);
  yield partedWithSlip(word, finder);
  if (word.length === 6 || word.length === 7) yield wordsNear(word, 2, finder);
}
