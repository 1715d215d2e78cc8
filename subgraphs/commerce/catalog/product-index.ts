import { LRUCache } from 'lru-cache';
import { stockOf } from '../../../shared/feeds/inventory.js';
import type { CatalogRecord } from '../../../shared/feeds/record.js';
import type { Log } from '../../../shared/log.js';
import type { AttributeRules } from '../../../shared/search/attribute-rules.js';
import type { IndexSchema } from '../../../shared/search/document.js';
import { LiveIndex } from '../../../shared/search/indexing/live-index.js';
import type { SearchIndex } from '../../../shared/search/indexing/search-index.js';
import { warmUp } from '../../../shared/search/search.js';
import type { Product } from './product.js';
import { productDocument } from './product-document.js';
import { resolveProduct } from './resolve-product.js';

/** All the units sold so far from one of a product's stocks, which `stockOf` names and stamps. */
export interface UnitsSold {
  readonly pool: string;
  readonly stamp: number;
  readonly units: number;
}

interface Dependencies {
  rules(): AttributeRules;
  /** Whether the record is kept from requests that have no view. */
  isRestricted(record: CatalogRecord): boolean;
  locale(): string;
  readonly log: Log;
}

/** Counted in variants. Unpacking a record costs about as much as a small search. */
const CACHED_VARIANTS = 20_000;

/** One catalog's products: their index, and what has been sold of them. */
export class ProductIndex {
  readonly live: LiveIndex;
  readonly #isRestricted: Dependencies['isRestricted'];
  readonly #sold = new Map<string, Map<string, UnitsSold>>();
  readonly #caches = new WeakMap<SearchIndex, LRUCache<string, Product>>();

  constructor({ rules, isRestricted, locale, log }: Dependencies) {
    this.#isRestricted = isRestricted;
    this.live = new LiveIndex({
      schema: () => this.#schema(rules()),
      warmUp: (index) => warmUp({ index, view: undefined, rules: rules(), locale: locale() }),
      onError: (error) => log.error({ err: error }, 'Rebuilding the search index failed'),
    });
  }

  /** The product as the view shows it, with `inventory` as the units that are left. */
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
    if (view === undefined && this.#isRestricted(record)) return undefined;
    const product = resolveProduct(id, record, view);
    const sales = this.#sold.get(id);
    if (!product || !sales) return product;
    const remaining = (attributes: Product['attributes'], variantId?: string) => {
      const stock = stockOf(record, variantId, view);
      const sold = stock && sales.get(stock.pool);
      if (!stock || sold?.stamp !== stock.stamp) return attributes;
      return { ...attributes, inventory: Math.max(0, stock.units - sold.units) };
    };
    return {
      ...product,
      attributes: remaining(product.attributes),
      variants: product.variants.map((variant) => ({
        ...variant,
        attributes: remaining(variant.attributes, variant.variantId),
      })),
    };
  }
}
