import { describeValue, FeedError } from '../../errors.js';

/** As a spreadsheet rewrites a date, with the day or the month first. */
const YEAR_LAST = /^(\d{1,2})[./-](\d{1,2})[./-](\d{4}|\d\d)\b,?(.*)$/;

/** Every time that the text could mean. `clock` is for a date that gives no time of day. */
function possibleTimes(text: string, clock: string): number[] {
  const [, first, second, year, rest] = YEAR_LAST.exec(text) ?? [];
  const written = year
    ? [`${first}/${second}/${year} ${rest}`, `${second}/${first}/${year} ${rest}`]
    : [text];
  // Date.parse makes a date of nearly anything, a lone number included.
  if (!year && !/\d{4}\W|\W\d{4}/.test(text)) return [];
  return written.map((it) => Date.parse(it.includes(':') ? it : `${it} ${clock}`)).filter(Number.isFinite);
}

function hasPassed(text: string, clock: string, line: number): boolean {
  const [passed, other = passed] = possibleTimes(text, clock).map((time) => time <= Date.now());
  if (passed !== undefined && passed === other) return passed;
  const [code, cause] =
    passed === undefined
      ? (['INVALID_VALUE', 'is not a date'] as const)
      : (['AMBIGUOUS_VALUE', 'could start with the day or the month'] as const);
  throw new FeedError(code, `The sale date ${describeValue(text)} ${cause}. Write it as 2027-02-14.`, line);
}

/** The sale price, if its sale is on as the feed is read. */
export function currentSale(
  price: number | undefined,
  [start, end]: readonly (string | undefined)[],
  line: number,
): number | undefined {
  if (price === undefined || (start && !hasPassed(start, '00:00:00', line))) return undefined;
  return end && hasPassed(end, '23:59:59', line) ? undefined : price;
}
