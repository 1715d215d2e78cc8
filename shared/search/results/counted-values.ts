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

/** Looking at a key's count takes about a third as long as looking up a document's key. */
const KEYS_PER_DOCUMENT = 3;

/** The documents of each key are a group. Returns the highest number that a group can have. */
function visitDocuments(ordinals: Int32Array, column: Column, visit: Visit): number {
  const { keys, count: offset, ends, codes } = column.valueSets();
  const counts = histogram(ordinals, keys, offset, offset + column.field.codeCount);

  function visitKey(key: number): void {
    const documents = counts[key + offset] ?? 0;
    const group = key + offset + 1;
    counts[key + offset] = 0;
    if (key > 0) visit(key, documents, group);
    if (key >= 0) return;
    for (let next = ends[-key - 1] ?? 0, end = ends[-key] ?? 0; next < end; next++) {
      const code = codes[next] ?? NO_VALUE;
      if (code !== NO_VALUE) visit(code, documents, group);
    }
  }

  if (counts.length <= ordinals.length * KEYS_PER_DOCUMENT) {
    for (let at = 0; at < counts.length; at++) if (counts[at] !== 0) visitKey(at - offset);
  } else {
    for (let at = 0; at < ordinals.length; at++) {
      const key = keys[ordinals[at] ?? 0] ?? 0;
      if (counts[key + offset] !== 0) visitKey(key);
    }
  }
  return counts.length;
}

/** By key plus `offset`, the number of documents. */
function histogram(
  ordinals: Int32Array,
  keys: ValueSets['keys'],
  offset: number,
  length: number,
): Int32Array {
  const counts = scratchInts(length).fill(0);
  for (let at = 0; at < ordinals.length; at++) {
    const index = (keys[ordinals[at] ?? 0] ?? 0) + offset;
    counts[index] = ((counts[index] ?? 0) + 1) | 0;
  }
  return counts;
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
