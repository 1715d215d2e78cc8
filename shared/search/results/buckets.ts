import { quote, StoregraphError } from '../../errors.js';
import type { Range } from './condition.js';

export type CalendarUnit = 'year' | 'month' | 'day';

/** How a range facet is cut. With neither, it is cut at 10, 25, 50, 100, 250 and so on. */
export interface Bucketing {
  readonly edges?: readonly number[];
  /** A width, or a span of the calendar. */
  readonly gap?: number | { readonly count: number; readonly unit: CalendarUnit };
  /** Nothing outside these is counted, and gaps are measured from the start. A date at the end is outside. */
  readonly start?: number;
  readonly end?: number;
}

export interface RangeLimit {
  readonly value: number;
  readonly isDate: boolean;
}

export interface Bucket extends Range {
  /** The ends as a filter takes them: a number, an ISO 8601 date, or `*`. */
  readonly start: string;
  readonly end: string;
}

const DAY_MS = 86_400_000;
const CALENDAR_GAP = /^\+?(\d{1,4}) ?(year|month|day)s?$/i;

/** Reads `50`, `1 year` or Solr's `+1MONTH`. */
export function readGap(text: string): Bucketing['gap'] {
  const [, count, unit] = CALENDAR_GAP.exec(text.trim().toLowerCase()) ?? [];
  if (Number(count) > 0 && (unit === 'year' || unit === 'month' || unit === 'day')) {
    return { count: Number(count), unit };
  }
  if (Number.isFinite(Number(text)) && Number(text) > 0) return Number(text);
  throw new StoregraphError(
    'BAD_USER_INPUT',
    `The gap ${quote(text)} is not a positive number or a span such as "1 month".`,
  );
}

function numberBucket(min: number, max: number): Bucket {
  const written = (end: number) => (Number.isFinite(end) ? String(end) : '*');
  return { min, max, start: written(min), end: written(max) };
}

/** In UTC. A month after January 31 is the last day of February. */
export function addTo(time: number, count: number, unit: CalendarUnit): number {
  if (unit === 'day') return time + count * DAY_MS;
  const date = new Date(time);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + count * (unit === 'year' ? 12 : 1) + 1, 0);
  return date.setUTCDate(Math.min(day, date.getUTCDate()));
}

const YEAR_ZERO = new Date(0).setUTCFullYear(0);

function monthOf(time: number): number {
  const date = new Date(time);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}

function dateBucket(
  time: number,
  count: number,
  unit: CalendarUnit,
  { start, end = Infinity }: Bucketing,
): Bucket {
  const origin = start ?? (unit === 'day' ? 0 : YEAR_ZERO);
  const edge = (at: number) => addTo(origin, at * count, unit);
  const elapsed = unit === 'day' ? (time - origin) / DAY_MS : monthOf(time) - monthOf(origin);
  const guess = Math.floor(elapsed / (unit === 'year' ? count * 12 : count));
  const at = edge(guess) > time ? guess - 1 : guess;
  const [min, max] = [edge(at), Math.min(edge(at + 1), end) - 1];
  return { min, max, start: new Date(min).toJSON() ?? '*', end: new Date(max).toJSON() ?? '*' };
}

const LADDER = [
  0,
  ...Array.from({ length: 9 }, (_, power) => [10, 25, 50].map((it) => it * 10 ** power)).flat(),
];

/**
 * The buckets that a value lies in. Ranges include both ends, so a number on an edge is in two:
 * that keeps each count equal to the total after choosing the bucket.
 */
export function bucketsOf(value: number, bucketing: Bucketing): Bucket[] {
  const { edges = LADDER, gap, start = -Infinity, end = Infinity } = bucketing;
  if (typeof gap === 'object')
    return start <= value && value < end ? [dateBucket(value, gap.count, gap.unit, bucketing)] : [];
  const candidates: Bucket[] = [];
  if (gap === undefined) {
    const above = edges.findLastIndex((edge) => edge <= value) + 1;
    for (const at of [above - 1, above]) {
      const isBelowZero = edges[at] === 0 && value >= 0;
      if (at >= 0 && !isBelowZero)
        candidates.push(numberBucket(edges[at - 1] ?? -Infinity, edges[at] ?? Infinity));
    }
  } else {
    const origin = bucketing.start ?? 0;
    const edge = (at: number) => Number((origin + at * gap).toPrecision(12));
    const nearest = Math.round((value - origin) / gap);
    for (const at of value === origin ? [0] : [nearest - 1, nearest])
      candidates.push(numberBucket(edge(at), edge(at + 1)));
  }
  return candidates
    .map(({ min, max }) => numberBucket(Math.max(min, start), Math.min(max, end)))
    .filter(({ min, max }) => min < max && min <= value && value <= max);
}
