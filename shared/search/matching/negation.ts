import { isEmpty, type Matches, scaleWithin, unite, without } from '../indexing/matches.js';
import { isDescriptor } from '../text/title-words.js';
import { isSpelled } from '../text/words.js';
import type { WordFinder } from './word-finder.js';

/** The words from `start` up to `end` exclude something: `without light kit`, `non slip`. */
export interface Negation {
  readonly start: number;
  readonly end: number;
  /** The documents that say they lack it. */
  readonly lacking: Matches;
  /** Those that name it and do not say so. */
  readonly having: Matches;
  /** `non` names a property that a product has to state. A fan need not say that it is `without` a light. */
  readonly mustBeStated: boolean;
}

const NON = 'non';
const LACKING_FACTOR = 1.5;
const HAVING_FACTOR = 0.3;
/** For `dimmable`, on a bulb that is `non-dimmable`. */
const DENIED_FACTOR = 0.5;

function statedLack(word: string, finder: WordFinder): Matches {
  const { without: preposition = NON, stem } = finder.language;
  const phrases = [[preposition, word], [NON, word], ['no', word], [word, 'free'], [NON + word]];
  const suffixed = [word, stem(word)].flatMap((it) =>
    ['less', 'free', 'frei', 'los', 'vrij'].map((end) => it + end),
  );
  return unite([...phrases.map((it) => finder.phrase(it)), ...suffixed.map((it) => finder.word(it))], 'max');
}

export function negationsIn(words: readonly string[], finder: WordFinder): Negation[] {
  const { stopWords, without: preposition } = finder.language;
  if (!words.some((word) => word === NON || word === preposition)) return [];
  return words.flatMap((negator, start) => {
    const mustBeStated = negator === NON;
    if (!mustBeStated && (negator !== preposition || start === 0)) return [];
    const at = words.findIndex((word, index) => index > start && !stopWords.has(word));
    const word = words[at] ?? '';
    if (!isSpelled(word)) return [];
    const lacking = unite([statedLack(word, finder), finder.phrase(words.slice(start, at + 1))], 'max');
    // A word that nothing has is left to spelling correction.
    if (mustBeStated && isEmpty(lacking) && isEmpty(finder.word(word))) return [];

    const continues = (next = '', previous = '') =>
      isSpelled(next) &&
      !stopWords.has(next) &&
      (next === 'kit' || !isDescriptor(next)) &&
      !isEmpty(finder.phrase([previous, next]));
    let end = at + 1;
    while (!mustBeStated && continues(words[end], words[end - 1])) end++;
    return [{ start, end, lacking, having: without(finder.word(word), lacking.ordinals), mustBeStated }];
  });
}

export function applyNegation(matches: Matches, { lacking, having }: Negation): Matches {
  return scaleWithin(scaleWithin(matches, lacking.ordinals, LACKING_FACTOR), having.ordinals, HAVING_FACTOR);
}

/** Lowers the documents that have a wanted word only to deny it. */
export function demoteDenials(matches: Matches, word: string, finder: WordFinder): Matches {
  const denials = [NON, finder.language.without ?? NON].map((negator) => finder.pair(negator, word));
  return scaleWithin(matches, unite(denials, 'max').ordinals, DENIED_FACTOR);
}
