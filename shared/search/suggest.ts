import type { CategoryNode } from './indexing/category-tree.js';
import { intersect, isEmpty, type Matches, within } from './indexing/matches.js';
import { checkText } from './limits.js';
import { clausesOf } from './matching/clauses.js';
import { chunksOf } from './matching/match-text.js';
import { WordFinder } from './matching/word-finder.js';
import { top } from './results/top.js';
import type { SearchTarget } from './search.js';
import { fold } from './text/fold.js';
import { languageOf } from './text/language.js';
import { isSpelled, wordsOf } from './text/words.js';

export interface Suggestions {
  /** Whole queries, best first. Each has results. */
  readonly terms: readonly string[];
  readonly categories: readonly CategoryNode[];
}

interface Completion {
  readonly word: string;
  readonly matches: Matches;
  readonly strength: number;
}

export const MAX_TERMS = 8;
const MAX_CATEGORIES = 5;
/** Of the words that start alike, only so many are weighed: those in the most names. */
const MAX_CANDIDATES = 100;
const SAMPLED_TITLES = 50;

/** A word that follows the one before it makes a better query than one that merely shares a document with it. */
const ADJACENCY_WEIGHT = 5;

const totalWeight = ({ weights }: Matches): number => weights.reduce((sum, weight) => sum + weight, 0);
const byWord = (a: string, b: string): number => (a < b ? -1 : 1);

/** The words of titles, brands and categories that finish the last of `words` in documents that have the words before it, one for each stem. */
function completionsOf(
  words: readonly string[],
  context: readonly Matches[],
  finder: WordFinder,
): Completion[] {
  const { vocabulary, language } = finder;
  const { text } = finder.view.shared;
  const [prefix = '', previous] = words.toReversed();
  const commonest = (a: number, b: number) =>
    text.names.postingCount(b) - text.names.postingCount(a) || vocabulary.terms.compare(a, b);
  const named = vocabulary.startingWith(prefix).filter((term) => text.names.postingCount(term) > 0);
  const completions = top(named, MAX_CANDIDATES, commonest)
    .map((term) => ({ term, word: vocabulary.terms.text(term) }))
    .filter(({ word }) => !language.stopWords.has(word))
    .map(({ term, word }) => {
      const inNames = within(finder.exactly(word), text.names.withWord(term, finder.view.visible).ordinals);
      const matches = intersect([inNames, ...context], 'min');
      const following =
        previous === undefined || isEmpty(matches) ? 0 : totalWeight(finder.phrase([previous, word]));
      return { word, matches, strength: totalWeight(matches) + following * ADJACENCY_WEIGHT };
    })
    .filter(({ matches }) => !isEmpty(matches))
    .sort((a, b) => b.strength - a.strength || byWord(a.word, b.word));
  const stems = completions.map(({ word }) => language.stem(word));
  return completions.filter((_, at) => stems.indexOf(stems[at] ?? '') === at);
}

/** Longer queries, made by adding the word that most often stands next to `words` in the best titles. */
function extensionsOf(
  words: readonly string[],
  { ordinals, weights }: Matches,
  finder: WordFinder,
): string[] {
  const { view, language } = finder;
  const titles = view.column('title');
  if (!titles || view.shared.schema.roleOf('title').weight === 0) return [];
  const strongest = (a: number, b: number) =>
    (weights[b] ?? 0) - (weights[a] ?? 0) ||
    view.shared.ordinals.compareIds(ordinals[a] ?? 0, ordinals[b] ?? 0);
  const isDistinctive = (word = '') =>
    word.length > 1 && isSpelled(word) && !language.stopWords.has(word) && !words.includes(word);

  const counts = new Map<string, number>();
  for (const hitIndex of top(
    ordinals.map((_, at) => at),
    SAMPLED_TITLES,
    strongest,
  )) {
    const [code] = titles.codesAt(view.shared.ordinals.firstRows[ordinals[hitIndex] ?? 0] ?? 0);
    // A long title's label is cut, and ends in a digest.
    const title = code === undefined ? [] : wordsOf(titles.field.label(code).replace(/\S*….*/s, ''));
    const start = title.findIndex((_, from) => words.every((word, at) => title[from + at] === word));
    if (start < 0) continue;
    const [before, after] = [title[start - 1], title[start + words.length]];
    const phrases = [isDistinctive(after) && [...words, after], isDistinctive(before) && [before, ...words]];
    for (const phrase of phrases.filter((it) => it !== false).map((it) => it.join(' '))) {
      counts.set(phrase, (counts.get(phrase) ?? 0) + 1);
    }
  }
  return [...counts].sort((a, b) => b[1] - a[1] || byWord(a[0], b[0])).map(([phrase]) => phrase);
}

const wordsOfName = new WeakMap<CategoryNode, string[]>();

function categoriesFor(words: readonly string[], categories: Iterable<CategoryNode>): CategoryNode[] {
  const found: CategoryNode[] = [];
  for (const category of categories) {
    const name = wordsOfName.get(category) ?? wordsOf(category.name);
    wordsOfName.set(category, name);
    if (words.every((word) => name.some((it) => it.startsWith(word)))) found.push(category);
  }
  return found.sort((a, b) => a.name.length - b.name.length).slice(0, MAX_CATEGORIES);
}

/** What a shopper who has typed `text` so far may be after. It all comes from the view's own documents. */
export function suggest({ index, view, locale, synonyms }: SearchTarget, text: string): Suggestions {
  checkText(text);
  const words = wordsOf(text);
  const prefix = words.at(-1);
  if (prefix === undefined) return { terms: [], categories: [] };

  const finder = new WordFinder(index.view(view), languageOf(locale));
  const typed = chunksOf(fold(text)).join(' ');
  const start = typed.endsWith(prefix)
    ? typed.slice(0, -prefix.length)
    : [...words.slice(0, -1), ''].join(' ');
  const context = clausesOf(chunksOf(start), finder, synonyms)
    .filter(({ word, isRequired }) => isRequired && !finder.language.stopWords.has(word))
    .map(({ matches }) => matches);

  const completions = completionsOf(words, context, finder);
  const [best] = completions;
  const longer = best ? extensionsOf([...words.slice(0, -1), best.word], best.matches, finder) : [];
  const finished = completions.map(({ word }) => start + word);
  const terms = [...finished.slice(0, MAX_TERMS / 2), ...longer, ...finished.slice(MAX_TERMS / 2)];
  return {
    terms: terms.slice(0, MAX_TERMS),
    categories: categoriesFor(words, finder.view.categories.nodes.values()),
  };
}
