import { type Code, type Field, NO_VALUE } from '../indexing/field.js';
import { fold } from '../text/fold.js';
import type { Selection } from './selection.js';
import type { Comparison } from './top.js';

export interface SortKey {
  readonly field: string;
  readonly descending: boolean;
}

const PREFIX_LENGTH = 6;
const prefixKeys = new WeakMap<Field, number[]>();

/**
 * An abbreviated sort key, so that few comparisons need the texts themselves: a 1, and then the first six letters as
 * digits in base 256. `Lamp` gives 0x01_6c_61_6d_70_00_00. A letter that does not fit a byte counts as 255 and ends it.
 */
function prefixKeyOf(label: string): number {
  const folded = fold(label);
  let key = 1;
  let isAscii = true;
  for (let at = 0; at < PREFIX_LENGTH; at++) {
    const unit = isAscii ? Math.min(folded.charCodeAt(at) || 0, 255) : 0;
    if (unit === 255) isAscii = false;
    key = key * 256 + unit;
  }
  return key;
}

/** Numbers and dates by size, and then texts from A to Z, whatever their case and accents. */
function valueOrder(field: Field): Comparison {
  const keys = prefixKeys.get(field) ?? [];
  prefixKeys.set(field, keys);
  const keyOf = (code: Code): number => {
    while (keys.length <= code) keys.push(0);
    keys[code] ||= prefixKeyOf(field.label(code));
    return keys[code] ?? 0;
  };
  const texts = new Map<Code, string>();
  const textOf = (code: Code): string => {
    const text = texts.get(code) ?? fold(field.label(code));
    texts.set(code, text);
    return text;
  };

  return (left, right) => {
    if (left === right) return 0;
    const a = field.magnitudes[left] ?? Number.NaN;
    const b = field.magnitudes[right] ?? Number.NaN;
    if (!Number.isNaN(a)) return Number.isNaN(b) ? -1 : a - b;
    if (!Number.isNaN(b)) return 1;
    return (
      keyOf(left) - keyOf(right) ||
      Number(textOf(left) > textOf(right)) - Number(textOf(left) < textOf(right))
    );
  };
}

/** A document sorts by the first value in sort order among its passing variants, and last when it has none. */
function byField(selection: Selection, { field, descending }: SortKey): Comparison {
  const column = selection.view.column(field);
  if (!column) return () => 0;
  const ascending = valueOrder(column.field);
  const compare: Comparison = (left, right) => {
    if (left === NO_VALUE || right === NO_VALUE)
      return Number(left === NO_VALUE) - Number(right === NO_VALUE);
    return descending ? ascending(right, left) : ascending(left, right);
  };

  const { rows, parentHits } = column.variesByVariant ? selection.variants() : selection.documents();
  const best = new Int32Array(selection.matches.ordinals.length);
  const consider = (parentHit: number, code: Code): void => {
    if (compare(code, best[parentHit] ?? NO_VALUE) < 0) best[parentHit] = code;
  };
  const { cells } = column;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] ?? 0;
    const cell = cells[row] ?? NO_VALUE;
    if (cell >= 0) consider(parentHits[at] ?? 0, cell);
    else for (const code of column.codesAt(row)) consider(parentHits[at] ?? 0, code);
  }
  return (left, right) => compare(best[left] ?? NO_VALUE, best[right] ?? NO_VALUE);
}

/** Puts the partial matches that fill up a result last, whatever the order. */
export function withFillersLast({ isFiller }: Selection, order: Comparison): Comparison {
  if (!isFiller) return order;
  return (left, right) => (isFiller[left] ?? 0) - (isFiller[right] ?? 0) || order(left, right);
}

/** Compares hits by their index in the matches: by the sort keys, then by score, then by id. No two are equal, so pages never overlap. */
export function orderOf(selection: Selection, sort: readonly SortKey[]): Comparison {
  const { ordinals, weights } = selection.matches;
  const all = selection.view.shared.ordinals;
  const byRelevance: Comparison = (left, right) =>
    (weights[right] ?? 0) - (weights[left] ?? 0) || all.compareIds(ordinals[left] ?? 0, ordinals[right] ?? 0);
  const order = sort
    .map((key) => byField(selection, key))
    .reduceRight((next, first) => (left, right) => first(left, right) || next(left, right), byRelevance);
  return withFillersLast(selection, order);
}
