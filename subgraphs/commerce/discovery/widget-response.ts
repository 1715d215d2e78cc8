import { randomUUID } from 'node:crypto';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { CATEGORY_FIELD } from '../../../shared/search/document.js';
import type { Facets } from '../../../shared/search/facets.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import type { FacetValue } from '../../../shared/search/results/value-facets.js';
import { readFilterExpression } from '../../../shared/search/syntax/filter-expression.js';
import {
  choiceParam,
  countParam,
  listParam,
  readRefinements,
  readSortKeys,
} from '../../../shared/search/syntax/search-params.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { readMerchandisingParams } from '../merchandising/request.js';
import { algorithmOf, searchWidget } from '../search/widgets.js';
import { productDoc } from './product-doc.js';

export interface WidgetPath {
  readonly type: string;
  readonly id: string;
}

const TYPES = ['keyword', 'category', 'item', 'personalized', 'global'];

function readQuery(params: URLSearchParams): Omit<SearchQuery, 'text'> {
  const refinements = readRefinements(params);
  const filtersIn = (name: string) =>
    params.getAll(name).flatMap((it) => readFilterExpression(it, `The ${name}`));
  return {
    ...refinements,
    filters: [...refinements.filters, ...filtersIn('filter_facet')],
    fixedFilters: filtersIn('filter'),
    sort: readSortKeys(params.getAll('sort').join(',')),
    offset: countParam(params, 'start'),
    limit: countParam(params, 'rows'),
  };
}

function categoryTree(entries: readonly FacetValue[], parent?: string): object[] {
  return entries
    .filter(({ category }) => category?.path.at(-2)?.id === parent)
    .map(({ value, count, category }) => ({
      cat_id: value,
      cat_name: category?.name ?? value,
      count,
      children: categoryTree(entries, value),
    }));
}

function widgetFacets(facets: Facets): object {
  const all = facets.values();
  return {
    category: categoryTree(all.find(({ name }) => name === CATEGORY_FIELD)?.entries ?? []),
    fields: all
      .filter(({ name }) => name !== CATEGORY_FIELD)
      .map(({ name, entries }) => ({
        key: name,
        type: 'text',
        value: entries.map(({ value, count }) => ({ name: value, count })),
      })),
  };
}

/** The body of the widget route's answer. */
export function widgetResponse(
  { type, id }: WidgetPath,
  params: URLSearchParams,
  catalogView: CatalogView,
): object {
  if (!TYPES.includes(type))
    throw new StoregraphError(
      'NOT_FOUND',
      `A widget's type is one of ${TYPES.join(', ')}, not ${quote(type)}.`,
    );
  const pids = [...listParam(params, 'item_ids'), ...listParam(params, 'context_pids')].join(',');
  const widget = { type, pids, text: params.get('query'), categoryId: params.get('cat_id') };
  const request = { ...readMerchandisingParams(params), widget: id };
  const hasFacets = choiceParam(params, 'facet', ['true', 'false']) === 'true';
  const { answer, fallback } = searchWidget(catalogView, widget, readQuery(params), request);
  const fields = [...listParam(params, 'fields'), ...listParam(params, 'fl')];
  return {
    response: {
      numFound: answer.results.total,
      start: answer.page.offset,
      docs: answer.products().map((hit) => productDoc(hit, fields, catalogView)),
    },
    facet: hasFacets ? widgetFacets(answer.facets) : undefined,
    metadata: {
      widget: {
        id,
        name: id,
        description: '',
        type: algorithmOf(catalogView, id) ?? type,
        rid: randomUUID(),
      },
      query: answer.text,
      response: {
        personalized_results: false,
        fallback: fallback ?? '',
        recall: fallback ? 'fallback' : 'pure',
      },
    },
  };
}
