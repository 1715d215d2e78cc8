import type { Scope } from '../../../shared/channels/scope.js';
import type { Platform } from '../../../shared/platform.js';
import {
  paramsOfUrl,
  readDiscoveryRequest,
  requiredParam,
  SEARCH_PATH,
  SUGGEST_PATH,
  WIDGETS_PATH,
} from '../../../shared/search/discovery/request.js';
import { discoveryResponse } from '../../../shared/search/discovery/response.js';
import type { Routes } from '../../../shared/service.js';
import { observationOf } from '../analytics/observation.js';
import type { SearchCounter } from '../analytics/search-counter.js';
import type { Catalog } from '../catalog/catalog.js';
import type { MerchandisedPlan } from '../merchandising/apply-rules.js';
import { readMerchandisingParams } from '../merchandising/request.js';
import { searchProducts } from '../search/search-products.js';
import { searchBestSellers } from '../search/widgets.js';
import { productDoc } from './product-doc.js';
import { suggestionGroups } from './suggestion-groups.js';
import { type WidgetPath, widgetResponse } from './widget-response.js';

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

const hintIn = (params: URLSearchParams) => ({
  domainKey: params.get('domain_key'),
  viewId: params.get('view_id'),
});

function searchResponse(
  params: URLSearchParams,
  catalog: Catalog,
  searches: SearchCounter,
  scope: Scope,
): object {
  const catalogView = catalog.view(scope, hintIn(params));
  const request = readDiscoveryRequest(params);
  const { query, searchType } = request;
  const asked = { ...readMerchandisingParams(params), searchType };
  const { answer, fallback } =
    searchType === 'bestseller'
      ? searchBestSellers(catalogView, query, asked)
      : { answer: searchProducts(catalogView, query, asked) };
  const observation = searchType === 'keyword' && observationOf(catalogView.scope, query, answer);
  if (observation) searches.addSearch(observation);
  const response = discoveryResponse({
    target: catalogView.target,
    request,
    answer,
    docsOf: (hits) => answer.products(hits).map((hit) => productDoc(hit, request.fields, catalogView)),
    notes: {
      interpretation: answer.price && { text: answer.text, ...answer.price },
      fallback,
      precision: precisionNote(answer.merchandising),
    },
  });
  return { ...response, keywordRedirect: keywordRedirect(answer.merchandising) };
}

/** Bloomreach Discovery's search, suggest and widget routes, for products. */
export function discoveryRoutes(catalog: Catalog, searches: SearchCounter, { callers }: Platform): Routes {
  return (app) => {
    app.get(SEARCH_PATH, async (request) =>
      searchResponse(
        paramsOfUrl(request.url),
        catalog,
        searches,
        await callers.browsingScope(request.headers),
      ),
    );

    app.get<{ Params: WidgetPath }>(`${WIDGETS_PATH}/:type/:id`, async (request) => {
      const params = paramsOfUrl(request.url);
      return widgetResponse(
        request.params,
        params,
        catalog.view(await callers.browsingScope(request.headers), hintIn(params)),
      );
    });

    app.get(SUGGEST_PATH, async (request) => {
      const scope = await callers.browsingScope(request.headers);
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
