import { channelSettings, defaultScope } from '../../../shared/channels/channels.js';
import { requireView, restrictedViewSettings } from '../../../shared/channels/restricted-views.js';
import type { Scope } from '../../../shared/channels/scope.js';
import { followCatalogs } from '../../../shared/feeds/follow-catalogs.js';
import type { UnitsSold } from '../../../shared/feeds/inventory.js';
import type { Platform } from '../../../shared/platform.js';
import { AttributeRules } from '../../../shared/search/attribute-rules.js';
import { synonymSettings } from '../../../shared/search/settings.js';
import { codeDigest } from '../../../shared/search/snapshots/code-digest.js';
import { ABSENT } from '../../../shared/search/storage/string-table.js';
import { Synonyms } from '../../../shared/search/text/synonyms.js';
import type { Store } from '../../../shared/store.js';
import { Models } from '../learning/models.js';
import { CatalogView } from './catalog-view.js';
import { IndexSnapshots } from './index-snapshots.js';
import { PRODUCT_CONVENTIONS } from './product-document.js';
import { ProductIndex } from './product-index.js';
import { resolveForShoppers } from './resolve-product.js';
import { productSearchSettings } from './settings.js';

/** Where a caller asks to look, in place of its channel's catalog and view. */
export interface CatalogViewHint {
  readonly domainKey?: string | null;
  readonly viewId?: string | null;
  /** `catalog:view`. Of a list, the first product catalog counts. */
  readonly catalogViews?: string | null;
}

const SNAPSHOT_CHECK_MS = 2000;

/** All that shapes an index is imported from here. It is read at once, since an upgrade may replace the files later. */
const INDEXING_CODE = codeDigest(import.meta.url);

/** Every product catalog of a store, kept up to date in memory. */
export class Catalog {
  /** Can be replaced at any time, and applies from the next search. */
  synonyms: Synonyms;
  /** Is told the cache tags that a change of stock makes stale. */
  onStale: (tag: string) => void = () => {};
  readonly #store: Store;
  readonly #indexes = new Map<string, ProductIndex>();
  readonly #models = new Models();
  readonly #empty: ProductIndex;
  readonly #snapshots: IndexSnapshots;
  #rules: AttributeRules;

  constructor(store: Store) {
    const { config } = store;
    this.#store = store;
    this.#snapshots = new IndexSnapshots(store, INDEXING_CODE);
    this.#rules = new AttributeRules(PRODUCT_CONVENTIONS, config.get(productSearchSettings));
    this.#empty = this.#newIndex();
    this.synonyms = new Synonyms(config.get(synonymSettings));
    config.onChange(synonymSettings, (groups) => {
      this.synonyms = new Synonyms(groups);
    });
    config.onChange(restrictedViewSettings, () => this.#rebuild());
    config.onChange(productSearchSettings, (settings) =>
      this.#changeAttributeRules(new AttributeRules(PRODUCT_CONVENTIONS, settings)),
    );
  }

  /** The catalogs that hold anything for shoppers, each with its views. */
  get viewsByCatalog(): ReadonlyMap<string, readonly string[]> {
    const indexes = [...this.#indexes].map(([name, { live }]) => [name, live.current] as const);
    const filled = indexes.filter(([, it]) => it.view(undefined).size > 0 || it.viewNames.length > 0);
    return new Map(filled.map(([name, index]) => [name, index.viewNames]));
  }

  /** The one place that picks what a request reads. Every look-up, search and suggestion goes through a catalog view. */
  view(requested: Scope, hint?: CatalogViewHint | null, cacheTags?: string[]): CatalogView {
    const scope = this.#hinted(requested, hint ?? {});
    requireView(this.#store.config, scope, scope.view);
    const products = this.#indexes.get(scope.catalog) ?? this.#empty;
    const { view, locale } = scope;
    const target = {
      index: products.live.current,
      view,
      locale,
      rules: this.#rules,
      synonyms: this.synonyms,
    };
    return new CatalogView(
      scope,
      products,
      target,
      this.#store.config.get(productSearchSettings),
      this.#store.config,
      this.#models.of(scope.catalog),
      cacheTags,
    );
  }

  /**
   * The entries of `catalog[:view[,view]]|…` that are for products, since content catalogs may be among them. If
   * none is known, one stands for the channel's catalog: the first that names no view which that lacks.
   */
  productEntries(scope: Scope, catalogViews: string): string[] {
    const entries = catalogViews.split('|');
    const known = entries.filter((entry) => this.#indexes.has(entry.split(/[:,]/)[0] ?? ''));
    if (known.length > 0) return known;
    const index = (this.#indexes.get(scope.catalog) ?? this.#empty).live.current;
    const fitting = entries.filter((entry) => index.view(entry.split(/[:,]/)[1] || undefined).id !== ABSENT);
    return [...fitting, ...entries].slice(0, 1);
  }

  /** Search and availability show what is left at once. */
  setSold(catalog: string, productId: string, sold: UnitsSold): void {
    this.#indexOf(catalog).setSold(productId, sold);
  }

  /** Resolves once every catalog is searchable. */
  async follow(): Promise<void> {
    await this.#models.follow(this.#store.database);
    await followCatalogs(this.#store.database, 'products', {
      replace: (catalog, batches) => this.#indexOf(catalog).live.replace(batches),
      update: (catalog, changes) => this.#indexOf(catalog).live.update(changes),
      restore: (catalog) => this.#snapshots.restore(catalog, this.#indexOf(catalog)),
      reached: (catalog, generation) => this.#snapshots.noteGeneration(catalog, generation),
    });
  }

  /** Writes the indexes' snapshots where they are missing or outdated. It never fails. */
  saveSnapshots(signal?: AbortSignal): Promise<void> {
    return this.#snapshots.save(this.#indexes, signal);
  }

  #hinted(scope: Scope, { domainKey, viewId, catalogViews }: CatalogViewHint): Scope {
    const [listed = ''] = catalogViews ? this.productEntries(scope, catalogViews) : [];
    const [listedCatalog, listedView] = listed.split(/[:,]/);
    // A storefront that moves here still sends the name that its catalog had elsewhere.
    const catalog =
      [domainKey, listedCatalog].find((name) => name && this.#indexes.has(name)) ?? scope.catalog;
    const view = viewId || listedView || (catalog === scope.catalog ? scope.view : undefined);
    if (catalog === scope.catalog && view === scope.view) return scope;

    const channels = Object.values(this.#store.config.get(channelSettings));
    const { currency, locale } = channels.find((it) => it.catalog === catalog && it.view === view) ?? scope;
    return { ...scope, catalog, view, currency, locale };
  }

  /** What is private or returned changes at once. What is searched changes when the rebuild is done. */
  async #changeAttributeRules(rules: AttributeRules): Promise<void> {
    const before = this.#fingerprint();
    this.#rules = rules;
    if (this.#fingerprint() !== before) await this.#rebuild();
  }

  /** Every setting that decides how a record is indexed. A snapshot from other ones is not used. */
  #fingerprint(): string {
    const rules = this.#rules;
    const roles = Object.entries(rules.settings.attributes)
      .filter(([, it]) => (it.private ?? it.searchable ?? it.weight) !== undefined)
      .map(([name]) => JSON.stringify([name, rules.isPrivate(name), rules.roleOf(name)]));
    return JSON.stringify([roles.sort(), Object.keys(this.#store.config.get(restrictedViewSettings)).sort()]);
  }

  /** Configuration listeners return this promise, so that no answer from the old index is cached as one under the new settings. */
  async #rebuild(): Promise<void> {
    await Promise.all([...this.#indexes.values()].map(({ live }) => live.rebuild()));
  }

  #indexOf(catalog: string): ProductIndex {
    const index = this.#indexes.get(catalog) ?? this.#newIndex();
    this.#indexes.set(catalog, index);
    return index;
  }

  #newIndex(): ProductIndex {
    const { config, log } = this.#store;
    return new ProductIndex({
      rules: () => this.#rules,
      resolveProduct: (id, record, view) => resolveForShoppers(config, id, record, view),
      onStale: (tag) => this.onStale(tag),
      locale: () => defaultScope(config).locale,
      fingerprint: () => this.#fingerprint(),
      log,
    });
  }
}

export async function openCatalog(store: Store): Promise<Catalog> {
  const catalog = new Catalog(store);
  await catalog.follow();
  return catalog;
}

/** Saves the indexes now, and in the background as they change. A stop abandons a write, and does not wait for it. */
export async function keepSnapshots(catalog: Catalog, { schedule, onClose }: Platform): Promise<void> {
  const stopping = new AbortController();
  const run = () => catalog.saveSnapshots(stopping.signal);
  await run();
  schedule({ name: 'save the search index', everyMs: SNAPSHOT_CHECK_MS, run });
  onClose(async () => stopping.abort());
}
