import type { CategoryNode } from '../indexing/category-tree.js';
import type { Column } from '../indexing/column.js';
import { type Code, type Field, NO_VALUE } from '../indexing/field.js';
import type { IndexView } from '../indexing/index-view.js';
import { boundsIndex } from '../indexing/key-bounds.js';
import type { ValueSets } from '../indexing/value-sets.js';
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
  /** Those of the values that were written without quotes, and may have been meant as syntax. */
  readonly doubtful?: readonly string[];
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

/** Which of a document's variants meet a condition. They are in this order so that `all` is a minimum and `any` a maximum. */
export const NO_VARIANT = 1;
/** Some, or it takes a test of each to tell. */
export const UNDECIDED = 2;
export const EVERY_VARIANT = 3;
const UNTESTED = 0;

/** `[* TO *]` asks for any value, be it a text. */
const isAnyValue = ({ min, max }: Range): boolean => min === -Infinity && max === Infinity;

/** Tests a field's values. Documents far outnumber distinct values, so each result is memoized. */
class ValueTest {
  /** By code plus `offset`. The entries before `offset` are for value sets. */
  readonly results: Uint8Array;
  readonly #offset: number;
  readonly #ranges: readonly Range[];
  readonly #magnitudes: Float64Array;

  constructor({ values = [], ranges = [] }: FieldCondition, field: Field, offset: number) {
    this.results = scratchBytes(offset + field.codeCount).fill(UNTESTED);
    this.#offset = offset;
    this.#ranges = ranges;
    this.#magnitudes = field.magnitudes;
    for (const value of values) this.results[offset + field.find(value)] = EVERY_VARIANT;
    if (ranges.some(isAnyValue)) this.results.fill(EVERY_VARIANT, offset);
    this.results[offset + NO_VALUE] = NO_VARIANT;
  }

  holds(code: Code): boolean {
    return (this.results[this.#offset + code] || this.#test(code)) === EVERY_VARIANT;
  }

  ofKey(key: number, sets: ValueSets): number {
    if (key >= 0) return this.#test(key);
    const result = this.#testSet(-key, sets);
    this.results[this.#offset + key] = result;
    return result;
  }

  #testSet(set: number, sets: ValueSets): number {
    const { ends, codes } = sets;
    const start = ends[set - 1] ?? 0;
    const end = ends[set] ?? 0;
    let holding = 0;
    for (let at = start; at < end; at++) holding += Number(this.holds(codes[at] ?? NO_VALUE));
    if (holding === 0) return NO_VARIANT;
    return holding === end - start || sets.isShared(set) ? EVERY_VARIANT : UNDECIDED;
  }

  #test(code: Code): number {
    let result = NO_VARIANT;
    for (const { min, max } of this.#ranges) {
      const magnitude = this.#magnitudes[code] ?? Number.NaN;
      if (min <= magnitude && magnitude <= max) result = EVERY_VARIANT;
    }
    this.results[this.#offset + code] = result;
    return result;
  }
}

function testField(condition: FieldCondition, column: Column, rows: Int32Array): Uint8Array {
  const { lists, field } = column;
  const cells = column.cellsAt(rows);
  const test = new ValueTest(condition, field, 0);
  const passes = scratchBytes(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const cell = cells[at] ?? 0;
    passes[at] = Number(cell >= 0 && test.holds(cell));
    if (cell >= 0) continue;
    for (let next = -cell; lists[next] !== NO_VALUE && passes[at] === 0; next++)
      passes[at] = Number(test.holds(lists[next] ?? NO_VALUE));
  }
  return passes;
}

/** It is branchless, and relies on the verdicts being consecutive. Every comparison with a bound that is NaN is false. */
function testBounds(
  { min, max }: Range,
  { keys }: ValueSets,
  bounds: Float64Array,
  ordinals: Int32Array,
): Uint8Array {
  const verdicts = scratchBytes(ordinals.length);
  for (let at = 0; at < ordinals.length; at++) {
    const index = boundsIndex(keys[ordinals[at] ?? 0] ?? 0);
    const lowest = bounds[index] ?? 0;
    const highest = bounds[index + 1] ?? 0;
    const overlaps = Number(min <= highest) & (1 - Number(max < lowest));
    const contains = Number(min <= lowest) & Number(highest <= max);
    verdicts[at] = NO_VARIANT + overlaps + contains;
  }
  return verdicts;
}

function testValueSets(condition: FieldCondition, column: Column, ordinals: Int32Array): Uint8Array {
  const { values = [], ranges: [range, ...others] = [] } = condition;
  const sets = column.valueSets();
  const bounds = range && !isAnyValue(range) && values.length + others.length === 0 && column.keyBounds();
  if (bounds) return testBounds(range, sets, bounds, ordinals);

  const { keys, count } = sets;
  const test = new ValueTest(condition, column.field, count);
  const { results } = test;
  const verdicts = scratchBytes(ordinals.length);
  for (let at = 0; at < ordinals.length; at++) {
    const key = keys[ordinals[at] ?? 0] ?? 0;
    verdicts[at] = results[key + count] || test.ofKey(key, sets);
  }
  return verdicts;
}

function withDefined({ defined = [], ...indexed }: FieldCondition): Condition {
  return { any: [indexed, ...defined.map(({ members }) => members)] };
}

/** For each of the ordinals, `NO_VARIANT`, `UNDECIDED` or `EVERY_VARIANT`, combined as in Kleene's three-valued logic. */
export function testDocuments(condition: Condition, view: IndexView, ordinals: Int32Array): Uint8Array {
  if ('field' in condition) {
    if (condition.defined) return testDocuments(withDefined(condition), view, ordinals);
    const column = view.column(condition.field);
    return column
      ? testValueSets(condition, column, ordinals)
      : scratchBytes(ordinals.length).fill(NO_VARIANT);
  }
  if ('not' in condition) {
    const verdicts = testDocuments(condition.not, view, ordinals);
    for (let at = 0; at < verdicts.length; at++)
      verdicts[at] = NO_VARIANT + EVERY_VARIANT - (verdicts[at] ?? 0);
    return verdicts;
  }

  const isAll = 'all' in condition;
  const combined = scratchBytes(ordinals.length).fill(isAll ? EVERY_VARIANT : NO_VARIANT);
  for (const part of isAll ? condition.all : condition.any) {
    const verdicts = testDocuments(part, view, ordinals);
    for (let at = 0; at < verdicts.length; at++) {
      const before = combined[at] ?? 0;
      const verdict = verdicts[at] ?? 0;
      combined[at] = isAll ? Math.min(before, verdict) : Math.max(before, verdict);
    }
  }
  return combined;
}

/** For each of the rows, 1 if it meets the condition and 0 if not. */
export function testRows(condition: Condition, view: IndexView, rows: Int32Array): Uint8Array {
  if ('field' in condition && condition.defined) return testRows(withDefined(condition), view, rows);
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
