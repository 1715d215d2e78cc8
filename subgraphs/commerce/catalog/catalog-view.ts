import { linkTo } from '../../../shared/channels/links.js';
import type { Scope } from '../../../shared/channels/scope.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { Attributes, CatalogRecord } from '../../../shared/feeds/record.js';
import type { CategoryNode } from '../../../shared/search/indexing/category-tree.js';
import type { IndexView } from '../../../shared/search/indexing/index-view.js';
import { SLUG_FIELD } from '../../../shared/search/indexing/search-index.js';
import { type SearchTarget, search } from '../../../shared/search/search.js';
import type { Model } from '../learning/model.js';
import { withDynamicCategories } from './dynamic-categories.js';
import { halvesOf, isMissing } from './item-reference.js';
import type { Product, ProductVariant } from './product.js';
import type { ProductIndex } from './product-index.js';
import type { ProductSearchSettings } from './settings.js';
import { productTag } from './stock-tags.js';

/** What an item reference names. A reference to a whole product has no `variant`, unless the product is its own only one. */
export interface ReferencedItem {
  readonly product: Product;
  readonly variant?: ProductVariant;
}

/** One catalog in one view, for one request. Do not keep it: a full feed replaces the index behind it. */
export class CatalogView {
  /** The request's, with the catalog and view that were picked, and that view's currency and locale. */
  readonly scope: Scope;
  readonly target: SearchTarget;
  readonly settings: ProductSearchSettings;
  readonly config: Configuration;
  /** Collects the cache tags of what is read, for an answer that may be cached. */
  readonly cacheTags: string[] | undefined;
  /** What shoppers' events have taught about the catalog, in all its views. */
  readonly learnt: Model;
  readonly #products: ProductIndex;

  constructor(
    scope: Scope,
    products: ProductIndex,
    target: SearchTarget,
    settings: ProductSearchSettings,
    config: Configuration,
    learnt: Model,
    cacheTags?: string[],
  ) {
    this.cacheTags = cacheTags;
    this.learnt = learnt;
    this.config = config;
    this.scope = scope;
    this.target = target;
    this.settings = settings;
    this.#products = products;
  }

  /** The same products under other settings, as a preview of an edit needs. */
  under(config: Configuration): CatalogView {
    return new CatalogView(this.scope, this.#products, this.target, this.settings, config, this.learnt);
  }

  get indexView(): IndexView {
    return this.target.index.view(this.scope.view);
  }

  get categories(): ReadonlyMap<string, CategoryNode> {
    return withDynamicCategories(this.config, this.indexView.categories.nodes);
  }

  product(id: string): Product | undefined {
    this.cacheTags?.push(productTag(id));
    return this.#products.product(this.target.index, id, this.scope.view);
  }

  /** The stored record, with every view and with the stock as the feed gave it. */
  record(id: string): CatalogRecord | undefined {
    return this.target.index.record(id);
  }

  /** The attributes, with `url` shaped by the request's host and mount. */
  withLink(attributes: Attributes): Attributes {
    const url = typeof attributes.url === 'string' && linkTo(this.config, this.scope, attributes.url);
    return url && url !== attributes.url ? { ...attributes, url } : attributes;
  }

  /** Takes `id___code` or either half, for a product or a variant. */
  find(reference: string): ReferencedItem | undefined {
    for (const [id, code] of halvesOf(reference)) {
      const item = isMissing(id) ? this.#item(code, '') : this.#item(id, code);
      if (item) return item;
    }
    return undefined;
  }

  withSlug(slug: string): Product | undefined {
    const { results } = search(
      this.target,
      { text: '' },
      { constraints: [{ field: SLUG_FIELD, values: [slug] }] },
    );
    const [hit] = results.page({ offset: 0, limit: 1 });
    return hit && this.product(hit.id);
  }

  #item(id: string, code: string): ReferencedItem | undefined {
    const product = this.product(id);
    const isWhole = isMissing(code) || code === id;
    if (!product) return isWhole ? this.#variant(id) : undefined;
    const variant =
      product.variants.find(({ variantId }) => variantId === code) ??
      product.variants.find(({ variantId }) => isWhole && variantId === undefined);
    return variant || isWhole ? { product, variant } : undefined;
  }

  /** Variant ids can repeat across products, in which case the first by id wins. */
  #variant(variantId: string): ReferencedItem | undefined {
    for (const id of this.indexView.idsWithCode(variantId)) {
      const product = this.product(id);
      const variant = product?.variants.find((it) => it.variantId === variantId);
      if (product && variant) return { product, variant };
    }
    return undefined;
  }
}
