import { requireView, restrictedViewSettings } from '../../../shared/channels/restricted-views.js';
import type { Scope } from '../../../shared/channels/scope.js';
import { followCatalogs } from '../../../shared/feeds/follow-catalogs.js';
import { merged } from '../../../shared/merged.js';
import { AttributeRules } from '../../../shared/search/attribute-rules.js';
import { synonymSettings } from '../../../shared/search/settings.js';
import { Synonyms } from '../../../shared/search/text/synonyms.js';
import type { Store } from '../../../shared/store.js';
import { articleSearchSettings } from '../settings.js';
import { ArticleCatalog } from './article-catalog.js';
import { ARTICLE_CONVENTIONS, articleSchema } from './article-document.js';
import { ArticleView } from './article-view.js';
import { editorialTopic, readEditorial, readEditorials } from './editorial-table.js';

/** A request's own choice of catalog and view, which overrides its channel's. */
export interface ViewHint {
  readonly catalog?: string | null;
  readonly viewId?: string | null;
}

/** Every article catalog of a store, kept up to date in memory. */
export class ArticleCatalogs {
  readonly #store: Store;
  readonly #byName = new Map<string, ArticleCatalog>();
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
    return [...this.#byName.keys()];
  }

  /** Includes drafts, so it is for the admin API alone. */
  catalog(name: string): ArticleCatalog {
    return this.#byName.get(name) ?? this.#empty;
  }

  /** The one place that picks what a public request reads. */
  view(scope: Scope, { catalog, viewId }: ViewHint = {}): ArticleView {
    const { config } = this.#store;
    // An unknown name is ignored, since a migrated storefront still sends its Bloomreach catalog's name.
    const articleCatalog = catalog && this.#byName.has(catalog) ? catalog : scope.articleCatalog;
    const view = viewId || scope.view;
    requireView(config, scope, view);
    return new ArticleView(this.catalog(articleCatalog), merged(scope, { articleCatalog, view }), {
      config,
      rules: this.#rules,
      synonyms: this.#synonyms,
    });
  }

  /** Editorials come first, so that an unpublished article is never indexed. */
  async follow(): Promise<void> {
    const { database } = this.#store;
    await database.follow(editorialTopic, {
      load: async () => {
        const stored = await readEditorials(database.read);
        for (const name of new Set([...this.catalogNames, ...stored.keys()])) {
          await this.#getOrCreate(name).replaceEditorials(stored.get(name) ?? new Map());
        }
      },
      apply: async (changes) => {
        for (const key of changes) {
          await this.#getOrCreate(key.catalog).updateEditorial(
            key.id,
            await readEditorial(database.read, key),
          );
        }
      },
    });
    await followCatalogs(database, 'articles', {
      replace: (name, batches) => this.#getOrCreate(name).replaceFeed(batches),
      update: (name, changes) => this.#getOrCreate(name).updateFeed(changes),
    });
  }

  async #reindex(): Promise<void> {
    for (const catalog of this.#byName.values()) await catalog.reindex();
  }

  #getOrCreate(name: string): ArticleCatalog {
    const catalog = this.#byName.get(name) ?? this.#newCatalog();
    this.#byName.set(name, catalog);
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

export async function openArticleCatalogs(store: Store): Promise<ArticleCatalogs> {
  const catalogs = new ArticleCatalogs(store);
  await catalogs.follow();
  return catalogs;
}
