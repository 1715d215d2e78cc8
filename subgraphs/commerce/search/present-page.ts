import { lazyFields } from '../../../shared/async/lazy-fields.js';
import { once } from '../../../shared/async/once.js';
import { facetResultOf } from '../../../shared/search/facet-result.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { presentItem } from '../catalog/presentation/item.js';
import type { Item, ItemsPageResult, QueryHint, QueryHintInput } from '../generated/graph.js';
import type { ProductAnswer } from './search-products.js';

const withBounds = lazyFields('listPrice', 'purchasePrice');
const withItems = lazyFields('count', 'items');

function presentHint({ correction, facets, merchandising }: ProductAnswer): QueryHint {
  return {
    autoCorrectQuery: correction?.text,
    autoCorrectQuerySet: correction && [correction.text, ...correction.alternatives],
    redirectHint: merchandising.redirect,
    statsFields: withBounds(
      {},
      { listPrice: () => facets.bounds('listPrice'), purchasePrice: () => facets.bounds('purchasePrice') },
    ),
  };
}

export function presentPage(
  catalogView: CatalogView,
  answer: ProductAnswer,
  hint?: QueryHintInput | null,
  fallback?: string,
): ItemsPageResult {
  const { page, results, facets, price, text, isRelaxed } = answer;
  const items = once((): Item[] =>
    answer.products().map((hit) => presentItem(catalogView, hit.product, hint, hit.variants)),
  );
  const summary = {
    ...page,
    fallback,
    total: results.total,
    facetResult: facetResultOf(facets),
    queryHint: presentHint(answer),
    interpretation: text === '' && !price ? null : { ...price, text, relaxed: isRelaxed },
  };
  return withItems(summary, { items, count: () => items().length });
}
