import { quote, StoregraphError } from '../../errors.js';
import { scratchInts } from '../storage/scratch.js';
import { type Bucket, type Bucketing, bucketsOf } from './buckets.js';
import type { Range } from './condition.js';
import { forEachValue } from './counted-values.js';
import type { Selection } from './selection.js';

export interface CountedBucket extends Bucket {
  readonly count: number;
}

interface Tally {
  readonly bucket: Bucket;
  count: number;
  countedFor: number;
}

const MAX_BUCKETS = 1000;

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

  // Most values fall well inside a bucket that an earlier one has opened, and then share its list.
  const lists: Tally[][] = [[]];
  const sole: { readonly bucket: Bucket; readonly list: number }[] = [];
  const listOf = (value: number): number => {
    if (Number.isNaN(value)) return 0;
    for (const { bucket, list } of sole) if (bucket.min < value && value < bucket.max) return list;
    const buckets = bucketsOf(value, bucketing);
    const list = lists.push(buckets.map(tallyOf)) - 1;
    const [bucket] = buckets;
    if (bucket && bucket.min < value && value < bucket.max) sole.push({ bucket, list });
    return list;
  };
  const { magnitudes, codeCount } = column.field;
  const listByCode = scratchInts(codeCount).fill(-1);
  forEachValue(selection, column, (code, documents, group) => {
    if (listByCode[code] === -1) listByCode[code] = listOf(magnitudes[code] ?? Number.NaN);
    for (const tally of lists[listByCode[code] ?? 0] ?? []) {
      if (tally.countedFor !== group) tally.count += documents;
      tally.countedFor = group;
    }
  });
  return [...tallies.values()]
    .map(({ bucket: { min, max, start, end }, count }) => ({ min, max, start, end, count }))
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
