import type { Caller } from '../../../shared/auth/caller.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { facetResultOf } from '../../../shared/search/facet-result.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import { readFacetPath } from '../../../shared/search/syntax/facet-path.js';
import { readChoices } from '../../../shared/search/syntax/filter-values.js';
import { readSortKeys } from '../../../shared/search/syntax/search-params.js';
import type { ArticleCatalogs } from '../catalog/article-catalogs.js';
import { searchArticles } from '../catalog/article-view.js';
import type { QueryFindArticlesArgs, Resolvers } from '../generated/graph.js';

function readQuery({
  text,
  offset,
  limit,
  sortFields,
  filters,
  facetPath,
}: QueryFindArticlesArgs): SearchQuery {
  const chosen = (filters ?? []).filter(({ values }) => values.length > 0);
  return {
    text: text ?? '',
    offset,
    limit,
    sort: readSortKeys(sortFields ?? ''),
    filters: chosen.map(({ id, values }) => readChoices(id, values)),
    path: readFacetPath(facetPath ?? ''),
  };
}

export function searchModule(catalogs: ArticleCatalogs): GraphModule {
  const resolvers: Resolvers<Caller> = {
    Query: {
      findArticles(_, args, caller) {
        caller.requireBrowsing();
        const articleView = catalogs.view(caller.scope, args);
        const { page, results, facets, correction, isRelaxed } = searchArticles(
          articleView.target,
          readQuery(args),
        );
        const items = results.page(page).flatMap(({ id }) => articleView.article(id) ?? []);
        return {
          ...page,
          items,
          count: items.length,
          total: results.total,
          facetResult: facetResultOf(facets),
          autoCorrectQuery: correction?.text,
          relaxed: isRelaxed,
        };
      },
    },
  };
  return { typeDefs: readSdl('./search.graphql', import.meta.url), resolvers };
}
