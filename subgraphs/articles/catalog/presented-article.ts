import type { Attributes } from '../../../shared/feeds/record.js';
import type { Article } from '../generated/graph.js';
import { categoryPathsOf, proseOf, publishedAtOf, textsOf } from './article.js';

/** These have fields of their own. */
const SHOWN_ELSEWHERE = new Set([
  ...['title', 'description', 'body', 'url', 'author_name'],
  ...['category', 'category_paths', 'publication_date', 'product_ids'],
]);

/** Fields are lazy getters, so only those that a query selects are computed. */
export class PresentedArticle implements Article {
  readonly id: string;
  readonly productIds: readonly string[];
  readonly publishedAt: string | undefined;
  readonly viewId: string | undefined;
  readonly #attributes: Attributes;

  constructor(id: string, viewId: string | undefined, attributes: Attributes, productIds: readonly string[]) {
    this.id = id;
    this.productIds = productIds;
    this.publishedAt = publishedAtOf(attributes);
    this.viewId = viewId;
    this.#attributes = attributes;
  }

  get title() {
    return proseOf(this.#attributes, 'title');
  }

  get description() {
    return proseOf(this.#attributes, 'description') ?? '';
  }

  get body() {
    return proseOf(this.#attributes, 'body');
  }

  get url() {
    return textsOf(this.#attributes, 'url')[0];
  }

  get author() {
    return textsOf(this.#attributes, 'author_name').join(', ') || undefined;
  }

  get categories() {
    const leaves = categoryPathsOf(this.#attributes).flatMap((path) => path.at(-1)?.name ?? []);
    return leaves.length > 0 ? leaves : textsOf(this.#attributes, 'category');
  }

  get customAttrs() {
    const names = Object.keys(this.#attributes).filter((name) => !SHOWN_ELSEWHERE.has(name));
    return names.map((name) => ({ name, values: textsOf(this.#attributes, name) }));
  }
}
