import type { CatalogRecord } from '../../../shared/feeds/record.js';
import { attributesIn, productIdsOf, viewsOf } from './article.js';

/** The products that an article names in any of its views. */
function productsNamed(record: CatalogRecord | undefined): string[] {
  return record
    ? [undefined, ...viewsOf(record)].flatMap((view) => productIdsOf(attributesIn(record, view)))
    : [];
}

/** Counts across catalogs, so that a rebuilt one repeats no revision. */
let lastRevision = 0;

/** One catalog's published articles, by id and by the products that they name. */
export class PublishedArticles {
  readonly #records = new Map<string, CatalogRecord>();
  readonly #byProduct = new Map<string, { readonly ids: Set<string>; revision: number }>();

  get(id: string): CatalogRecord | undefined {
    return this.#records.get(id);
  }

  naming(productId: string): string[] {
    return [...(this.#byProduct.get(productId)?.ids ?? [])];
  }

  /** Changes whenever an article that names the product does. Zero while none names it. */
  revisionAbout(productId: string): number {
    return this.#byProduct.get(productId)?.revision ?? 0;
  }

  /** Adds, replaces or, with no record, removes an article. */
  set(id: string, record: CatalogRecord | undefined): void {
    const revision = ++lastRevision;
    for (const product of productsNamed(this.#records.get(id))) {
      const ids = this.#byProduct.get(product)?.ids;
      ids?.delete(id);
      if (ids?.size) this.#byProduct.set(product, { ids, revision });
      else this.#byProduct.delete(product);
    }
    for (const product of productsNamed(record)) {
      const ids = this.#byProduct.get(product)?.ids ?? new Set<string>();
      this.#byProduct.set(product, { ids: ids.add(id), revision });
    }
    if (record) this.#records.set(id, record);
    else this.#records.delete(id);
  }
}
