import type { Scope } from '../../../shared/channels/scope.js';
import { own } from '../../../shared/feeds/record.js';
import type { Platform } from '../../../shared/platform.js';
import { paramsOfUrl, readDiscoveryRequest, SEARCH_PATH } from '../../../shared/search/discovery/request.js';
import { discoveryResponse } from '../../../shared/search/discovery/response.js';
import { checkLimit } from '../../../shared/search/limits.js';
import type { Hit } from '../../../shared/search/results/results.js';
import type { Steering } from '../../../shared/search/search.js';
import { listParam } from '../../../shared/search/syntax/search-params.js';
import type { Routes } from '../../../shared/service.js';
import type { Library } from '../catalog/library.js';
import type { Shelf } from '../catalog/shelf.js';
import { searchArticles } from './search-articles.js';

/** What Discovery's clients write for no view in particular. */
const NO_VIEW = ['*', 'br_default_view'];

/** The article as the first of the shelves that holds it shows it. */
function contentDoc({ id, score }: Hit, fields: readonly string[], shelves: readonly Shelf[]): object[] {
  for (const shelf of shelves) {
    const attributes = shelf.attributes(id);
    if (!attributes) continue;
    const names = fields.includes('*') ? Object.keys(attributes) : fields;
    const chosen = Object.fromEntries(names.map((name) => [name, own(attributes, name)]));
    const url = typeof chosen.url === 'string' ? shelf.link(chosen.url) : undefined;
    return [{ ...chosen, url, item_id: id, ...(fields.includes('score') && { score }) }];
  }
  return [];
}

/** Several views are searched by their base records, of which those in any of the views are kept. */
function inAnyOf(shelves: readonly Shelf[]): Steering {
  return {
    adjust({ slots, weights }, { shared }) {
      const isKept = Array.from(slots, (slot) => shelves.some((it) => it.holds(shared.slots.idOf(slot))));
      return { slots: slots.filter((_, at) => isKept[at]), weights: weights.filter((_, at) => isKept[at]) };
    },
  };
}

function searchResponse(params: URLSearchParams, library: Library, scope: Scope): object {
  const catalog = params.get('catalog_name');
  const viewIds = listParam(params, 'view_id').filter((view) => !NO_VIEW.includes(view));
  checkLimit('filters', viewIds.length, 'views');
  const [viewId, ...further] = viewIds;
  const first = library.shelf(scope, { catalog, viewId });
  const shelves = [first, ...further.map((it) => library.shelf(scope, { catalog, viewId: it }))];

  const request = readDiscoveryRequest(params);
  const isOneView = further.length === 0;
  const { target } = isOneView ? first : library.shelf({ ...scope, view: undefined }, { catalog });
  const answer = searchArticles(target, request.query, isOneView ? {} : inAnyOf(shelves));
  const docsOf = (hits: readonly Hit[]) => hits.flatMap((hit) => contentDoc(hit, request.fields, shelves));
  return discoveryResponse({ target, request, answer, docsOf });
}

/** Bloomreach Discovery's search route, for requests with a `catalog_name`. */
export function contentSearchRoute(library: Library, { callers }: Platform): Routes {
  return (app) => {
    app.get(SEARCH_PATH, async ({ url, headers }) => {
      const caller = await callers.identify(headers, callers.scopeOf(headers));
      caller.requireBrowsing();
      return searchResponse(paramsOfUrl(url), library, caller.scope);
    });
  };
}
