import { merged } from '../../../shared/merged.js';
import { CATEGORY_FIELD } from '../../../shared/search/document.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import {
  type Condition,
  type DefinedCategory,
  type FieldCondition,
  mapLeaves,
} from '../../../shared/search/results/condition.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { dynamicCategorySettings } from '../catalog/dynamic-categories.js';
import { TargetReader } from './target-reader.js';

export const inCategory = (id: string): FieldCondition => ({ field: CATEGORY_FIELD, values: [id] });

function definitionOf(
  { config, categories, target, indexView }: CatalogView,
  id: string,
): DefinedCategory | undefined {
  const dynamic = config.entries(dynamicCategorySettings).find((it) => it.id === id)?.value;
  const node = dynamic && categories.get(id);
  if (!dynamic || !node || indexView.categories.nodes.has(id)) return undefined;
  // This reader knows only the feed's categories, so no definition can depend on itself.
  const own = new TargetReader(config, target.rules).condition(dynamic.products);
  const members: Condition = dynamic.parent === undefined ? own : { all: [inCategory(dynamic.parent), own] };
  return { node, members };
}

/** Makes the dynamic categories among a condition's values count like the feed's. */
export function withDynamicValues(catalogView: CatalogView, leaf: FieldCondition): FieldCondition {
  if (leaf.field !== CATEGORY_FIELD) return leaf;
  const defined = [...new Set(leaf.values)].flatMap((id) => definitionOf(catalogView, id) ?? []);
  return defined.length > 0 ? { ...leaf, defined } : leaf;
}

/** The same for all of a query's filters. */
export function withDynamicFilters(catalogView: CatalogView, query: SearchQuery): SearchQuery {
  const complete = (leaf: FieldCondition) => withDynamicValues(catalogView, leaf);
  return merged(query, {
    filters: query.filters?.map((filter) => mapLeaves(filter, complete)),
    fixedFilters: query.fixedFilters?.map((filter) => mapLeaves(filter, complete)),
    path: query.path?.map(complete),
  });
}
