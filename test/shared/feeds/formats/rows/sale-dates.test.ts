import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { saleBetween } from '../../../../../shared/feeds/formats/rows/sale-dates.js';
import { settleSales } from '../../../../../shared/feeds/sale-schedule.js';

beforeAll(() => void vi.setSystemTime(new Date(2027, 5, 15, 12)));
afterAll(() => void vi.useRealTimers());

function saleNow(price, dates, warn = () => {}) {
  const record = { attributes: saleBetween(price, dates, 2, warn) };
  const due = settleSales(record, Date.now());
  return { price: record.attributes.sale_price, due };
}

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
  ['0000-00-00', '0000-00-00 00:00:00', 8],
  ['01/12/2027', '31/12/2027', undefined],
])('a sale at 8 from %s to %s gives %s on 15 June 2027', (start, end, price) => {
  expect(saleNow(8, [start, end]).price).toBe(price);
});

test('an end with two readings that are both to come takes the earlier, and says so', () => {
  const warn = vi.fn();
  expect(saleNow(8, [undefined, '11/12/2027'], warn).due).toBe(new Date(2027, 10, 13).getTime() - 1);
  expect(warn).toHaveBeenCalledWith('AMBIGUOUS_DATE', '11/12/2027', 2);
});

test.each([
  ['01/12/2027', 'could start with the day or the month'],
  ['soon', 'is not a date'],
  ['46553', 'is not a date'],
  ['13/13/2027', 'is not a date'],
])('the end %s is an error, but only where there is a sale price', (end, cause) => {
  expect(() => saleNow(8, [undefined, end])).toThrow(cause);
  expect(saleNow(undefined, [undefined, end]).price).toBeUndefined();
});
