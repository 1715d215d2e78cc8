import { z } from 'zod';
import { StoregraphError } from '../../../../shared/errors.js';
import { pageOf } from '../../../../shared/search/limits.js';
import { facetValueId } from '../../../../shared/search/syntax/filter-values.js';
import type { FacetField, ItemsPageResult } from '../../generated/graph.js';
import type { PageArguments } from '../../search/graph-query.js';
import { type PresentationContext, presentItem } from './items.js';
import { hasPriceIn } from './price-search.js';
import { productsWithIds } from './products.js';
import { MAX_OFFSET, type Project } from './project.js';
import { CATEGORY_FACET, type SearchContext, SearchRequest, type SearchTarget } from './search-request.js';
import { reference } from './values.js';

const MAX_PAGE_SIZE = 100;

const facetShape = z.object({
  name: z.string(),
  buckets: z.array(z.object({ key: z.string(), count: z.number() })),
});
const answerShape = z.object({
  total: z.number(),
  results: z.array(reference),
  facets: z.array(facetShape).default([]),
});

function presentFacet(
  { name, buckets }: z.infer<typeof facetShape>,
  { categories }: PresentationContext,
): FacetField {
  const values = buckets.map(({ key, count }) => {
    const category = name === CATEGORY_FACET ? categories.get(key) : undefined;
    const parentId = category?.parentId ? facetValueId(name, category.parentId) : null;
    return { id: facetValueId(name, key), name: category?.displayName ?? key, parentId, count };
  });
  return { id: name, name, values };
}

/** Product Search gives ids alone, so the products are a second call. */
export async function searchItems(
  project: Project,
  context: SearchContext,
  target: SearchTarget,
  args: PageArguments,
): Promise<ItemsPageResult> {
  const asked = pageOf(args.offset, args.limit);
  if (asked.offset > MAX_OFFSET) {
    throw new StoregraphError('BAD_USER_INPUT', `A search takes at most ${MAX_OFFSET} as its offset.`);
  }
  const page = { offset: asked.offset, limit: Math.min(asked.limit, MAX_PAGE_SIZE) };
  const request = new SearchRequest(project, context);
  const body = { ...request.body(target, args), ...page };
  const { total, results, facets } = await project.call(answerShape, '/products/search', {
    body,
    safe: true,
  });

  const found = await productsWithIds(
    project,
    context.scope,
    results.map(({ id }) => id),
  );
  const products = found.filter((product) => request.priceFilters.every((it) => hasPriceIn(product, it)));
  const fields = facets
    .filter(({ buckets }) => buckets.length > 0)
    .map((facet) => presentFacet(facet, context));
  return {
    ...page,
    total,
    count: products.length,
    items: products.map((product) => presentItem(product, context)),
    facetResult: { fields, ranges: [] },
    queryHint: {},
  };
}
