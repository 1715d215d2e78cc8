import type { Caller } from '../../../shared/auth/caller.js';
import { linkResolver } from '../../../shared/channels/links.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import type { Article, Item, Resolvers } from '../generated/graph.js';
import type { ArticleCatalogs } from './article-catalogs.js';

export function articlesModule(catalogs: ArticleCatalogs, config: Configuration): GraphModule {
  // A page of items arrives as one `_entities` call, and is answered from memory.
  function articlesAbout({ itemId, viewId }: Item, caller: Caller): Article[] {
    caller.requireBrowsing();
    const articleView = catalogs.view(caller.scope, { viewId });
    const found = articleView.about(itemId.id);
    // A backend's ids can be opaque, so that authors name a product by its code.
    return found.length === 0 && itemId.code && itemId.code !== itemId.id
      ? articleView.about(itemId.code)
      : found;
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
