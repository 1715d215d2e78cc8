import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { currentSale } from '../../../../../shared/feeds/formats/rows/sale-dates.js';

beforeAll(() => void vi.setSystemTime(new Date(2027, 5, 15, 12)));
afterAll(() => void vi.useRealTimers());

test.each([
  [undefined, undefined, 8],
  ['2027-06-15', '2027-06-15', 8],
  ['2027-06-16', undefined, undefined],
  ['2027-06-01 0:00:00', '2027-06-14 23:59:59', undefined],
  ['2027-06-01T11:07+0100', '2027-06-30T23:07Z', 8],
  [undefined, '31/12/2026 23:59', undefined],
  ['14.06.2027', '15.06.27', 8],
  ['6/1/27 12:00 AM', '6/14/2027 11:59 PM', undefined],
  ['01/02/2027', '11/12/2027', 8],
  ['2027/06/01', 'June 14, 2027', undefined],
])('a sale at 8 from %s to %s gives %s on 15 June 2027', (start, end, price) => {
  expect(currentSale(8, [start, end], 2)).toBe(price);
});

test.each([
  ['01/12/2027', 'could start with the day or the month'],
  ['soon', 'is not a date'],
  ['46553', 'is not a date'],
  ['13/13/2027', 'is not a date'],
])('the end %s is an error, but only where there is a sale price', (end, cause) => {
  expect(() => currentSale(8, [undefined, end], 2)).toThrow(cause);
  expect(currentSale(undefined, [undefined, end], 2)).toBeUndefined();
});
