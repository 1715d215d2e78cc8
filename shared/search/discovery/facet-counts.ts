import { CATEGORY_FIELD } from '../document.js';
import type { Facet } from '../facets.js';
import type { Range } from '../results/condition.js';
import type { CountedBucket } from '../results/range-facets.js';
import type { FacetValue } from '../results/value-facets.js';

export interface CountedFacets {
  readonly values: readonly Facet<FacetValue>[];
  readonly ranges: readonly Facet<CountedBucket>[];
  readonly stats: readonly (readonly [name: string, bounds: Range])[];
}

/** The older form has these under plural names, even when they are empty. */
export const CHOICE_PLURALS = new Map([
  ['color', 'colors'],
  ['color_group', 'color_groups'],
  ['size', 'sizes'],
]);

function isNumeric({ name, entries }: Facet<FacetValue>): boolean {
  const isText = name === CATEGORY_FIELD || CHOICE_PLURALS.has(name.replace(/^sku_/, ''));
  return (
    !isText && entries.every(({ value }) => Number.isFinite(Number(value)) && String(Number(value)) === value)
  );
}

function valueEntries(facet: Facet<FacetValue>): object[] {
  const hasNumbers = isNumeric(facet);
  return facet.entries.map(({ value, count, category: known }) => {
    if (facet.name !== CATEGORY_FIELD)
      return { name: hasNumbers && /^-?\d+$/.test(value) ? `${value}.0` : value, count };
    // A filter can choose a category that the view lacks.
    const step = { id: value, name: value };
    const category = known ?? { ...step, path: [step] };
    return {
      cat_id: category.id,
      cat_name: category.name,
      parent: category.path.at(-2)?.id ?? '',
      crumb: category.path.map(({ id }) => `/${id}`).join(''),
      tree_path: category.path.map(({ id, name }) => `/${id},${name}`).join(''),
      count,
    };
  });
}

function rangeEntries({ entries }: Facet<CountedBucket>): object[] {
  const written = (end: string) => (Number.isNaN(Number(end)) ? end : Number(end));
  return entries.map(({ start, end, count }) => ({ start: written(start), end: written(end), count }));
}

/** `facet.version=3.0`: one list, in which each facet says its type. */
export function unifiedFacetCounts({ values, ranges, stats }: CountedFacets): object {
  return {
    facets: [
      ...values.map((it) => ({
        name: it.name,
        type: isNumeric(it) ? 'number' : 'text',
        value: valueEntries(it),
      })),
      ...ranges.map((it) => ({ name: it.name, type: 'number_range', value: rangeEntries(it) })),
      ...stats.map(([name, { min, max }]) => ({
        name,
        type: 'number_stats',
        value: { start: min, end: max },
      })),
    ],
  };
}

export function legacyFacetCounts({ values, ranges }: CountedFacets): object {
  return {
    facet_queries: {},
    facet_fields: Object.fromEntries([
      ...[CATEGORY_FIELD, ...CHOICE_PLURALS.values()].map((name) => [name, []]),
      ...values.map((it) => [CHOICE_PLURALS.get(it.name) ?? it.name, valueEntries(it)]),
    ]),
    facet_ranges: Object.fromEntries(ranges.map((it) => [it.name, rangeEntries(it)])),
  };
}
