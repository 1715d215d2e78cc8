import DataLoader from 'dataloader';
import type { Caller } from '../../../../shared/auth/caller.js';
import { pageOfReferences } from '../../catalog/item-reference.js';
import type { ItemsPageResult, QueryHintInput, QueryResolvers } from '../../generated/graph.js';
import type { PageArguments } from '../../search/graph-query.js';
import { categoryReader, findCategory } from './categories.js';
import { type PresentationContext, presentItem } from './items.js';
import { languageReader } from './languages.js';
import { findListings, type Listing, productWithSlug } from './products.js';
import type { Project } from './project.js';
import { searchItems } from './search.js';
import type { SearchTarget } from './search-request.js';

/** Catalog reads go under the connector's own token, so they need none of the caller's and accept any. */
export function catalogQueries(project: Project): QueryResolvers<Caller> {
  const categoriesIn = categoryReader(project);
  const categoriesFor = (caller: Caller) => categoriesIn(project.scopeOf(caller).locale);
  const languagesIn = languageReader(project);
  const languagesFor = (caller: Caller) => languagesIn(project.scopeOf(caller).locale);
  const loaders = new WeakMap<Caller, DataLoader<string, Listing | undefined>>();

  async function contextFor(caller: Caller, hint?: QueryHintInput | null): Promise<PresentationContext> {
    return { scope: project.scopeOf(caller), categories: await categoriesFor(caller), hint };
  }

  /** Batches the `_entities` look-ups, which arrive one for each item. */
  function lookUp(caller: Caller, reference: string): Promise<Listing | undefined> {
    const loader =
      loaders.get(caller) ?? new DataLoader((batch) => findListings(project, project.scopeOf(caller), batch));
    loaders.set(caller, loader);
    return loader.load(reference);
  }

  async function findByReferences(
    caller: Caller,
    ids: readonly string[],
    args: PageArguments,
  ): Promise<ItemsPageResult> {
    const page = pageOfReferences(ids, args);
    const context = await contextFor(caller, args.queryHint);
    const found = (await findListings(project, context.scope, ids)).flatMap(
      (listing) => listing?.product ?? [],
    );
    const products = [...new Map(found.map((product) => [product.id, product])).values()];
    const items = products.slice(page.offset, page.offset + page.limit).map((it) => presentItem(it, context));
    return { ...page, count: items.length, total: products.length, items };
  }

  async function search(caller: Caller, target: SearchTarget, args: PageArguments): Promise<ItemsPageResult> {
    const [context, [language]] = await Promise.all([
      contextFor(caller, args.queryHint),
      languagesFor(caller),
    ]);
    return searchItems(project, { ...context, language }, target, args);
  }

  return {
    findItemsByKeyword: (_, args, caller) => search(caller, { text: args.text }, args),
    findItemsByCategory: (_, args, caller) => search(caller, { categoryId: args.categoryId.trim() }, args),
    findItemsByIds: (_, args, caller) => findByReferences(caller, args.ids, args),
    async findItemById(_, { id, queryHint }, caller) {
      const listing = await lookUp(caller, id);
      return listing ? presentItem(listing.product, await contextFor(caller, queryHint)) : null;
    },
    async findItemBySlug(_, { slug, queryHint }, caller) {
      const product = await productWithSlug(
        project,
        project.scopeOf(caller),
        slug,
        await languagesFor(caller),
      );
      return product ? presentItem(product, await contextFor(caller, queryHint)) : null;
    },
    findCategories: async (_, __, caller) => [...(await categoriesFor(caller)).values()],
    async findCategoriesByIds(_, { ids }, caller) {
      const categories = await categoriesFor(caller);
      return [...new Set(ids.flatMap((id) => findCategory(categories, id) ?? []))];
    },
    findCategoryById: async (_, { id }, caller) => findCategory(await categoriesFor(caller), id) ?? null,
    findCategoryBySlug: async (_, { slug }, caller) =>
      [...(await categoriesFor(caller)).values()].find((category) => category.slug === slug) ?? null,
  };
}
