import { CATEGORY_FIELD } from '../../../shared/search/document.js';
import type { Field } from '../../../shared/search/indexing/field.js';
import { isEmpty, type Matches } from '../../../shared/search/indexing/matches.js';
import { WordFinder } from '../../../shared/search/matching/word-finder.js';
import { type Condition, testRows } from '../../../shared/search/results/condition.js';
import { orderOf } from '../../../shared/search/results/order.js';
import type { Selection } from '../../../shared/search/results/selection.js';
import { top } from '../../../shared/search/results/top.js';
import { type Language, languageOf } from '../../../shared/search/text/language.js';
import { startsQualifier } from '../../../shared/search/text/title-words.js';
import { isSpelled, wordsOf } from '../../../shared/search/text/words.js';
import type { CatalogView } from '../catalog/catalog-view.js';

const PRODUCT_TYPE = 'product_type';

/** The results whose categories count: so many at most, and only those that come close to the best. */
const LEADERS = 5;
const CLOSE_TO_BEST = 0.9;

/** The results that pass the test, with their scores. */
function keep(selection: Selection, passes: (at: number, hitIndex: number) => boolean): Matches {
  const { ordinals, weights } = selection.matches;
  const hitIndexes = selection.hits.filter((hitIndex, at) => passes(at, hitIndex));
  return {
    ordinals: hitIndexes.map((hitIndex) => ordinals[hitIndex] ?? 0),
    weights: Float32Array.from(hitIndexes, (hitIndex) => weights[hitIndex] ?? 0),
  };
}

function meeting(selection: Selection, condition: Condition): Matches {
  const passes = testRows(condition, selection.view, selection.documents().rows);
  return keep(selection, (at) => passes[at] === 1);
}

/** The words that may say what a thing is, the likeliest first: `lamp`, then `desk`, of `desk lamp with shade`. */
function headsOf(words: readonly string[], { stopWords, hasHeadLast }: Language): string[] {
  const qualifier = words.findIndex((word, at) => at > 0 && startsQualifier(word));
  const heads = words
    .slice(0, qualifier < 0 ? undefined : qualifier)
    .filter((it) => isSpelled(it) && !stopWords.has(it));
  return hasHeadLast ? heads.reverse() : heads;
}

function typesIn(selection: Selection, field: Field): string[] {
  const column = selection.view.column(field.name);
  const codes = new Set<number>();
  for (const row of selection.documents().rows)
    for (const code of column?.codesAt(row) ?? []) codes.add(code);
  return [...codes].map((code) => field.label(code));
}

/**
 * The results of the product type that the text names, itself or through a synonym. A product's type is its
 * `product_type`, or where no result has one, the last word of the name in its title.
 */
export function ofProductType(
  selection: Selection,
  text: string,
  { target }: CatalogView,
): Matches | undefined {
  const language = languageOf(target.locale);
  const headOf = (words: readonly string[]) => headsOf(words, language).slice(0, 1);
  const field = selection.view.shared.values.field(PRODUCT_TYPE);
  // A feed may give the type as a path: `Home > Lighting > Lamps`.
  const types = (field ? typesIn(selection, field) : []).map((label) => ({
    label,
    stem: language.stem(headOf(wordsOf(label.split('>').at(-1) ?? ''))[0] ?? ''),
  }));
  const finder = new WordFinder(selection.view, language);
  const words = wordsOf(text);
  const synonyms = target.synonyms?.within(words, language) ?? [];

  const named = (heads: readonly string[]): Matches => {
    if (types.length === 0) {
      const titled = new Set(heads.flatMap((head) => [...finder.ofType(head).ordinals]));
      return keep(selection, (_, hitIndex) => titled.has(selection.matches.ordinals[hitIndex] ?? -1));
    }
    const stems = heads.map(language.stem);
    const values = types.filter(({ stem }) => stems.includes(stem)).map(({ label }) => label);
    return meeting(selection, { field: PRODUCT_TYPE, values });
  };
  for (const head of headsOf(words, language)) {
    const alike = synonyms.filter(({ start, end }) => words.slice(start, end).includes(head));
    const found = named([head, ...alike.flatMap(({ phrases }) => phrases.flatMap(headOf))]);
    if (!isEmpty(found)) return found;
  }
  return undefined;
}

/** The results that share a category with the best ones. Only the last category of each path counts. */
export function inLeadingCategories(selection: Selection, catalogView: CatalogView): Matches | undefined {
  const { ordinals, weights } = selection.matches;
  const leaders = top(selection.hits, LEADERS, orderOf(selection, []));
  const least = (weights[leaders[0] ?? 0] ?? 0) * CLOSE_TO_BEST;
  const products = leaders
    .filter((hitIndex) => (weights[hitIndex] ?? 0) >= least)
    .flatMap(
      (hitIndex) => catalogView.product(selection.view.shared.ordinals.idOf(ordinals[hitIndex] ?? 0)) ?? [],
    );
  const values = products.flatMap(({ categoryPaths }) =>
    categoryPaths.flatMap((path) => path.at(-1)?.id ?? []),
  );
  // A leader without a category would itself be dropped by the narrowing.
  if (values.length === 0 || products.some(({ categoryPaths }) => categoryPaths.length === 0))
    return undefined;
  return meeting(selection, { field: CATEGORY_FIELD, values });
}
