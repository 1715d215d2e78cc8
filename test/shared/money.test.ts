import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allocate, exactMoney, majorUnits, percentOf, roundedMinorUnits } from '../../shared/money.js';

test.each([
  [1000, 'JPY', 1000],
  [19.99, 'USD', 1999],
  [1.234, 'KWD', 1234],
  [1.15, 'USD', 115],
  [0, 'EUR', 0],
  [-0, 'EUR', 0],
])('%d %s is %d minor units', (amount, currency, minorUnits) => {
  expect(exactMoney(amount, currency)).toEqual({ minorUnits, currency });
});

test.each([
  [Number.NaN, 'USD', 'is not a finite number'],
  [Number.POSITIVE_INFINITY, 'USD', 'is not a finite number'],
  [-0.01, 'USD', 'is negative'],
  [1.005, 'USD', 'is too precise: USD has 2 decimals'],
  [1e-9, 'USD', 'is too precise'],
  [0.5, 'JPY', 'is too precise: JPY has 0 decimals'],
  [1e14, 'USD', 'has more than 15 digits'],
  [1, 'ZZZ', '"ZZZ" is not an ISO 4217 currency code'],
])('%d %s is refused', (amount, currency, cause) => {
  expect(() => exactMoney(amount, currency)).toThrow(cause);
});

test('every amount of up to 15 digits survives the trip through a float', () => {
  const amounts = fc.record({
    minorUnits: fc.integer({ min: 0, max: 10 ** 15 - 1 }),
    currency: fc.constantFrom('JPY', 'USD', 'KWD'),
  });
  fc.assert(
    fc.property(amounts, (money) => {
      expect(exactMoney(majorUnits(money), money.currency)).toEqual(money);
    }),
    { numRuns: 2000 },
  );
});

test.each([
  [1.005, 'USD', 101],
  [19.99, 'USD', 1999],
  [999.5, 'JPY', 1000],
  [1.234, 'KWD', 1234],
  [1e-7, 'USD', 0],
  [1.5, 'XCG', 150],
  [1.5, 'XAD', 150],
  [1.5, 'ANG', 150],
])('the price %d %s is rounded half up to %d minor units', (amount, currency, minorUnits) => {
  expect(roundedMinorUnits(amount, currency)).toBe(minorUnits);
});

test('a percentage is exact where a float is not', () => {
  expect([percentOf(1000, 1.15), percentOf(11_900, 19, 119), percentOf(999_999_999_999_999, 10)]).toEqual([
    12, 1900, 1e14,
  ]);
});

test('what rounding leaves over goes to the largest remainders, and never to a weight of zero', () => {
  expect(allocate(100, [1, 0, 1, 1])).toEqual([34, 0, 33, 33]);
  expect(allocate(5, [10, 25, 65])).toEqual([1, 1, 3]);
  expect(allocate(0, [0, 0])).toEqual([0, 0]);
});
