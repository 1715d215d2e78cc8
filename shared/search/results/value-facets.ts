import { CATEGORY_FIELD } from '../document.js';
import type { CategoryNode } from '../indexing/category-tree.js';
import type { Column } from '../indexing/column.js';
import type { Code } from '../indexing/field.js';
import { scratchInts } from '../storage/scratch.js';
import { type Condition, type FieldCondition, testRows } from './condition.js';
import { forEachValue } from './counted-values.js';
import type { Selection } from './selection.js';
import { top } from './top.js';

export interface FacetValue {
  /** What a filter takes. */
  readonly value: string;
  /** The number of documents that choosing it would give. */
  readonly count: number;
  readonly isChosen: boolean;
  /** For a value of the category facet. */
  readonly category?: CategoryNode;
}

/** The codes that some document has, and by code the number of those documents. */
function countDocuments(selection: Selection, column: Column): { present: Code[]; counts: Int32Array } {
  const counts = scratchInts(column.field.codeCount).fill(0);
  const countedFor = scratchInts(column.field.codeCount).fill(0);
  const present: Code[] = [];
  forEachValue(selection, column, (code, documents, group) => {
    if (countedFor[code] === group) return;
    if (countedFor[code] === 0) present.push(code);
    counts[code] = (counts[code] ?? 0) + documents;
    countedFor[code] = group;
  });
  return { present, counts };
}

function countMembers(selection: Selection, members: Condition): number {
  const { rows, parentHits } = selection.variants(CATEGORY_FIELD);
  const passes = testRows(members, selection.view, rows);
  return new Set(parentHits.filter((_, at) => passes[at] === 1)).size;
}

/** The `limit` commonest values, and then the chosen ones however rare. A category brings its ancestors. */
export function countValues(
  selection: Selection,
  name: string,
  limit: number,
  choices: readonly FieldCondition[],
): FacetValue[] {
  const column = selection.view.column(name);
  if (!column?.field.hasLabels) return [];
  const { field } = column;
  const { present, counts } = countDocuments(selection, column);
  const commonest = top(
    present,
    limit,
    (a, b) => (counts[b] ?? 0) - (counts[a] ?? 0) || field.compareLabels(a, b),
  );

  const chosen = choices.flatMap(({ values = [] }) => values);
  const categories = name === CATEGORY_FIELD ? selection.view.categories.nodes : undefined;
  if (!categories && choices.length === 0)
    return commonest.map((code) => ({
      value: field.label(code),
      count: counts[code] ?? 0,
      isChosen: false,
      category: undefined,
    }));

  const listed = new Map<string, FacetValue>();
  const countOf = (value: string): number => counts[field.find(value)] ?? 0;
  const list = (value: string, count: number, category = categories?.get(value)): void => {
    if (listed.has(value)) return;
    const parent = category?.path.at(-2);
    if (parent && !listed.has(parent.id)) list(parent.id, countOf(parent.id));
    listed.set(value, { value, count, isChosen: chosen.includes(value), category });
  };
  for (const code of commonest) list(field.label(code), counts[code] ?? 0);
  for (const { node, members } of choices.flatMap(({ defined = [] }) => defined)) {
    list(node.id, countMembers(selection, members), node);
  }
  for (const value of chosen) list(value, countOf(value));
  return [...listed.values()];
}
