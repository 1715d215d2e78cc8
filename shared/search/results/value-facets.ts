import { CATEGORY_FIELD } from '../document.js';
import type { CategoryNode } from '../indexing/category-tree.js';
import type { Column } from '../indexing/column.js';
import { NO_VALUE } from '../indexing/field.js';
import { scratchInts } from '../storage/scratch.js';
import { type Condition, type FieldCondition, testRows } from './condition.js';
import type { RowSet, Selection } from './selection.js';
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

/** The rows that a facet counts: those that pass all filters but its own. */
export function rowsForFacet(selection: Selection, { field, variesByVariant }: Column): RowSet {
  return variesByVariant ? selection.variants(field.name) : selection.documents(field.name);
}

/** By code, the number of documents that have it. */
function countDocuments(column: Column, { rows, parentHits }: RowSet): Int32Array {
  const { lists, field } = column;
  const cells = column.cellsAt(rows);
  const counts = scratchInts(field.codeCount).fill(0);
  // The document that each code was last counted for, plus one, so that its other variants do not count again.
  const countedFor = scratchInts(field.codeCount).fill(0);
  const isRowPerDocument = !column.variesByVariant;
  for (let at = 0; at < rows.length; at++) {
    const cell = cells[at] ?? 0;
    if (cell >= 0 && isRowPerDocument) {
      counts[cell] = (counts[cell] ?? 0) + 1;
      continue;
    }
    const parentHit = (parentHits[at] ?? 0) + 1;
    if (cell >= 0) {
      counts[cell] = (counts[cell] ?? 0) + Number(countedFor[cell] !== parentHit);
      countedFor[cell] = parentHit;
      continue;
    }
    for (let next = -cell; lists[next] !== NO_VALUE; next++) {
      const code = lists[next] ?? NO_VALUE;
      if (countedFor[code] !== parentHit) counts[code] = (counts[code] ?? 0) + 1;
      countedFor[code] = parentHit;
    }
  }
  counts[NO_VALUE] = 0;
  return counts;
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
  const counts = countDocuments(column, rowsForFacet(selection, column));
  const present: number[] = [];
  for (let code = 1; code < counts.length; code++) if (counts[code] !== 0) present.push(code);
  const commonest = top(
    present,
    limit,
    (a, b) => (counts[b] ?? 0) - (counts[a] ?? 0) || field.compareLabels(a, b),
  );

  const chosen = choices.flatMap(({ values = [] }) => values);
  const categories = name === CATEGORY_FIELD ? selection.view.categories.nodes : undefined;
  const listed = new Map<string, FacetValue>();
  const countOf = (value: string): number => counts[field.find(value)] ?? 0;
  const list = (value: string, count: number, category = categories?.get(value)): void => {
    if (listed.has(value)) return;
    const parent = category?.path.at(-2);
    if (parent) list(parent.id, countOf(parent.id));
    listed.set(value, { value, count, isChosen: chosen.includes(value), category });
  };
  for (const code of commonest) list(field.label(code), counts[code] ?? 0);
  for (const { node, members } of choices.flatMap(({ defined = [] }) => defined)) {
    list(node.id, countMembers(selection, members), node);
  }
  for (const value of chosen) list(value, countOf(value));
  return [...listed.values()];
}
