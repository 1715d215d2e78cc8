import type { Caller } from '../../../shared/auth/caller.js';
import { merged } from '../../../shared/merged.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import { observationOf } from '../analytics/observation.js';
import type { Catalog } from '../catalog/catalog.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { pageOfReferences } from '../catalog/item-reference.js';
import { categorySlug, presentCategory } from '../catalog/presentation/category.js';
import { presentItem } from '../catalog/presentation/item.js';
import type { Category, ItemsPageResult, QueryResolvers } from '../generated/graph.js';
import { type PageArguments, readMerchandisingHint, readPageArguments } from './graph-query.js';
import { PresentedPage } from './present-page.js';
import { searchProducts } from './search-products.js';
import { suggestProducts } from './suggest-products.js';
import { searchWidget } from './widgets.js';

/** In the order asked for, each product once. */
function findByReferences(
  catalogView: CatalogView,
  references: readonly string[],
  args: PageArguments,
): ItemsPageResult {
  const page = pageOfReferences(references, args);
  const found = references.flatMap((reference) => catalogView.find(reference)?.product ?? []);
  const products = [...new Map(found.map((product) => [product.id, product])).values()];
  const items = products
    .slice(page.offset, page.offset + page.limit)
    .map((it) => presentItem(catalogView, it, args.queryHint));
  return { ...page, count: items.length, total: products.length, items };
}

function categoryWithId(catalogView: CatalogView, id: string): Category | undefined {
  const category = catalogView.categories.get(id);
  return category && presentCategory(category.path);
}

export function catalogQueries(catalog: Catalog): QueryResolvers<Caller> {
  /** Makes a resolver of a function of the caller's catalog view. */
  function browsing<Args extends PageArguments, Result>(
    resolve: (catalogView: CatalogView, args: Args, caller: Caller) => Result,
  ) {
    return (_: unknown, args: Args, caller: Caller): NonNullable<Result> | null => {
      caller.requireBrowsing();
      return (
        resolve(catalog.view(caller.scope, args.queryHint, caller.notes?.cacheTags), args, caller) ?? null
      );
    };
  }

  function findPage(
    catalogView: CatalogView,
    args: PageArguments,
    subject: SearchQuery,
    caller: Caller,
  ): ItemsPageResult {
    const query = merged(readPageArguments(args), subject);
    const answer = searchProducts(catalogView, query, readMerchandisingHint(args.queryHint));
    const observation = observationOf(catalogView.scope, query, answer);
    if (observation) caller.observe?.(observation);
    return new PresentedPage(catalogView, answer, args.queryHint);
  }

  return {
    findItemsByKeyword: browsing((catalogView, args, caller) =>
      findPage(catalogView, args, { text: args.text }, caller),
    ),
    findItemsByCategory: browsing((catalogView, args, caller) => {
      const category = args.categoryId.trim() ? args.categoryId : undefined;
      return findPage(catalogView, args, { text: '', category }, caller);
    }),
    findItemsByWidget: browsing((catalogView, args) => {
      const widget = { ...args, type: args.queryHint?.widgetType };
      const request = readMerchandisingHint(args.queryHint);
      const { answer, fallback } = searchWidget(catalogView, widget, readPageArguments(args), request);
      return new PresentedPage(catalogView, answer, args.queryHint, fallback);
    }),
    findSuggestions: browsing((catalogView, { text, queryHint }) => {
      const { terms, categories, products } = suggestProducts(catalogView, text);
      return {
        terms,
        categories: categories.map(({ path }) => presentCategory(path)),
        items: products.map(({ product, variants }) =>
          presentItem(catalogView, product, queryHint, variants),
        ),
      };
    }),
    findItemById: browsing((catalogView, { id, queryHint }) => {
      const item = catalogView.find(id);
      return item && presentItem(catalogView, item.product, queryHint);
    }),
    findItemsByIds: browsing((catalogView, args) => findByReferences(catalogView, args.ids, args)),
    findItemBySlug: browsing((catalogView, { slug, queryHint }) => {
      const product = catalogView.withSlug(slug);
      return product && presentItem(catalogView, product, queryHint);
    }),
    findCategories: browsing((catalogView) =>
      [...catalogView.categories.values()].map(({ path }) => presentCategory(path)),
    ),
    findCategoriesByIds: browsing((catalogView, { ids }) =>
      [...new Set(ids)].flatMap((id) => categoryWithId(catalogView, id) ?? []),
    ),
    findCategoryById: browsing((catalogView, { id }) => categoryWithId(catalogView, id)),
    findCategoryBySlug: browsing((catalogView, { slug }) => {
      const category = [...catalogView.categories.values()].find(({ path }) => categorySlug(path) === slug);
      return category ? presentCategory(category.path) : categoryWithId(catalogView, slug);
    }),
  };
}
