import type { CategoryPath } from '../../../../shared/feeds/record.js';
import { slugOf } from '../../../../shared/search/text/fold.js';
import type { BaseCategory, Category } from '../../generated/graph.js';

/** Of the whole path, since `Tops` is under both `Men` and `Women`. */
export const categorySlug = (path: CategoryPath): string =>
  slugOf(path.map(({ id, name }) => name || id).join(' '));

function baseCategory(path: CategoryPath): Omit<BaseCategory, '__typename'> {
  const { id = '', name } = path.at(-1) ?? {};
  return {
    id,
    displayName: name || id,
    parentId: path.at(-2)?.id ?? '',
    path: path.map((step) => step.name || step.id).join('/'),
  };
}

class PresentedCategory implements Category {
  readonly id: string;
  readonly key: string;
  readonly displayName: string;
  readonly parentId: string;
  readonly path: Category['path'];
  readonly #steps: CategoryPath;
  #slug: string | undefined;
  #parent: BaseCategory[] | undefined;

  constructor(steps: CategoryPath) {
    const { id, displayName, parentId, path } = baseCategory(steps);
    this.id = id;
    this.key = id;
    this.displayName = displayName;
    this.parentId = parentId;
    this.path = path;
    this.#steps = steps;
  }

  get slug() {
    this.#slug ??= categorySlug(this.#steps);
    return this.#slug;
  }

  get parent() {
    this.#parent ??= this.#steps.slice(1).map((_, depth) => baseCategory(this.#steps.slice(0, depth + 1)));
    return this.#parent;
  }
}

/** The category at the end of the path. */
export function presentCategory(path: CategoryPath): Category {
  return new PresentedCategory(path);
}
