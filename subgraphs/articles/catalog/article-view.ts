import { linkTo } from '../../../shared/channels/links.js';
import type { Scope } from '../../../shared/channels/scope.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { Attributes } from '../../../shared/feeds/record.js';
import type { AttributeRules } from '../../../shared/search/attribute-rules.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import {
  type Answer,
  type SearchRestriction,
  type SearchTarget,
  search,
} from '../../../shared/search/search.js';
import type { Synonyms } from '../../../shared/search/text/synonyms.js';
import type { Article } from '../generated/graph.js';
import { attributesIn, isShownIn, newestFirst, productIdsOf } from './article.js';
import type { ArticleCatalog } from './article-catalog.js';
import { PresentedArticle } from './presented-article.js';

interface Dependencies {
  readonly config: Configuration;
  readonly rules: AttributeRules;
  readonly synonyms: Synonyms;
}

/** One catalog's published articles in one view, for one request. */
export class ArticleView {
  /** The request's, with the catalog and view that were picked. */
  readonly scope: Scope;
  readonly #catalog: ArticleCatalog;
  readonly #dependencies: Dependencies;

  constructor(catalog: ArticleCatalog, scope: Scope, dependencies: Dependencies) {
    this.scope = scope;
    this.#catalog = catalog;
    this.#dependencies = dependencies;
  }

  get target(): SearchTarget {
    const { rules, synonyms } = this.#dependencies;
    return { ...this.#catalog.searchIn(this.scope.view), rules, synonyms, locale: this.scope.locale };
  }

  has(id: string): boolean {
    const record = this.#catalog.published.get(id);
    return record !== undefined && isShownIn(record, this.scope.view, this.#dependencies.config);
  }

  /** The attributes that may be returned, or nothing for an article that is not in this view. */
  attributes(id: string): Attributes | undefined {
    const all = this.#allAttributes(id);
    return all && this.#returned(all);
  }

  article(id: string): Article | undefined {
    const all = this.#allAttributes(id);
    return all && this.#present(id, all);
  }

  /** Newest first. */
  about(productId: string): Article[] {
    const found = this.#catalog.published.naming(productId).flatMap((id) => {
      const all = this.#allAttributes(id);
      return all && productIdsOf(all).includes(productId) ? this.#present(id, all) : [];
    });
    return found.sort(newestFirst);
  }

  link(url: string | undefined): string | undefined {
    return linkTo(this.#dependencies.config, this.scope, url);
  }

  #allAttributes(id: string): Attributes | undefined {
    const record = this.#catalog.published.get(id);
    return record && this.has(id) ? attributesIn(record, this.scope.view) : undefined;
  }

  #returned(attributes: Attributes): Attributes {
    const { rules } = this.#dependencies;
    if (Object.keys(attributes).every((name) => rules.isReturned(name))) return attributes;
    return Object.fromEntries(Object.entries(attributes).filter(([name]) => rules.isReturned(name)));
  }

  #present(id: string, all: Attributes): Article {
    return new PresentedArticle(id, this.scope.view, this.#returned(all), productIdsOf(all));
  }
}

const NEWEST_FIRST = [{ field: 'publishedAt', descending: true }];

/** With no words to rank by and no order asked for, the newest come first. */
export function searchArticles(
  target: SearchTarget,
  query: SearchQuery,
  restriction?: SearchRestriction,
): Answer {
  const isUnordered = !query.sort?.length && ['', '*'].includes(query.text.trim());
  const byDate = isUnordered && !target.rules.isPrivate('publication_date');
  return search(target, byDate ? { ...query, sort: NEWEST_FIRST } : query, restriction);
}
