import { facetResultOf } from '../../../shared/search/facet-result.js';
import type { Facets } from '../../../shared/search/facets.js';
import type { Range } from '../../../shared/search/results/condition.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { presentItem } from '../catalog/presentation/item.js';
import type { Item, ItemsPageResult, QueryHintInput } from '../generated/graph.js';
import type { ProductAnswer } from './search-products.js';

type Hint = QueryHintInput | null | undefined;

class PriceBounds {
  readonly #facets: Facets;
  #listPrice: Range | undefined;
  #purchasePrice: Range | undefined;

  constructor(facets: Facets) {
    this.#facets = facets;
  }

  get listPrice() {
    this.#listPrice ??= this.#facets.bounds('listPrice');
    return this.#listPrice;
  }

  get purchasePrice() {
    this.#purchasePrice ??= this.#facets.bounds('purchasePrice');
    return this.#purchasePrice;
  }
}

/** A search's answer as the graph gives it. */
export class PresentedPage implements ItemsPageResult {
  readonly offset: number;
  readonly limit: number;
  readonly total: number;
  readonly fallback: string | undefined;
  readonly facetResult: ItemsPageResult['facetResult'];
  readonly queryHint: ItemsPageResult['queryHint'];
  readonly interpretation: ItemsPageResult['interpretation'];
  readonly #catalogView: CatalogView;
  readonly #answer: ProductAnswer;
  readonly #hint: Hint;
  #items: Item[] | undefined;

  constructor(catalogView: CatalogView, answer: ProductAnswer, hint: Hint, fallback?: string) {
    const { page, results, facets, price, text, isRelaxed, correction, merchandising } = answer;
    this.offset = page.offset;
    this.limit = page.limit;
    this.total = results.total;
    this.fallback = fallback;
    this.facetResult = facetResultOf(facets);
    this.queryHint = {
      autoCorrectQuery: correction?.text,
      autoCorrectQuerySet: correction && [correction.text, ...correction.alternatives],
      redirectHint: merchandising.redirect,
      statsFields: new PriceBounds(facets),
    };
    this.interpretation =
      text === '' && !price ? null : { text, relaxed: isRelaxed, partialFrom: results.partialFrom, ...price };
    this.#catalogView = catalogView;
    this.#answer = answer;
    this.#hint = hint;
  }

  get items() {
    this.#items ??= this.#answer
      .products()
      .map(({ product, variants }) => presentItem(this.#catalogView, product, this.#hint, variants));
    return this.#items;
  }

  get count() {
    return this.items.length;
  }
}
