import { expect, test } from 'vitest';
import { sessionParams } from '../../../../../subgraphs/commerce/payments/stripe/requests.js';

/** `amounts` are those of lines of two mugs each, in minor units. */
function paramsFor(total, currency, amounts, locale = undefined) {
  const lines = amounts.map((minorUnits) => ({ name: 'Mug', quantity: 2, amount: { minorUnits, currency } }));
  const payment = { id: 'p', amount: { minorUnits: total, currency } };
  return sessionParams(
    { payment, order: { orderNumber: '1001', lines }, locale },
    total,
    'https://shop.example',
  );
}

test.each([
  ['are shown as they are', 300, 'USD', [200, 100], ['2 Mug 100', '2 Mug 50']],
  ['do not divide by their quantity', 301, 'USD', [301], ['1 2 × Mug 301']],
  ['do not add up to the total', 250, 'USD', [200, 100], ['1 Order 1001 250']],
  ['are finer than Stripe takes', 2000, 'KWD', [1234, 766], ['1 Order 1001 2000']],
  ['are too many', 202, 'USD', Array(101).fill(2), ['1 Order 1001 202']],
])('Checkout charges the total when the lines %s', (_, total, currency, amounts, shown) => {
  const { line_items } = paramsFor(total, currency, amounts);
  expect(
    line_items.map(({ quantity, price_data: it }) => `${quantity} ${it.product_data.name} ${it.unit_amount}`),
  ).toEqual(shown);
});

test('Checkout gets the nearest locale that it has', () => {
  const locales = ['en-GB', 'de-AT', 'is-IS', undefined].map((it) => paramsFor(100, 'USD', [], it).locale);
  expect(locales).toEqual(['en-GB', 'de', 'auto', 'auto']);
});
