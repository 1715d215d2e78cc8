import { quote, StoregraphError } from '../../errors.js';
import { pageOf } from '../limits.js';
import type { SearchQuery } from '../query.js';
import type { Page } from '../results/results.js';
import {
  choiceParam,
  countParam,
  listParam,
  readRefinements,
  readSortKeys,
} from '../syntax/search-params.js';

export const SEARCH_PATH = '/api/v1/core';
export const SUGGEST_PATH = '/api/v2/suggest';
export const WIDGETS_PATH = '/api/v2/widgets';

/** A request to the Discovery search route, for products or for content. */
export interface DiscoveryRequest {
  readonly query: SearchQuery;
  readonly searchType: 'keyword' | 'category' | 'bestseller';
  /** The attributes to return. `*` stands for all. */
  readonly fields: readonly string[];
  readonly statsFields: readonly string[];
  readonly hasUnifiedFacets: boolean;
  readonly group?: { readonly field: string; readonly within: Page };
}

/** One route serves both kinds of catalog, and only a content search names its catalog. */
export function searchKindOf({ pathname, searchParams }: URL): 'products' | 'content' | undefined {
  if (pathname.replace(/\/+$/, '') !== SEARCH_PATH) return undefined;
  return searchParams.get('catalog_name') ? 'content' : 'products';
}

/** The query string of a request's target, with repeats kept. */
export function paramsOfUrl(url: string): URLSearchParams {
  const start = url.indexOf('?');
  return new URLSearchParams(start < 0 ? '' : url.slice(start));
}

export function requiredParam(params: URLSearchParams, name: string): string {
  const value = params.get(name);
  if (value === null) throw new StoregraphError('BAD_USER_INPUT', `The parameter ${quote(name)} is missing.`);
  return value;
}

/** Parameters that it does not know, tracking ones among them, are ignored. */
export function readDiscoveryRequest(params: URLSearchParams): DiscoveryRequest {
  choiceParam(params, 'request_type', ['search']);
  const searchType = choiceParam(params, 'search_type', ['keyword', 'category', 'bestseller']) ?? 'keyword';
  const q = searchType === 'bestseller' ? (params.get('q') ?? '') : requiredParam(params, 'q');
  const isCategory = searchType === 'category';
  const refinements = readRefinements(params);
  const groupField = params.get('groupby');
  const within = pageOf(countParam(params, 'group_offset'), countParam(params, 'group_limit') ?? 1);
  return {
    query: {
      ...refinements,
      text: isCategory ? '' : q,
      category: isCategory && !['', '*'].includes(q.trim()) ? q : undefined,
      facets: { ...refinements.facets, ranges: refinements.facets?.ranges ?? [] },
      sort: readSortKeys(params.getAll('sort').join(',')),
      offset: countParam(params, 'start'),
      limit: countParam(params, 'rows'),
    },
    searchType,
    fields: listParam(params, 'fl'),
    statsFields: listParam(params, 'stats.field'),
    hasUnifiedFacets: Number(params.get('facet.version')) >= 3,
    group: groupField ? { field: groupField, within } : undefined,
  };
}
