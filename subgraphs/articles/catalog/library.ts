import { requireView, restrictedViewSettings } from '../../../shared/channels/restricted-views.js';
import type { Scope } from '../../../shared/channels/scope.js';
import { followCatalogs } from '../../../shared/feeds/follow-catalogs.js';
import { AttributeRules } from '../../../shared/search/attribute-rules.js';
import { synonymSettings } from '../../../shared/search/settings.js';
import { Synonyms } from '../../../shared/search/text/synonyms.js';
import type { Store } from '../../../shared/store.js';
import { editorialTopic, readEditorial, readEditorials } from '../editing/editorial-table.js';
import { ARTICLE_CONVENTIONS, articleSchema } from '../search/article-document.js';
import { articleSearchSettings } from '../settings.js';
import { ArticleCatalog } from './article-catalog.js';
import { Shelf } from './shelf.js';

/** Where a caller asks to look, in place of its channel's catalog and view. */
export interface ShelfHint {
  readonly catalog?: string | null;
  readonly viewId?: string | null;
}

/** Every article catalog of a store, kept up to date in memory. */
export class Library {
  readonly #store: Store;
  readonly #catalogs = new Map<string, ArticleCatalog>();
  readonly #empty: ArticleCatalog;
  #rules: AttributeRules;
  #synonyms: Synonyms;

  constructor(store: Store) {
    const { config } = store;
    this.#store = store;
    this.#rules = new AttributeRules(ARTICLE_CONVENTIONS, config.get(articleSearchSettings));
    this.#synonyms = new Synonyms(config.get(synonymSettings));
    this.#empty = this.#newCatalog();
    config.onChange(synonymSettings, (groups) => {
      this.#synonyms = new Synonyms(groups);
    });
    config.onChange(restrictedViewSettings, () => this.#reindex());
    config.onChange(articleSearchSettings, (settings) => {
      this.#rules = new AttributeRules(ARTICLE_CONVENTIONS, settings);
      return this.#reindex();
    });
  }

  get catalogNames(): string[] {
    return [...this.#catalogs.keys()];
  }

  /** Drafts are in it, so it is for the admin API alone. */
  catalog(name: string): ArticleCatalog {
    return this.#catalogs.get(name) ?? this.#empty;
  }

  /** The one place that picks what a public request reads. */
  shelf(scope: Scope, { catalog, viewId }: ShelfHint = {}): Shelf {
    const { config } = this.#store;
    // A storefront that moves here still sends the name that its catalog had elsewhere.
    const articleCatalog = catalog && this.#catalogs.has(catalog) ? catalog : scope.articleCatalog;
    const view = viewId || scope.view;
    requireView(config, scope, view);
    return new Shelf(
      this.catalog(articleCatalog),
      { ...scope, articleCatalog, view },
      {
        config,
        rules: this.#rules,
        synonyms: this.#synonyms,
      },
    );
  }

  /** Editorials come first, so that an unpublished article is never indexed. */
  async follow(): Promise<void> {
    const { database } = this.#store;
    await database.follow(editorialTopic, {
      load: async () => {
        const stored = await readEditorials(database.read);
        for (const name of new Set([...this.catalogNames, ...stored.keys()])) {
          await this.#held(name).replaceEditorials(stored.get(name) ?? new Map());
        }
      },
      apply: async (changes) => {
        for (const key of changes) {
          await this.#held(key.catalog).updateEditorial(key.id, await readEditorial(database.read, key));
        }
      },
    });
    await followCatalogs(database, 'articles', {
      replace: (name, batches) => this.#held(name).replaceFeed(batches),
      update: (name, changes) => this.#held(name).updateFeed(changes),
    });
  }

  async #reindex(): Promise<void> {
    for (const catalog of this.#catalogs.values()) await catalog.reindex();
  }

  #held(name: string): ArticleCatalog {
    const catalog = this.#catalogs.get(name) ?? this.#newCatalog();
    this.#catalogs.set(name, catalog);
    return catalog;
  }

  #newCatalog(): ArticleCatalog {
    const { config, log } = this.#store;
    return new ArticleCatalog({
      schema: () => articleSchema(this.#rules, config),
      onError: (err) => log.error({ err }, 'Rebuilding the article index failed'),
    });
  }
}

export async function openLibrary(store: Store): Promise<Library> {
  const library = new Library(store);
  await library.follow();
  return library;
}
