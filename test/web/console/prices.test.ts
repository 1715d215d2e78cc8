import { expect, test } from 'vitest';
import { inheritedPrice } from '../../../web/console/catalog/product/offers.js';
import { readProduct } from '../../../web/console/catalog/product/stored-product.js';
import { formatMoney } from '../../../web/console/ui/format.js';

const digitsOf = (text) => text.replace(/\D/g, '');

test.each([
  [12.75, 'HUF', '1275'],
  [12.755, 'IQD', '12755'],
  [12, 'JPY', '12'],
  [0.1 + 0.2, 'USD', '030'],
])('%d %s is shown with all its minor units', (amount, currency, digits) => {
  expect(digitsOf(formatMoney(amount, currency))).toBe(digits);
});

test('a variant in a view inherits its own base price, then the view’s, then the product’s', () => {
  const priced = (price) => ({ attributes: { price } });
  const stored = { ...priced(10), variants: { s: {}, l: priced(12) }, views: { jp: priced(1500), us: {} } };
  const product = readProduct(JSON.stringify(stored));
  const places = [
    {},
    { view: 'jp' },
    { variantId: 'l' },
    { variantId: 'l', view: 'jp' },
    { variantId: 's', view: 'jp' },
    { variantId: 's', view: 'us' },
  ];
  expect(places.map((place) => inheritedPrice(product, place))).toEqual([null, 10, 10, 12, 1500, 10]);
});
