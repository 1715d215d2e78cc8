import { LRUCache } from 'lru-cache';
import { stockOf, type UnitsSold } from '../../../shared/feeds/inventory.js';
import type { CatalogRecord } from '../../../shared/feeds/record.js';
import type { Log } from '../../../shared/log.js';
import type { AttributeRules } from '../../../shared/search/attribute-rules.js';
import type { IndexSchema } from '../../../shared/search/document.js';
import { LiveIndex } from '../../../shared/search/indexing/live-index.js';
import type { SearchIndex } from '../../../shared/search/indexing/search-index.js';
import { warmUp } from '../../../shared/search/search.js';
import type { Product } from './product.js';
import { productDocument } from './product-document.js';
import { afterSales } from './resolve-product.js';

interface Dependencies {
  rules(): AttributeRules;
  resolveProduct(id: string, record: CatalogRecord, view: string | undefined): Product | undefined;
  locale(): string;
  readonly log: Log;
}

/** Counted in variants. Unpacking a record costs about as much as a small search. */
const CACHED_VARIANTS = 20_000;

/** One catalog's products: their index, and what has been sold of them. */
export class ProductIndex {
  readonly live: LiveIndex;
  readonly #resolveProduct: Dependencies['resolveProduct'];
  readonly #sold = new Map<string, Map<string, UnitsSold>>();
  readonly #caches = new WeakMap<SearchIndex, LRUCache<string, Product>>();

  constructor({ rules, resolveProduct, locale, log }: Dependencies) {
    this.#resolveProduct = resolveProduct;
    this.live = new LiveIndex({
      schema: () => this.#schema(rules()),
      warmUp: (index) => warmUp({ index, view: undefined, rules: rules(), locale: locale() }),
      onError: (error) => log.error({ err: error }, 'Rebuilding the search index failed'),
    });
  }

  /** The product as the view shows it, with what has been sold taken off its stock. */
  product(index: SearchIndex, id: string, view: string | undefined): Product | undefined {
    const cache = this.#caches.get(index) ?? this.#addCache(index);
    const key = view === undefined ? `${index.revisionOf(id)}` : `${index.revisionOf(id)} ${view}`;
    const known = cache.get(key);
    if (known) return known;
    const record = index.record(id);
    const product = record && this.#resolve(id, record, view);
    if (product) cache.set(key, product);
    return product;
  }

  setSold(productId: string, sold: UnitsSold): void {
    this.#sold.set(productId, (this.#sold.get(productId) ?? new Map()).set(sold.pool, sold));
    this.live.refresh(productId);
  }

  #addCache(index: SearchIndex): LRUCache<string, Product> {
    const cache = new LRUCache<string, Product>({
      maxSize: CACHED_VARIANTS,
      sizeCalculation: (it) => it.variants.length + 2,
    });
    this.#caches.set(index, cache);
    return cache;
  }

  #schema(rules: AttributeRules): IndexSchema {
    return {
      roleOf: (field) => rules.roleOf(field),
      describe: (id, record, view) => {
        const product = this.#resolve(id, record, view);
        return product && productDocument(product);
      },
    };
  }

  #resolve(id: string, record: CatalogRecord, view: string | undefined): Product | undefined {
    const product = this.#resolveProduct(id, record, view);
    const sales = this.#sold.get(id);
    return product && sales ? afterSales(product, stockOf(record, undefined, view), sales) : product;
  }
}
