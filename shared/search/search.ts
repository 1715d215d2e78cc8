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
import { Selection } from './results/selection.js';
import { checkFilter } from './syntax/check-filter.js';
import type { Synonyms } from './text/synonyms.js';

/** Where a search looks. */
export interface SearchTarget {
  readonly index: SearchIndex;
  readonly view: string | undefined;
  readonly rules: AttributeRules;
  readonly locale: string;
  readonly synonyms?: Synonyms;
}

/** A query that is within the limits, with fields under the index's names and private ones matching nothing. */
export interface CheckedQuery {
  readonly query: SearchQuery;
  readonly view: IndexView;
  readonly page: Page;
  readonly filters: readonly Condition[];
  readonly sort: readonly SortKey[];
  /** What the query itself demands of every result: its fixed filters, its category, and not being one of its examples. */
  readonly constraints: readonly Condition[];
}

/** What to filter and how to rank it. It uses the index's field names, and may use private ones. */
export interface SearchPlan {
  readonly matches: Matches;
  readonly constraints: readonly Condition[];
  readonly fillers?: Int32Array;
  readonly ranker?: Ranker;
}

/** One and the same selection, unless the query applies its filters to only one of the two. */
export interface Filtered {
  readonly forResults: Selection;
  readonly forFacets: Selection;
}

/** Limits a search in ways that its caller cannot ask for. */
export interface SearchRestriction {
  readonly constraints?: readonly Condition[];
  /** For a limit that no condition expresses. It is called for every match. */
  includes?(id: string): boolean;
}

export interface Answer extends Omit<TextMatch, 'matches' | 'fillers'> {
  readonly page: Page;
  readonly results: Results;
  readonly facets: Facets;
}

const RELEVANCE = ['score', 'relevance'];

export function unknownField(name: string, use: string): StoregraphError {
  return new StoregraphError('BAD_USER_INPUT', `There is no field ${quote(name)} to ${use}.`);
}

function publicFilters(filters: readonly Condition[], rules: AttributeRules, view: IndexView): Condition[] {
  const leaves = filters.flatMap(leavesOf);
  const valueCount = leaves.reduce(
    (sum, { values = [], ranges = [] }) => sum + values.length + ranges.length,
    0,
  );
  checkLimit('filters', leaves.length, 'filters');
  checkLimit('filterValues', valueCount, 'values in its filters');
  return filters.map((filter) =>
    mapLeaves(filter, (leaf) => {
      const field = rules.fieldIn(view, leaf.field);
      checkFilter(leaf, field, rules, view);
      return rules.isPrivate(field) ? { field } : { ...leaf, field };
    }),
  );
}

function publicSort(keys: readonly SortKey[], rules: AttributeRules, view: IndexView): SortKey[] {
  checkLimit('sortKeys', keys.length, 'sort fields');
  return keys.flatMap((key) => {
    const field = rules.fieldIn(view, key.field, 'sort');
    if (rules.isKnown(field, view)) return [{ ...key, field }];
    if (RELEVANCE.includes(field)) return [];
    throw unknownField(key.field, 'sort by');
  });
}

const requestedFilters = ({ filters = [], path = [] }: SearchQuery): Condition[] => [...filters, ...path];

export function checkQuery(target: SearchTarget, query: SearchQuery): CheckedQuery {
  const { rules } = target;
  const { path = [], category, similarTo } = query;
  const view = target.index.view(target.view);
  checkText(query.text);
  const page = pageOf(query.offset, query.limit);
  const unknown = path.find(({ field }) => !rules.isKnown(rules.fieldIn(view, field), view));
  if (unknown) throw unknownField(unknown.field, 'follow in a facet path');
  const filters = publicFilters(requestedFilters(query), rules, view);
  const sort = publicSort(query.sort ?? [], rules, view);

  const constraints = query.fixedFilters ? publicFilters(query.fixedFilters, rules, view) : [];
  if (category !== undefined) constraints.push({ field: CATEGORY_FIELD, values: [category] });
  if (similarTo) constraints.push({ not: { field: ID_FIELD, values: similarTo } });
  return { query, view, page, filters, sort, constraints };
}

/** Finds and scores the documents that have the query's words, or that are like its examples. */
export function matchQuery(target: SearchTarget, { query, view }: CheckedQuery): TextMatch {
  const { index, locale, synonyms } = target;
  const { text, similarTo, spellcorrect, relax, fillTo } = query;
  if (!similarTo) return matchText(view, text, { locale, synonyms, spellcorrect, relax, fillTo });
  const examples = similarTo.flatMap((id) => {
    const record = index.record(id);
    return (record && view.shared.schema.describe(id, record, target.view)) ?? [];
  });
  return { matches: matchSimilar(view, examples, locale), text: '', isRelaxed: false };
}

export function filterMatches({ query, view, filters }: CheckedQuery, plan: SearchPlan): Filtered {
  const select = (chosen: readonly Condition[]) =>
    new Selection(view, plan.matches, {
      filters: chosen,
      constraints: plan.constraints,
      fillers: plan.fillers,
    });
  const filtered = select(filters);
  return {
    forResults: query.filterOnly === 'facets' ? select([]) : filtered,
    forFacets: query.filterOnly === 'results' ? select([]) : filtered,
  };
}

/** Lazy: only as many results are put in order as a page asks for. */
export function rankResults(
  { sort }: CheckedQuery,
  { forResults }: Filtered,
  { ranker }: SearchPlan,
): Results {
  return new Results(forResults, sort, ranker);
}

/** Lazy: a kind of facet is counted when it is read. */
export function countFacets(
  { rules }: SearchTarget,
  { query }: CheckedQuery,
  { forFacets }: Filtered,
): Facets {
  const chosen = query.filterOnly === 'results' ? [] : requestedFilters(query);
  return new Facets(forFacets, rules, query.facets ?? {}, chosen);
}

function keepIds(
  { ordinals, weights }: Matches,
  view: IndexView,
  includes: (id: string) => boolean,
): Matches {
  const isKept = Array.from(ordinals, (ordinal) => includes(view.shared.ordinals.idOf(ordinal)));
  return { ordinals: ordinals.filter((_, at) => isKept[at]), weights: weights.filter((_, at) => isKept[at]) };
}

/** The stages in order, with no merchandising. A product search calls them itself, and applies its rules in between. */
export function search(
  target: SearchTarget,
  query: SearchQuery,
  { constraints = [], includes }: SearchRestriction = {},
): Answer {
  const checked = checkQuery(target, query);
  const { matches, fillers, ...interpretation } = matchQuery(target, checked);
  const plan = {
    matches: includes ? keepIds(matches, checked.view, includes) : matches,
    constraints: [...constraints, ...checked.constraints],
    fillers,
  };
  const filtered = filterMatches(checked, plan);
  const results = rankResults(checked, filtered, plan);
  const facets = countFacets(target, checked, filtered);
  return { ...interpretation, page: checked.page, results, facets };
}

/** Builds what a first query would otherwise wait for: the stems, and the usual facets' columns. */
export function warmUp({ index, view: name, rules, locale }: SearchTarget): void {
  const view = index.view(name);
  matchText(view, 'warm', { locale, spellcorrect: 'off' });
  for (const field of [...rules.defaultFacets(view), ...rules.defaultRanges()])
    view.column(rules.fieldNamed(field))?.valueSets();
}
