import { z } from 'zod';
import { defineEditableMap, type EntrySource } from '../../../shared/config/editable.js';
import { missingGroups, targets } from '../../../shared/merchandising/targets.js';
import type { CategoryNode } from '../../../shared/search/indexing/category-tree.js';

const dynamicCategory = z.strictObject({
  name: z.string().min(1),
  parent: z.string().min(1).optional().describe('A category of the feed, which its products must be in too.'),
  products: targets,
});

export const dynamicCategorySettings = defineEditableMap('dynamicCategories', dynamicCategory, {
  validate: (entries, others) =>
    entries.flatMap(({ id, value }) => missingGroups(others, value.products, { id, path: ['products'] })),
});

type Categories = ReadonlyMap<string, CategoryNode>;

const joined = new WeakMap<Categories, { entries: unknown; all: Categories }>();

/** The feed's categories, and then the dynamic ones whose parent is among them and whose id is not. */
export function withDynamicCategories(source: EntrySource, ofFeed: Categories): Categories {
  const entries = source.entries(dynamicCategorySettings);
  if (entries.length === 0) return ofFeed;
  const known = joined.get(ofFeed);
  if (known?.entries === entries) return known.all;

  const all = new Map(ofFeed);
  for (const { id, value } of entries) {
    const above = value.parent === undefined ? [] : ofFeed.get(value.parent)?.path;
    const step = { id, name: value.name };
    if (above && !ofFeed.has(id)) all.set(id, { ...step, path: [...above, step] });
  }
  joined.set(ofFeed, { entries, all });
  return all;
}
