import type { Caller } from '../../../shared/auth/caller.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import type { Category, ItemsPageResult, QueryResolvers } from '../generated/graph.js';
import type { Catalog } from './catalog.js';
import { type PageArguments, readMerchandisingHint, readPageArguments } from './graph-query.js';
import { pageOfReferences } from './item-reference.js';
import { categorySlug, presentCategory } from './presentation/category.js';
import { presentItem } from './presentation/item.js';
import { presentPage } from './presentation/page.js';
import { searchProducts } from './search-products.js';
import type { Shelf } from './shelf.js';
import { suggestProducts } from './suggest-products.js';
import { widgetQuery } from './widgets.js';

/** In the order asked for, each product once. */
function findByReferences(shelf: Shelf, references: readonly string[], args: PageArguments): ItemsPageResult {
  const page = pageOfReferences(references, args);
  const found = references.flatMap((reference) => shelf.find(reference)?.product ?? []);
  const products = [...new Map(found.map((product) => [product.id, product])).values()];
  const items = products
    .slice(page.offset, page.offset + page.limit)
    .map((it) => presentItem(shelf, it, args.queryHint));
  return { ...page, count: items.length, total: products.length, items };
}

function categoryWithId(shelf: Shelf, id: string): Category | undefined {
  const category = shelf.categories.get(id);
  return category && presentCategory(category.path);
}

export function catalogQueries(catalog: Catalog): QueryResolvers<Caller> {
  /** Makes a resolver of a function of the caller's shelf. */
  function browsing<Args extends PageArguments, Result>(resolve: (shelf: Shelf, args: Args) => Result) {
    return (_: unknown, args: Args, caller: Caller): NonNullable<Result> | null => {
      caller.requireBrowsing();
      return resolve(catalog.shelf(caller.scope, args.queryHint), args) ?? null;
    };
  }

  function findPage(shelf: Shelf, args: PageArguments, subject: SearchQuery): ItemsPageResult {
    const query = { ...readPageArguments(args), ...subject };
    const answer = searchProducts(shelf, query, readMerchandisingHint(args.queryHint));
    catalog.queries.add(shelf.scope, query, answer.results.total);
    return presentPage(shelf, answer, args.queryHint);
  }

  return {
    findItemsByKeyword: browsing((shelf, args) => findPage(shelf, args, { text: args.text })),
    findItemsByCategory: browsing((shelf, args) =>
      findPage(shelf, args, { text: '', category: args.categoryId.trim() ? args.categoryId : undefined }),
    ),
    findItemsByWidget: browsing((shelf, args) => {
      const { query, fallback } = widgetQuery(
        shelf,
        args.queryHint?.widgetType,
        args,
        readPageArguments(args),
      );
      const answer = searchProducts(shelf, query, readMerchandisingHint(args.queryHint));
      return presentPage(shelf, answer, args.queryHint, fallback);
    }),
    findSuggestions: browsing((shelf, { text, queryHint }) => {
      const { terms, categories, products } = suggestProducts(shelf, text);
      return {
        terms,
        categories: categories.map(({ path }) => presentCategory(path)),
        items: products.map(({ product, offers }) => presentItem(shelf, product, queryHint, offers)),
      };
    }),
    findItemById: browsing((shelf, { id, queryHint }) => {
      const listing = shelf.find(id);
      return listing && presentItem(shelf, listing.product, queryHint);
    }),
    findItemsByIds: browsing((shelf, args) => findByReferences(shelf, args.ids, args)),
    findItemBySlug: browsing((shelf, { slug, queryHint }) => {
      const product = shelf.withSlug(slug);
      return product && presentItem(shelf, product, queryHint);
    }),
    findCategories: browsing((shelf) =>
      [...shelf.categories.values()].map(({ path }) => presentCategory(path)),
    ),
    findCategoriesByIds: browsing((shelf, { ids }) =>
      [...new Set(ids)].flatMap((id) => categoryWithId(shelf, id) ?? []),
    ),
    findCategoryById: browsing((shelf, { id }) => categoryWithId(shelf, id)),
    findCategoryBySlug: browsing((shelf, { slug }) => {
      const category = [...shelf.categories.values()].find(({ path }) => categorySlug(path) === slug);
      return category ? presentCategory(category.path) : categoryWithId(shelf, slug);
    }),
  };
}
