import { intersect, isEmpty, type Matches, NO_MATCHES, scale, unite } from '../indexing/matches.js';
import { MIN_PART_LENGTH } from '../indexing/vocabulary.js';
import { isSpelled } from '../text/words.js';
import type { WordFinder } from './word-finder.js';

/** A `Stehlampe` is a `Lampe`, but a `Lampenschirm` only has to do with one. */
const HEAD_WEIGHT = 0.75;
const MODIFIER_WEIGHT = 0.4;
const PARTS_WEIGHT = 0.6;
/** A shorter word, such as `eis`, starts and ends too many others by chance. */
const MIN_UNCHECKED_LENGTH = 4;
const MAX_SPLIT_LENGTH = 40;
/** What may join the parts: the `s` of `Arbeitshose`, the `en` of `Boekenkast`. */
const LINK = /(?:e?[sn]|er?)$/;
/** `praktisch` and `elastisch` are no tables. */
const ADJECTIVE = /(?:[aeiou]|[aiu]s|[ae]k|op|an|[dh]en)tisch(?:e[mnrs]?)?$/;

function partOf(modifier: string, finder: WordFinder): string | undefined {
  return [modifier, modifier.replace(LINK, '')].find(
    (it) => it.length >= MIN_PART_LENGTH && !finder.language.stopWords.has(it) && !isEmpty(finder.word(it)),
  );
}

/** The compounds that are a kind of the word: `Stehlampe` and `Tischlampen` for `Lampe`. */
function compoundsEndingIn(word: string, finder: WordFinder): string[] {
  const { language, vocabulary } = finder;
  if (word.length < MIN_PART_LENGTH) return [];
  const stem = language.stem(word);
  const candidates = new Set([stem, word].flatMap((it) => vocabulary.endingLike(it, language)));
  return [...candidates].filter((compound) => {
    const start = compound.lastIndexOf(stem.length < word.length - 2 ? word : stem);
    if (start < MIN_PART_LENGTH || language.stem(compound.slice(start)) !== stem) return false;
    const isLikely = word.length >= MIN_UNCHECKED_LENGTH && !ADJECTIVE.test(compound);
    return isLikely || partOf(compound.slice(0, start), finder) !== undefined;
  });
}

function compoundsStartingWith(word: string, { vocabulary, language }: WordFinder): string[] {
  if (word.length < MIN_UNCHECKED_LENGTH) return [];
  return vocabulary
    .startingWith(word)
    .map((term) => vocabulary.terms.text(term))
    .filter(
      (it) => it.length >= word.length + MIN_UNCHECKED_LENGTH && language.stem(it) !== language.stem(word),
    );
}

function withCompounds(word: string, finder: WordFinder): Matches {
  const anyOf = (words: readonly string[]) =>
    unite(
      words.map((it) => finder.exactly(it)),
      'max',
    );
  const asHead = scale(anyOf(compoundsEndingIn(word, finder)), HEAD_WEIGHT);
  const asModifier = scale(anyOf(compoundsStartingWith(word, finder)), MODIFIER_WEIGHT);
  return unite([finder.word(word), asHead, asModifier], 'max');
}

/**
 * In a language that joins compounds: the documents that have the word inside a compound, or its parts apart. `heads`
 * are the words that name the same kind of thing.
 */
export function matchCompounds(word: string, finder: WordFinder): { matches: Matches; heads: string[] } {
  if (!isSpelled(word) || finder.language.stopWords.has(word) || word.length > MAX_SPLIT_LENGTH)
    return { matches: NO_MATCHES, heads: [] };
  const ways = [withCompounds(word, finder)];
  const heads = compoundsEndingIn(word, finder);
  for (let at = MIN_PART_LENGTH; at <= word.length - MIN_UNCHECKED_LENGTH; at++) {
    const [modifier, head] = [partOf(word.slice(0, at), finder), word.slice(at)];
    if (modifier === undefined) continue;
    const both = intersect([withCompounds(modifier, finder), withCompounds(head, finder)], 'min');
    if (isEmpty(both)) continue;
    ways.push(scale(both, PARTS_WEIGHT));
    heads.push(head);
  }
  return { matches: unite(ways, 'max'), heads };
}
