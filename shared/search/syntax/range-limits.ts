import { quote, StoregraphError } from '../../errors.js';
import { magnitudeOf } from '../indexing/field.js';
import { addTo, type CalendarUnit, type RangeLimit } from '../results/buckets.js';

const DATE_MATH = /^NOW(?:[-+ ]\d{1,4}(?:YEAR|MONTH|DAY)S?|\/(?:YEAR|MONTH|DAY))*$/;
const STEP = /([-+ /])(\d*)(YEAR|MONTH|DAY)/g;
const UNITS: Readonly<Record<string, CalendarUnit>> = { YEAR: 'year', MONTH: 'month', DAY: 'day' };

function startOf(time: number, unit: CalendarUnit): number {
  const date = new Date(time);
  const month = unit === 'year' ? 0 : date.getUTCMonth();
  return Date.UTC(date.getUTCFullYear(), month, unit === 'day' ? date.getUTCDate() : 1);
}

/** Solr's date math, such as `NOW/YEAR-5YEARS`. A plus that a URL left unescaped arrives as a space. */
function evaluate(text: string): number {
  let time = Date.now();
  for (const [, sign, count, name = ''] of text.matchAll(STEP)) {
    const unit = UNITS[name] ?? 'day';
    time = sign === '/' ? startOf(time, unit) : addTo(time, Number(count) * (sign === '-' ? -1 : 1), unit);
  }
  return time;
}

/** Reads the start or the end of a range facet. */
export function readRangeLimit(text: string): RangeLimit {
  const value = DATE_MATH.test(text) ? evaluate(text) : magnitudeOf(text);
  if (!Number.isNaN(value)) return { value, isDate: Number.isNaN(Number(text)) };
  const expected = 'a number, an ISO 8601 date, or a time such as NOW-5YEARS';
  throw new StoregraphError(
    'BAD_USER_INPUT',
    `A range's start or end must be ${expected}, not ${quote(text)}.`,
  );
}
