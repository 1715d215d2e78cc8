import { lazyFields } from '../../../../shared/async/lazy-fields.js';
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

const withAncestry = lazyFields('slug', 'parent');

/** The category at the end of the path. */
export function presentCategory(path: CategoryPath): Category {
  const base = baseCategory(path);
  return withAncestry(
    { ...base, key: base.id },
    {
      slug: () => categorySlug(path),
      parent: () => path.slice(1).map((_, depth) => baseCategory(path.slice(0, depth + 1))),
    },
  );
}
