import { merged } from '../../../shared/merged.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import { readFilterExpression } from '../../../shared/search/syntax/filter-expression.js';
import { readChoices } from '../../../shared/search/syntax/filter-values.js';
import { readRefinements, readSortKeys } from '../../../shared/search/syntax/search-params.js';
import type { QueryHintInput } from '../generated/graph.js';
import { type MerchandisingRequest, readMerchandisingParams } from '../merchandising/request.js';

export interface PageArguments {
  readonly offset?: number | null;
  readonly limit?: number | null;
  readonly sortFields?: string | null;
  readonly queryHint?: QueryHintInput | null;
}

const FILTER_ONLY = {
  FilterResults: 'results',
  FilterFacets: 'facets',
  FilterFacetsAndResults: undefined,
} as const;

const given = <Value>(list: readonly (Value | null | undefined)[] | null | undefined): Value[] =>
  (list ?? []).filter((entry) => entry !== null && entry !== undefined);

function paramsOf(hint: QueryHintInput | null | undefined): URLSearchParams {
  const params = new URLSearchParams();
  if (hint?.facetPath) params.append('facet.path', hint.facetPath);
  for (const { name, values } of given(hint?.params))
    for (const value of given(values)) params.append(name, value);
  return params;
}

export function readMerchandisingHint(hint: QueryHintInput | null | undefined): MerchandisingRequest {
  const request = readMerchandisingParams(paramsOf(hint));
  return { ...request, widget: hint?.widgetId || request.widget };
}

/** All of a query but what it looks for. */
export function readPageArguments({
  offset,
  limit,
  sortFields,
  queryHint,
}: PageArguments): Omit<SearchQuery, 'text'> {
  const refinements = readRefinements(paramsOf(queryHint));
  const choices = given(queryHint?.facetFieldFilters)
    .map(({ id, values }) => ({ id, values: given(values) }))
    .filter(({ values }) => values.length > 0)
    .map(({ id, values }) => readChoices(id, values));
  const expression = readFilterExpression(
    queryHint?.customFieldFilterExpression ?? '',
    'The filter expression',
  );
  return merged(refinements, {
    filters: [...choices, ...expression, ...refinements.filters],
    filterOnly: FILTER_ONLY[queryHint?.facetFilterScope ?? 'FilterFacetsAndResults'],
    sort: readSortKeys(sortFields ?? ''),
    offset,
    limit,
  });
}
