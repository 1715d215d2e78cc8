import { lazyFields } from '../async/lazy-fields.js';
import type { Facets } from './facets.js';
import { facetValueId } from './syntax/filter-values.js';

const withPath = lazyFields('path');
const withFacets = lazyFields('fields', 'ranges');

function presentFields(facets: Facets) {
  return facets.values().map(({ name: field, entries }) => ({
    id: field,
    name: field,
    values: entries.map(({ value, count, isChosen, category }) => {
      const parent = category?.path.at(-2);
      const shown = {
        id: facetValueId(field, value),
        parentId: parent && facetValueId(field, parent.id),
        name: category?.name || value,
        count,
        selected: isChosen,
      };
      return withPath(shown, { path: () => facets.pathTo({ field, values: [value] }) });
    }),
  }));
}

function presentRanges(facets: Facets) {
  return facets.ranges().map(({ name: field, entries }) => ({
    id: field,
    name: field,
    values: entries.map((bucket) =>
      withPath(bucket, { path: () => facets.pathTo({ field, ranges: [bucket] }) }),
    ),
  }));
}

/** Facets as the graph gives them, for items and articles alike. Each kind is counted if it is selected. */
export function facetResultOf(facets: Facets) {
  return withFacets({}, { fields: () => presentFields(facets), ranges: () => presentRanges(facets) });
}
