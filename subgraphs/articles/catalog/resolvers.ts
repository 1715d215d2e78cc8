import type { Caller } from '../../../shared/auth/caller.js';
import { linkResolver } from '../../../shared/channels/links.js';
import { scopeKey } from '../../../shared/channels/scope.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import type { Article, Item, Resolvers } from '../generated/graph.js';
import type { ArticleCatalogs } from './article-catalogs.js';

export function articlesModule(catalogs: ArticleCatalogs, config: Configuration): GraphModule {
  function articlesAbout({ itemId, viewId }: Item, caller: Caller): Article[] {
    caller.requireBrowsing();
    const articleView = catalogs.view(caller.scope, { viewId });
    // A connector's own object comes here as it is when the query is run whole, and its ids may be numbers.
    const [id, code] = [String(itemId.id), String(itemId.code ?? '')];
    const found = articleView.about(id);
    // A backend's ids can be opaque, so that authors name a product by its code.
    return found.length === 0 && code && code !== id ? articleView.about(code) : found;
  }

  const resolvers: Resolvers<Caller> = {
    Query: {
      findArticleById(_, { id, ...hint }, caller) {
        caller.requireBrowsing();
        return catalogs.view(caller.scope, hint).article(id) ?? null;
      },
    },
    Article: { url: linkResolver(config) },
    Item: {
      article: (item, _, caller) => articlesAbout(item, caller)[0] ?? null,
      articles: (item, _, caller) => articlesAbout(item, caller),
    },
  };
  return { typeDefs: readSdl('./articles.graphql', import.meta.url), resolvers };
}

const isItem = (item: object): item is Item => 'itemId' in item;

/** See `SchemaService.itemVersion`. A selection may have no field of any other service, so this names the item too. */
export function articlesVersion(
  catalogs: ArticleCatalogs,
  item: object,
  { scope }: Caller,
): string | undefined {
  if (!isItem(item)) return undefined;
  const { id, code } = item.itemId;
  const { published } = catalogs.catalog(scope.articleCatalog);
  const revisions = `${published.revisionAbout(id)} ${published.revisionAbout(code ?? id)}`;
  return `${scopeKey(scope)} ${revisions} ${JSON.stringify([id, code, item.viewId])}`;
}
