import { expect, test } from 'vitest';
import { exactMoney } from '../../../../../shared/money.js';
import {
  fromStripeAmount,
  toStripeAmount,
} from '../../../../../subgraphs/commerce/payments/stripe/amounts.js';

test.each([
  [19.99, 'USD', 1999],
  [1000, 'JPY', 1000],
  [5.12, 'KWD', 5120],
  [5, 'ISK', 500],
  [5, 'UGX', 500],
  [10.45, 'HUF', 1045],
  [700, 'MGA', 700],
])('%d %s is %d at Stripe, and back', (major, currency, amount) => {
  const money = exactMoney(major, currency);
  expect([toStripeAmount(money), fromStripeAmount(amount, currency.toLowerCase())]).toEqual([amount, money]);
});

test.each([
  [1.234, 'KWD'],
  [700.5, 'MGA'],
])('%d %s is not rounded to what Stripe takes', (major, currency) => {
  expect(toStripeAmount(exactMoney(major, currency))).toBeUndefined();
});
