import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import { stockOf, type UnitsSold } from '../../../shared/feeds/inventory.js';
import type { CatalogRecord } from '../../../shared/feeds/record.js';
import type { Log } from '../../../shared/log.js';
import type { AttributeRules } from '../../../shared/search/attribute-rules.js';
import type { IndexSchema } from '../../../shared/search/document.js';
import { LiveIndex } from '../../../shared/search/indexing/live-index.js';
import type { SearchIndex } from '../../../shared/search/indexing/search-index.js';
import { warmUp } from '../../../shared/search/search.js';
import { Capture } from '../../../shared/search/snapshots/capture.js';
import type { Archive, Serializable } from '../../../shared/search/storage/archive.js';
import type { Product } from './product.js';
import { productDocument } from './product-document.js';
import { afterSales } from './resolve-product.js';
import { serialOf } from './serial.js';
import { productTag, STOCK_TAGS } from './stock-tags.js';

interface Dependencies {
  rules(): AttributeRules;
  resolveProduct(id: string, record: CatalogRecord, view: string | undefined): Product | undefined;
  locale(): string;
  /** Of the settings behind `rules` and `resolveProduct`. */
  fingerprint?(): string;
  onStale?(tag: string): void;
  readonly log: Log;
}

/** Counted in variants. Unpacking a record costs about as much as a small search. */
const CACHED_VARIANTS = 20_000;

/** By product and pool. */
type Sold = Map<string, Map<string, UnitsSold>>;

/** What a snapshot holds. The index shows stock after sales, so it is saved with the sales that it has seen. */
class IndexWithSales {
  readonly index: SearchIndex;
  sold: Sold;

  constructor(index: SearchIndex, sold: Sold) {
    this.index = index;
    this.sold = sold;
  }

  serialize(archive: Archive): void {
    this.sold = archive.value(this.sold);
    this.index.serialize(archive);
  }
}
const versions = new WeakMap<Product, string>();

/** Names a product of the catalog in one view, as its record and its stock were when it was read. */
export const versionOf = (product: Product): string | undefined => versions.get(product);

/** One catalog's products: their index, and what has been sold of them. */
export class ProductIndex {
  readonly live: LiveIndex;
  readonly #resolveProduct: Dependencies['resolveProduct'];
  readonly #fingerprint: Dependencies['fingerprint'];
  readonly #onStale: Dependencies['onStale'];
  #sold: Sold = new Map();
  readonly #caches = new WeakMap<SearchIndex, LRUCache<string, Product>>();

  constructor({ rules, resolveProduct, locale, fingerprint, onStale, log }: Dependencies) {
    this.#fingerprint = fingerprint;
    this.#resolveProduct = resolveProduct;
    this.#onStale = onStale;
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
    if (!product) return undefined;
    cache.set(key, product);
    // Revisions start over in each new index.
    versions.set(product, `${serialOf(index)} ${key}`);
    return product;
  }

  setSold(productId: string, sold: UnitsSold): void {
    // A start is told every sale, and a restored index has most of them.
    const known = this.#sold.get(productId)?.get(sold.pool);
    if (isDeepStrictEqual(known, sold)) return;
    const soldOutBefore = this.#soldOut(productId);
    this.#sold.set(productId, (this.#sold.get(productId) ?? new Map()).set(sold.pool, sold));
    this.live.refresh(productId);

    this.#onStale?.(productTag(productId));
    this.#onStale?.(STOCK_TAGS.count);
    if (this.#soldOut(productId) !== soldOutBefore) this.#onStale?.(STOCK_TAGS.soldOut);
  }

  /** Which variants are sold out, in every view. */
  #soldOut(id: string): string {
    const record = this.live.current.record(id);
    if (!record) return '';
    return [undefined, ...Object.keys(record.views ?? {})]
      .map((view) => this.#resolve(id, record, view)?.variants.map(({ inStock }) => inStock))
      .join();
  }

  /** Lends `save` the index and its sales as they are now, unless a change or new settings are still being applied. */
  async capture(save: (fingerprint: string, capture: Capture) => Promise<void>): Promise<void> {
    const index = this.live.current;
    const { fingerprint } = index.schema;
    if (!this.live.isSettled || fingerprint === undefined || fingerprint !== this.#fingerprint?.()) return;
    const capture = new Capture(new IndexWithSales(index, this.#sold));
    index.captures.add(capture);
    try {
      await save(fingerprint, capture);
    } catch (error) {
      // A sale shows at once, and so ends the attempt. The next one comes soon.
      if (!capture.isAbandoned) throw error;
    } finally {
      index.captures.delete(capture);
    }
  }

  /** Call it before any sale is set. `load` returns nothing when it fails. */
  restore<Result>(
    load: (fingerprint: string, target: Serializable) => Promise<Result | undefined>,
  ): Promise<Result | undefined> {
    return this.live.restore(async (index) => {
      const target = new IndexWithSales(index, new Map());
      const result = await load(index.schema.fingerprint ?? '', target);
      if (result !== undefined) this.#sold = target.sold;
      return result;
    });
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
      fingerprint: this.#fingerprint?.(),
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
