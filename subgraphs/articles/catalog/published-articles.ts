import type { CatalogRecord } from '../../../shared/feeds/record.js';
import { attributesIn, productIdsOf, viewsOf } from './article.js';

/** The products that an article names in any of its views. */
function productsNamed(record: CatalogRecord | undefined): string[] {
  return record
    ? [undefined, ...viewsOf(record)].flatMap((view) => productIdsOf(attributesIn(record, view)))
    : [];
}

/** One catalog's published articles, by id and by the products that they name. */
export class PublishedArticles {
  readonly #records = new Map<string, CatalogRecord>();
  readonly #idsByProduct = new Map<string, Set<string>>();

  get(id: string): CatalogRecord | undefined {
    return this.#records.get(id);
  }

  naming(productId: string): string[] {
    return [...(this.#idsByProduct.get(productId) ?? [])];
  }

  /** Adds, replaces or, with no record, removes an article. */
  set(id: string, record: CatalogRecord | undefined): void {
    for (const product of productsNamed(this.#records.get(id))) {
      const ids = this.#idsByProduct.get(product);
      ids?.delete(id);
      if (ids?.size === 0) this.#idsByProduct.delete(product);
    }
    for (const product of productsNamed(record)) {
      this.#idsByProduct.set(product, (this.#idsByProduct.get(product) ?? new Set<string>()).add(id));
    }
    if (record) this.#records.set(id, record);
    else this.#records.delete(id);
  }
}
