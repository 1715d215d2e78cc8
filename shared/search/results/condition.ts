import type { CategoryNode } from '../indexing/category-tree.js';
import type { Column } from '../indexing/column.js';
import { type Code, NO_VALUE } from '../indexing/field.js';
import type { IndexView } from '../indexing/index-view.js';
import { scratchBytes } from '../storage/scratch.js';

/** Both ends are included, and an open one is infinite. Dates are in milliseconds. */
export interface Range {
  readonly min: number;
  readonly max: number;
}

/** A category that no document names, since a condition says what is in it. */
export interface DefinedCategory {
  readonly node: CategoryNode;
  readonly members: Condition;
}

/** Holds when the field has one of the values, or a value in one of the ranges. */
export interface FieldCondition {
  readonly field: string;
  readonly values?: readonly string[];
  readonly ranges?: readonly Range[];
  /** Those of the values that the index cannot know. They stay in this leaf, so that its facet ignores them too. */
  readonly defined?: readonly DefinedCategory[];
}

/** Is tested on one variant at a time, with what it inherits. */
export type Condition =
  | FieldCondition
  | { readonly all: readonly Condition[] }
  | { readonly any: readonly Condition[] }
  | { readonly not: Condition };

export function leavesOf(condition: Condition): FieldCondition[] {
  if ('field' in condition) return [condition];
  if ('not' in condition) return leavesOf(condition.not);
  return ('all' in condition ? condition.all : condition.any).flatMap(leavesOf);
}

/** The leaves that a shopper has chosen, and not ruled out. */
export function choicesOf(condition: Condition): FieldCondition[] {
  if ('field' in condition) return [condition];
  if ('not' in condition) return [];
  return ('all' in condition ? condition.all : condition.any).flatMap(choicesOf);
}

export function mapLeaves(condition: Condition, map: (leaf: FieldCondition) => FieldCondition): Condition {
  if ('field' in condition) return map(condition);
  if ('not' in condition) return { not: mapLeaves(condition.not, map) };
  if ('all' in condition) return { all: condition.all.map((it) => mapLeaves(it, map)) };
  return { any: condition.any.map((it) => mapLeaves(it, map)) };
}

const UNTESTED = 0;
const FAILS = 1;
const HOLDS = 2;

function testField(
  { values = [], ranges = [] }: FieldCondition,
  column: Column,
  rows: Int32Array,
): Uint8Array {
  const { lists, field } = column;
  const cells = column.cellsAt(rows);
  // Rows far outnumber distinct values, so the test of each value is memoized.
  const tested = scratchBytes(field.codeCount).fill(UNTESTED);
  for (const value of values) tested[field.find(value)] = HOLDS;
  tested[NO_VALUE] = FAILS;
  const testCode = (code: Code): number => {
    const magnitude = field.magnitudes[code] ?? Number.NaN;
    let result = FAILS;
    for (const { min, max } of ranges) if (min <= magnitude && magnitude <= max) result = HOLDS;
    tested[code] = result;
    return result;
  };

  const passes = scratchBytes(rows.length).fill(0);
  for (let at = 0; at < rows.length; at++) {
    const cell = cells[at] ?? 0;
    if (cell >= 0) {
      const result = tested[cell] ?? UNTESTED;
      passes[at] = (result === UNTESTED ? testCode(cell) : result) - FAILS;
      continue;
    }
    for (let next = -cell; lists[next] !== NO_VALUE && passes[at] === 0; next++) {
      const code = lists[next] ?? NO_VALUE;
      passes[at] = (tested[code] || testCode(code)) - FAILS;
    }
  }
  return passes;
}

/** For each of the rows, 1 if it meets the condition and 0 if not. */
export function testRows(condition: Condition, view: IndexView, rows: Int32Array): Uint8Array {
  if ('field' in condition && condition.defined) {
    const { defined, ...indexed } = condition;
    return testRows({ any: [indexed, ...defined.map(({ members }) => members)] }, view, rows);
  }
  if ('field' in condition) {
    const column = view.column(condition.field);
    return column ? testField(condition, column, rows) : new Uint8Array(rows.length);
  }
  if ('not' in condition) return testRows(condition.not, view, rows).map((passes) => 1 - passes);

  const [parts, neutral] = 'all' in condition ? [condition.all, 1] : [condition.any, 0];
  const combined = new Uint8Array(rows.length).fill(neutral);
  for (const part of parts) {
    const passes = testRows(part, view, rows);
    for (let at = 0; at < rows.length; at++) if (passes[at] !== neutral) combined[at] = 1 - neutral;
  }
  return combined;
}
