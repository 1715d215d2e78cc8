import type { Column } from '../indexing/column.js';
import { type Code, NO_VALUE } from '../indexing/field.js';
import type { ValueSets } from '../indexing/value-sets.js';
import { scratchInts, withScratch } from '../storage/scratch.js';
import type { RowSet, Selection } from './selection.js';

/**
 * Takes a value that `documents` documents have. They form a group, numbered from 1, whose values come one after
 * another and may repeat, so a count must remember the group that it last added.
 */
type Visit = (code: Code, documents: number, group: number) => void;

/** Counts the documents of each key, and lists the keys that have any. It is branchless. */
function histogram(ordinals: Int32Array, { keys, count: offset }: ValueSets, counts: Int32Array): Int32Array {
  const present = scratchInts(ordinals.length);
  let length = 0;
  for (let at = 0; at < ordinals.length; at++) {
    const key = keys[ordinals[at] ?? 0] ?? 0;
    const before = counts[key + offset] ?? 0;
    counts[key + offset] = before + 1;
    present[length] = key;
    length += Number(before === 0);
  }
  return present.subarray(0, length);
}

/** Returns the number of groups. */
function visitDocuments(ordinals: Int32Array, column: Column, visit: Visit): number {
  const sets = column.valueSets();
  const { count, ends, codes } = sets;
  const counts = scratchInts(count + column.field.codeCount).fill(0);
  const present = histogram(ordinals, sets, counts);
  for (let at = 0; at < present.length; at++) {
    const key = present[at] ?? 0;
    const documents = counts[key + count] ?? 0;
    if (key > 0) visit(key, documents, at + 1);
    if (key >= 0) continue;
    for (let next = ends[-key - 1] ?? 0, end = ends[-key] ?? 0; next < end; next++) {
      const code = codes[next] ?? NO_VALUE;
      if (code !== NO_VALUE) visit(code, documents, at + 1);
    }
  }
  return present.length;
}

function visitRows({ rows, parentHits }: RowSet, column: Column, firstGroup: number, visit: Visit): void {
  const { lists } = column;
  const cells = column.cellsAt(rows);
  for (let at = 0; at < rows.length; at++) {
    const cell = cells[at] ?? NO_VALUE;
    const group = firstGroup + (parentHits[at] ?? 0);
    if (cell > 0) visit(cell, 1, group);
    if (cell >= 0) continue;
    for (let next = -cell; lists[next] !== NO_VALUE; next++) visit(lists[next] ?? NO_VALUE, 1, group);
  }
}

/** Visits the values that a facet counts: those of the variants that pass all filters but its own. */
export function forEachValue(selection: Selection, column: Column, visit: Visit): void {
  const { all, whole, partial } = selection.passing(column.field.name);
  withScratch(() => {
    if (column.variesByVariant) visitRows(partial, column, visitDocuments(whole, column, visit) + 1, visit);
    else visitDocuments(all, column, visit);
  });
}
