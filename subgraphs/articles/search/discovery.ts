import type { Scope } from '../../../shared/channels/scope.js';
import { own } from '../../../shared/feeds/record.js';
import type { Platform } from '../../../shared/platform.js';
import { paramsOfUrl, readDiscoveryRequest, SEARCH_PATH } from '../../../shared/search/discovery/request.js';
import { discoveryResponse } from '../../../shared/search/discovery/response.js';
import { checkLimit } from '../../../shared/search/limits.js';
import type { Hit } from '../../../shared/search/results/results.js';
import type { SearchRestriction } from '../../../shared/search/search.js';
import { listParam } from '../../../shared/search/syntax/search-params.js';
import type { Routes } from '../../../shared/service.js';
import type { ArticleCatalogs } from '../catalog/article-catalogs.js';
import type { ArticleView } from '../catalog/article-view.js';
import { searchArticles } from '../catalog/article-view.js';

/** What Discovery's clients write for no view in particular. */
const NO_VIEW = ['*', 'br_default_view'];

/** The article's fields in the first view that has it. */
function contentDoc({ id, score }: Hit, fields: readonly string[], views: readonly ArticleView[]): object[] {
  for (const articleView of views) {
    const attributes = articleView.attributes(id);
    if (!attributes) continue;
    const names = fields.includes('*') ? Object.keys(attributes) : fields;
    const chosen = Object.fromEntries(names.map((name) => [name, own(attributes, name)]));
    const url = typeof chosen.url === 'string' ? articleView.link(chosen.url) : undefined;
    return [{ ...chosen, url, item_id: id, ...(fields.includes('score') && { score }) }];
  }
  return [];
}

/** Several views are searched by their base records, of which those in any of the views are kept. */
function inAnyOf(views: readonly ArticleView[]): SearchRestriction {
  return { includes: (id) => views.some((it) => it.has(id)) };
}

function searchResponse(params: URLSearchParams, catalogs: ArticleCatalogs, scope: Scope): object {
  const catalog = params.get('catalog_name');
  const viewIds = listParam(params, 'view_id').filter((view) => !NO_VIEW.includes(view));
  checkLimit('filters', viewIds.length, 'views');
  const [viewId, ...further] = viewIds;
  const first = catalogs.view(scope, { catalog, viewId });
  const views = [first, ...further.map((it) => catalogs.view(scope, { catalog, viewId: it }))];

  const request = readDiscoveryRequest(params);
  const isOneView = further.length === 0;
  const { target } = isOneView ? first : catalogs.view({ ...scope, view: undefined }, { catalog });
  const answer = searchArticles(target, request.query, isOneView ? {} : inAnyOf(views));
  const docsOf = (hits: readonly Hit[]) => hits.flatMap((hit) => contentDoc(hit, request.fields, views));
  return discoveryResponse({ target, request, answer, docsOf });
}

/** Bloomreach Discovery's search route, for requests with a `catalog_name`. */
export function contentSearchRoute(catalogs: ArticleCatalogs, { callers }: Platform): Routes {
  return (app) => {
    app.get(SEARCH_PATH, async ({ url, headers }) =>
      searchResponse(paramsOfUrl(url), catalogs, await callers.browsingScope(headers)),
    );
  };
}
