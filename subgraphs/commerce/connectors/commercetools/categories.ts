import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Category } from '../../generated/graph.js';
import type { Project } from './project.js';
import { localizedText, reference, translate } from './values.js';

const categoryShape = z.object({
  id: z.string(),
  key: z.string().optional(),
  name: localizedText,
  slug: localizedText,
  parent: reference.optional(),
  orderHint: z.string().default(''),
});

type StoredCategory = z.infer<typeof categoryShape>;

/** By id, in the merchant's order. */
export type Categories = ReadonlyMap<string, Category>;

const KEEP_MS = 60_000;

function presentAll(stored: readonly StoredCategory[], locale: string): Categories {
  const byId = new Map(stored.map((category) => [category.id, category]));
  const nameOf = ({ id, name }: StoredCategory) => translate(name, locale) ?? id;

  function lineage(category: StoredCategory | undefined, below: StoredCategory[] = []): StoredCategory[] {
    // Pages read while a category moves can contain a cycle.
    if (!category || below.includes(category)) return below;
    return lineage(byId.get(category.parent?.id ?? ''), [category, ...below]);
  }

  const base = (category: StoredCategory) => ({
    id: category.id,
    displayName: nameOf(category),
    parentId: category.parent?.id ?? '',
    path: lineage(category).map(nameOf).join('/'),
  });
  const present = (category: StoredCategory): Category => ({
    ...base(category),
    key: category.key,
    slug: translate(category.slug, locale),
    parent: lineage(category).slice(0, -1).map(base),
  });
  const ordered = stored.toSorted((a, b) => Number(a.orderHint) - Number(b.orderHint));
  return new Map(ordered.map((category) => [category.id, present(category)]));
}

/** Every item names its categories, so the whole tree is kept for a minute in each locale that is in use. */
export function categoryReader(project: Project): (locale: string) => Promise<Categories> {
  const trees = new LRUCache<string, Categories>({
    max: 50,
    ttl: KEEP_MS,
    fetchMethod: async (locale) => presentAll(await project.all(categoryShape, '/categories'), locale),
  });
  return (locale) => trees.forceFetch(locale);
}

export function findCategory(categories: Categories, idOrKey: string): Category | undefined {
  return categories.get(idOrKey) ?? [...categories.values()].find(({ key }) => key === idOrKey);
}
