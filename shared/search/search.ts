import { quote, StoregraphError } from '../errors.js';
import type { AttributeRules } from './attribute-rules.js';
import { CATEGORY_FIELD, ID_FIELD } from './document.js';
import { Facets } from './facets.js';
import type { IndexView } from './indexing/index-view.js';
import type { Matches } from './indexing/matches.js';
import type { SearchIndex } from './indexing/search-index.js';
import { checkLimit, checkText, pageOf } from './limits.js';
import { matchText, type TextMatch } from './matching/match-text.js';
import { matchSimilar } from './matching/similar.js';
import type { SearchQuery } from './query.js';
import { type Condition, leavesOf, mapLeaves } from './results/condition.js';
import type { SortKey } from './results/order.js';
import { type Page, type Ranker, Results } from './results/results.js';
import type { Synonyms } from './text/synonyms.js';

/** Where a search looks. */
export interface SearchTarget {
  readonly index: SearchIndex;
  readonly view: string | undefined;
  readonly rules: AttributeRules;
  readonly locale: string;
  readonly synonyms?: Synonyms;
}

/** The shop's own say in a search. It uses the index's field names, and may use private ones. */
export interface Steering {
  readonly constraints?: readonly Condition[];
  /** Runs between matching and filtering, to change scores or the set itself. */
  adjust?(matches: Matches, view: IndexView): Matches;
  readonly ranker?: Ranker;
  /** Has the last word, once it is known what the text found and whether the caller sorts. */
  steer?(match: TextMatch, view: IndexView, constraints: readonly Condition[], isSorted: boolean): Course;
}

/** What a search narrows and ranks, and how. */
export interface Course {
  readonly matches: Matches;
  readonly constraints: readonly Condition[];
  readonly ranker?: Ranker;
}

export interface Answer extends Omit<TextMatch, 'matches'> {
  readonly page: Page;
  readonly results: Results;
  readonly facets: Facets;
}

const RELEVANCE = ['score', 'relevance'];

export function unknownField(name: string, use: string): StoregraphError {
  return new StoregraphError('BAD_USER_INPUT', `There is no field ${quote(name)} to ${use}.`);
}

function publicFilters(filters: readonly Condition[], rules: AttributeRules): Condition[] {
  const leaves = filters.flatMap(leavesOf);
  const valueCount = leaves.reduce(
    (sum, { values = [], ranges = [] }) => sum + values.length + ranges.length,
    0,
  );
  checkLimit('filters', leaves.length, 'filters');
  checkLimit('filterValues', valueCount, 'values in its filters');
  return filters.map((filter) =>
    mapLeaves(filter, (leaf) => {
      const field = rules.fieldNamed(leaf.field);
      return rules.isPrivate(field) ? { field } : { ...leaf, field };
    }),
  );
}

function publicSort(keys: readonly SortKey[], rules: AttributeRules, view: IndexView): SortKey[] {
  checkLimit('sortKeys', keys.length, 'sort fields');
  return keys.flatMap((key) => {
    const field = rules.fieldNamed(key.field, 'sort');
    if (rules.isKnown(field, view)) return [{ ...key, field }];
    if (RELEVANCE.includes(field)) return [];
    throw unknownField(key.field, 'sort by');
  });
}

function match(target: SearchTarget, view: IndexView, query: SearchQuery): TextMatch {
  const { index, locale, synonyms } = target;
  const { text, similarTo, spellcorrect, relax } = query;
  if (!similarTo) return matchText(view, text, { locale, synonyms, spellcorrect, relax });
  const examples = similarTo.flatMap((id) => {
    const record = index.record(id);
    return (record && view.shared.schema.describe(id, record, target.view)) ?? [];
  });
  return { matches: matchSimilar(view, examples, locale), text: '', isRelaxed: false };
}

/** Runs a caller's query: match the text, narrow by the conditions, and leave ranking and counting until asked. */
export function search(target: SearchTarget, query: SearchQuery, steering: Steering = {}): Answer {
  const { rules } = target;
  const { path = [], category, similarTo, filterOnly } = query;
  const view = target.index.view(target.view);
  checkText(query.text);
  const page = pageOf(query.offset, query.limit);
  const unknown = path.find(({ field }) => !rules.isKnown(rules.fieldNamed(field), view));
  if (unknown) throw unknownField(unknown.field, 'follow in a facet path');
  const given = [...(query.filters ?? []), ...path];
  const filters = publicFilters(given, rules);
  const sort = publicSort(query.sort ?? [], rules, view);

  const constraints = [...(steering.constraints ?? [])];
  if (category !== undefined) constraints.push({ field: CATEGORY_FIELD, values: [category] });
  if (similarTo) constraints.push({ not: { field: ID_FIELD, values: similarTo } });

  const { matches: matched, ...reading } = match(target, view, query);
  const matches = steering.adjust?.(matched, view) ?? matched;
  const steered = steering.steer?.({ ...reading, matches }, view, constraints, sort.length > 0);
  const course = steered ?? { matches, constraints, ranker: steering.ranker };
  const narrowedBy = (chosen: readonly Condition[]) =>
    new Results(view, course.matches, {
      filters: chosen,
      constraints: course.constraints,
      sort,
      ranker: course.ranker,
    });
  const results = narrowedBy(filterOnly === 'facets' ? [] : filters);
  const counted = filterOnly ? narrowedBy(filterOnly === 'facets' ? filters : []) : results;
  const facets = new Facets(counted, view, rules, query.facets ?? {}, filterOnly === 'results' ? [] : given);
  return { ...reading, page, results, facets };
}

/** Builds what a first query would otherwise wait for: the stems, and the usual facets' columns. */
export function warmUp({ index, view: name, rules, locale }: SearchTarget): void {
  const view = index.view(name);
  matchText(view, 'warm', { locale, spellcorrect: 'off' });
  for (const field of [...rules.defaultFacets(view), ...rules.defaultRanges()])
    view.column(rules.fieldNamed(field));
}
