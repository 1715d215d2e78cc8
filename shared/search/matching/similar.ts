import type { SearchDocument } from '../document.js';
import type { IndexView } from '../indexing/index-view.js';
import { type Matches, unite } from '../indexing/matches.js';
import { textsByField } from '../indexing/searchable-text.js';
import { languageOf } from '../text/language.js';
import { isNumber, withoutMarkup, wordsOf } from '../text/words.js';
import { WordFinder } from './word-finder.js';

const CANDIDATE_WORDS = 60;
const DISTINCTIVE_WORDS = 16;

/** More-like-this: the documents that share the examples' most distinctive words, by field weight times IDF. */
export function matchSimilar(view: IndexView, examples: readonly SearchDocument[], locale: string): Matches {
  const finder = new WordFinder(view, languageOf(locale));
  const { schema } = view.shared;
  const weights = new Map<string, number>();
  for (const [field, texts] of examples.flatMap((example) => [...textsByField(example, schema)])) {
    const { kind, weight } = schema.roleOf(field);
    if (kind === 'code') continue;
    for (const word of new Set([...texts].flatMap((text) => wordsOf(withoutMarkup(text))))) {
      if (isNumber(word) || finder.language.stopWords.has(word)) continue;
      weights.set(word, (weights.get(word) ?? 0) + weight);
    }
  }

  const heaviest = (a: { word: string; weight: number }, b: typeof a) =>
    b.weight - a.weight || (a.word < b.word ? -1 : 1);
  const distinctive = [...weights]
    .map(([word, weight]) => ({ word, weight }))
    .sort(heaviest)
    .slice(0, CANDIDATE_WORDS)
    .filter(({ word }) => finder.word(word).ordinals.length > 1)
    .map(({ word, weight }) => ({ word, weight: weight * finder.idf(finder.word(word)) }))
    .sort(heaviest)
    .slice(0, DISTINCTIVE_WORDS);
  return unite(
    distinctive.map(({ word, weight }) => finder.score(finder.word(word), weight)),
    'sum',
  );
}
