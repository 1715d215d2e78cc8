import type { FastifyRequest } from 'fastify';
import type { Scope } from '../../../shared/channels/scope.js';
import type { Platform } from '../../../shared/platform.js';
import {
  paramsOfUrl,
  readDiscoveryRequest,
  requiredParam,
  SEARCH_PATH,
  SUGGEST_PATH,
} from '../../../shared/search/discovery/request.js';
import { discoveryResponse } from '../../../shared/search/discovery/response.js';
import type { Routes } from '../../../shared/service.js';
import type { Catalog } from '../catalog/catalog.js';
import type { MerchandisedPlan } from '../merchandising/apply-rules.js';
import { readMerchandisingParams } from '../merchandising/request.js';
import type { QueryCounts } from '../search/query-counts.js';
import { searchProducts } from '../search/search-products.js';
import { withoutSalesData } from '../search/widgets.js';
import { productDoc } from './product-doc.js';
import { suggestionGroups } from './suggestion-groups.js';

function precisionNote({ modes, precision }: MerchandisedPlan): object | undefined {
  if (modes.precision.source === 'default') return undefined;
  return { configured: { value: modes.precision.value }, applied: { value: precision } };
}

/** Discovery's web clients read these keys with spaces, and its other clients with underscores. */
function keywordRedirect({ redirect }: MerchandisedPlan): object | undefined {
  if (!redirect) return undefined;
  const values = {
    'original query': redirect.query,
    'redirected query': redirect.newQuery,
    'redirected url': redirect.url,
  };
  const underscored = Object.entries(values).map(([key, value]) => [key.replace(' ', '_'), value]);
  return { ...values, ...Object.fromEntries(underscored) };
}

function searchResponse(
  params: URLSearchParams,
  catalog: Catalog,
  queryCounts: QueryCounts,
  scope: Scope,
): object {
  const catalogView = catalog.view(scope, {
    domainKey: params.get('domain_key'),
    viewId: params.get('view_id'),
  });
  const request = readDiscoveryRequest(params);
  const standIn =
    request.searchType === 'bestseller' ? withoutSalesData(catalogView, request.query) : undefined;
  const asked = { ...readMerchandisingParams(params), searchType: request.searchType };
  const answer = searchProducts(catalogView, standIn?.query ?? request.query, asked);
  if (request.searchType === 'keyword')
    queryCounts.add(catalogView.scope, request.query, answer.results.total);
  const response = discoveryResponse({
    target: catalogView.target,
    request,
    answer,
    docsOf: (hits) => answer.products(hits).map((hit) => productDoc(hit, request.fields, catalogView)),
    notes: {
      interpretation: answer.price && { text: answer.text, ...answer.price },
      fallback: standIn?.fallback,
      precision: precisionNote(answer.merchandising),
    },
  });
  return { ...response, keywordRedirect: keywordRedirect(answer.merchandising) };
}

/** Bloomreach Discovery's search and suggest routes, for products. */
export function discoveryRoutes(catalog: Catalog, queryCounts: QueryCounts, { callers }: Platform): Routes {
  async function browsingScope({ headers }: FastifyRequest): Promise<Scope> {
    const caller = await callers.identify(headers, callers.scopeOf(headers));
    caller.requireBrowsing();
    return caller.scope;
  }

  return (app) => {
    app.get(SEARCH_PATH, async (request) =>
      searchResponse(paramsOfUrl(request.url), catalog, queryCounts, await browsingScope(request)),
    );

    app.get(SUGGEST_PATH, async (request) => {
      const scope = await browsingScope(request);
      const params = paramsOfUrl(request.url);
      const text = requiredParam(params, 'q');
      const catalogViews =
        params.get('catalog_views') || `${params.get('domain_key') ?? ''}:${params.get('view_id') ?? ''}`;
      return {
        queryContext: { originalQuery: text },
        suggestionGroups: suggestionGroups(text, catalogViews, catalog, scope),
      };
    });
  };
}
