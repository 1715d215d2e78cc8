import { quote, StoregraphError } from '../../errors.js';
import type { Column } from '../indexing/column.js';
import { type Code, NO_VALUE } from '../indexing/field.js';
import { type Bucket, type Bucketing, bucketsOf } from './buckets.js';
import type { Range } from './condition.js';
import type { Selection } from './selection.js';
import { rowsForFacet } from './value-facets.js';

export interface CountedBucket extends Bucket {
  readonly count: number;
}

interface Tally {
  readonly bucket: Bucket;
  count: number;
  countedFor: number;
}

const MAX_BUCKETS = 1000;

function forEachValue(
  selection: Selection,
  column: Column,
  visit: (code: Code, parentHit: number) => void,
): void {
  const { rows, parentHits } = rowsForFacet(selection, column);
  const { cells } = column;
  for (let at = 0; at < rows.length; at++) {
    const cell = cells[rows[at] ?? 0] ?? NO_VALUE;
    if (cell > 0) visit(cell, parentHits[at] ?? 0);
    else if (cell < 0) for (const code of column.codesAt(rows[at] ?? 0)) visit(code, parentHits[at] ?? 0);
  }
}

/** The buckets that hold a document, in rising order. */
export function countRanges(selection: Selection, name: string, bucketing: Bucketing): CountedBucket[] {
  const column = selection.view.column(name);
  if (!column) return [];
  const tallies = new Map<number, Tally>();
  const tallyOf = (bucket: Bucket): Tally => {
    const tally = tallies.get(bucket.min) ?? { bucket, count: 0, countedFor: -1 };
    if (tallies.set(bucket.min, tally).size <= MAX_BUCKETS) return tally;
    throw new StoregraphError(
      'LIMIT_EXCEEDED',
      `The gap cuts ${quote(name)} into over ${MAX_BUCKETS} ranges. Widen it.`,
    );
  };

  // Most values fall well inside a bucket that an earlier one has opened.
  const knownAround = (value: number): Tally[] | undefined => {
    for (const tally of tallies.values())
      if (tally.bucket.min < value && value < tally.bucket.max) return [tally];
    return undefined;
  };
  const talliesByCode = new Map<Code, Tally[]>();
  const talliesFor = (code: Code): Tally[] => {
    const value = column.field.magnitudes[code] ?? Number.NaN;
    const found = Number.isNaN(value) ? [] : (knownAround(value) ?? bucketsOf(value, bucketing).map(tallyOf));
    talliesByCode.set(code, found);
    return found;
  };
  forEachValue(selection, column, (code, parentHit) => {
    for (const tally of talliesByCode.get(code) ?? talliesFor(code)) {
      if (tally.countedFor !== parentHit) tally.count++;
      tally.countedFor = parentHit;
    }
  });
  return [...tallies.values()]
    .map(({ bucket, count }) => ({ ...bucket, count }))
    .sort((a, b) => a.min - b.min);
}

/** The lowest and highest value. Like a facet, it ignores the field's own filter, so that a slider keeps its ends. */
export function boundsOf(selection: Selection, name: string): Range | undefined {
  const column = selection.view.column(name);
  if (!column) return undefined;
  const bounds = { min: Infinity, max: -Infinity };
  forEachValue(selection, column, (code) => {
    const value = column.field.magnitudes[code] ?? Number.NaN;
    if (value < bounds.min) bounds.min = value;
    if (value > bounds.max) bounds.max = value;
  });
  return bounds.min <= bounds.max ? bounds : undefined;
}
