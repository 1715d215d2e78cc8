import { describeValue, FeedError, type Warn } from '../../errors.js';
import { SALE_SCHEDULE } from '../../sale-schedule.js';
import type { Fields } from './layout.js';

/** As a spreadsheet rewrites a date, with the day or the month first. */
const YEAR_LAST = /^(\d{1,2})[./-](\d{1,2})[./-](\d{4}|\d\d)\b,?(.*)$/;
/** MySQL's stand-in for no date. */
const ZERO_DATE = /^0000-00-00/;
const MAX_DATE_LENGTH = 64;

/** What the text means with the month first, and with the day first. `clock` is for a date without a time of day. */
function readings(text: string, clock: string): number[] {
  if (text.length > MAX_DATE_LENGTH) return [];
  const [, first, second, year, rest] = YEAR_LAST.exec(text) ?? [];
  // Date.parse makes a date of nearly anything, a lone number included.
  if (!year && !/\d{4}\W|\W\d{4}/.test(text)) return [];
  const written = year
    ? [`${first}/${second}/${year} ${rest}`, `${second}/${first}/${year} ${rest}`]
    : [text, text];
  return written.map((it) => Date.parse(it.includes(':') ? it : `${it} ${clock}`));
}

const invalid = (code: 'INVALID_VALUE' | 'AMBIGUOUS_VALUE', text: string, cause: string, line: number) =>
  new FeedError(code, `The sale date ${describeValue(text)} ${cause}. Write it as 2027-02-14.`, line);

/**
 * The attributes of a sale between two dates, either of which may be missing. Where a date has two
 * readings that agree on whether the sale is on now, the shorter sale is taken, with a warning.
 */
export function saleBetween(
  price: number | undefined,
  dates: readonly (string | undefined)[],
  line: number,
  warn: Warn,
): Fields {
  if (price === undefined) return {};
  const [start, end] = dates.map((text) => (text && !ZERO_DATE.test(text) ? text : undefined));
  if (!start && !end) return { sale_price: price };

  const bounds = [
    { name: SALE_SCHEDULE.start, text: start, clock: '00:00:00', pick: Math.max },
    { name: SALE_SCHEDULE.end, text: end, clock: '23:59:59.999', pick: Math.min },
  ].flatMap(({ text, clock, ...bound }) => (text ? [{ ...bound, text, times: readings(text, clock) }] : []));
  // Both dates are written in one order, so 31/12 settles 01/12.
  const orders = [0, 1].filter((order) => bounds.every(({ times }) => Number.isFinite(times[order])));

  const fields: Fields = { sale_price: price, [SALE_SCHEDULE.price]: price };
  for (const { name, text, times, pick } of bounds) {
    const possible = times.filter(
      (time, order) => Number.isFinite(time) && (orders.length === 0 || orders.includes(order)),
    );
    if (possible.length === 0) throw invalid('INVALID_VALUE', text, 'is not a date', line);
    const [earliest, latest] = [Math.min(...possible), Math.max(...possible)];
    if (earliest !== latest && latest > Date.now()) {
      if (earliest <= Date.now())
        throw invalid('AMBIGUOUS_VALUE', text, 'could start with the day or the month', line);
      warn('AMBIGUOUS_DATE', text, line);
    }
    fields[name] = new Date(pick(earliest, latest)).toISOString();
  }
  return fields;
}
