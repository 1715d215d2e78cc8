import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyDiscounts } from '../../../../subgraphs/commerce/discounts/apply-discounts.js';
import { reduceTotals } from '../../../../subgraphs/commerce/orders/reduce-totals.js';
import { calculateTotals } from '../../../../subgraphs/commerce/orders/totals.js';

const market = { channel: 'default', locale: 'en-US', currency: 'USD', homeCurrency: 'USD' };
const total = (numbers) => numbers.reduce((a, b) => a + b, 0);

function totals({
  lines,
  rules = [],
  shipping = 0,
  freeFrom,
  rates = [],
  included = false,
  to = { country: 'US' },
  taxes = {},
}) {
  const discountCodes = rules.map((rule, index) => ({
    code: `C${index}`,
    uses: 0,
    rule: { minimumSpend: 0, combinable: true, ...rule },
  }));
  const discounts = applyDiscounts(
    discountCodes,
    lines.map((it) => it.unitPrice * it.quantity),
    market,
    0,
  );
  const settings = {
    shipping: { post: { name: 'Post', price: shipping, freeFrom } },
    taxes: { included, rates, ...taxes },
  };
  return calculateTotals({ market, lines, discounts }, to, settings);
}

test('25 at 399.00 with 10% off come to 8977.50', () => {
  const lines = [{ unitPrice: 39_900, quantity: 25 }];
  expect(totals({ lines, rules: [{ percent: 10 }] })).toMatchObject({ discount: 99_750, total: 897_750 });
});

test('shipping is free by what the goods cost after discounts', () => {
  const shippingAt = (unitPrice, rules) =>
    totals({ lines: [{ unitPrice, quantity: 1 }], rules, shipping: 4.9, freeFrom: 90 }).shipping.price;
  expect(shippingAt(9900, [])).toBe(0);
  expect(shippingAt(9900, [{ percent: 10 }])).toBe(490);
  expect(shippingAt(10_000, [{ percent: 10 }])).toBe(0);
});

test('tax is added to net prices and taken out of gross ones', () => {
  const order = { lines: [{ unitPrice: 11_900, quantity: 1 }], shipping: 5.95, rates: [{ percent: 19 }] };
  expect(totals(order)).toMatchObject({ tax: 2374, total: 14_869 });
  expect(totals({ ...order, included: true })).toMatchObject({ tax: 1995, total: 12_495 });
  expect(totals({ ...order, included: ['eu'] }).taxIncluded).toBe(false);
});

test('a tax class outranks a state, and a state a country', () => {
  const rates = [
    { country: 'US', percent: 5 },
    { country: 'US', state: ['NY', 'NEW YORK'], percent: 8.875 },
    { country: 'US', taxClass: 'book', percent: 1 },
    { taxClass: 'shipping', percent: 0 },
  ];
  const lines = [
    { unitPrice: 10_000, quantity: 1 },
    { unitPrice: 10_000, quantity: 1, taxClass: 'book' },
  ];
  const taxesIn = (to) => {
    const result = totals({ lines, rates, shipping: 10, to });
    return [...result.lines, result.shipping].map(({ tax }) => tax);
  };
  expect(taxesIn({ country: 'US', state: 'New York' })).toEqual([888, 100, 0]);
  expect(taxesIn({ country: 'US', state: 'TX' })).toEqual([500, 100, 0]);
  expect(taxesIn({ country: 'DE' })).toEqual([0, 0, 0]);
});

test.each([
  ['US', 'NY', ['N.Y.', 'US-NY', 'new york', 'ny'], ['NJ', 'York', '', null]],
  ['CA', 'Québec', ['QC', 'Quebec', 'ca-qc'], ['ON']],
  ['DE', 'Bavaria', ['bavaria'], ['Berlin']],
])('in %s, a rate for %s knows its other spellings', (country, name, same, others) => {
  const rates = [{ country, state: [name], percent: 10 }];
  const taxIn = (state) =>
    totals({ lines: [{ unitPrice: 100, quantity: 1 }], rates, to: { country, state } }).tax;
  expect([...same, ...others].map(taxIn)).toEqual([...same.map(() => 10), ...others.map(() => 0)]);
});

const GERMAN = [
  { country: 'DE', percent: 19 },
  { country: 'DE', taxClass: 'book', percent: 7 },
];

test('shipping can be taxed at the rates of the goods', () => {
  const book = { unitPrice: 10_000, quantity: 1, taxClass: 'book' };
  const order = { lines: [book], shipping: 10, rates: GERMAN, to: { country: 'DE' } };
  const taxes = { shipping: 'likeGoods' };
  expect([totals(order).tax, totals({ ...order, taxes }).tax]).toEqual([890, 770]);
  expect(totals({ ...order, taxes, lines: [book, { unitPrice: 30_000, quantity: 1 }] }).taxes).toEqual([
    { rate: 7, net: 10_250, tax: 718 },
    { rate: 19, net: 30_750, tax: 5843 },
  ]);
});

test('included tax can be taken off an export', () => {
  const rates = [...GERMAN, { country: 'FR', percent: 20 }];
  const order = { lines: [{ unitPrice: 11_900, quantity: 1 }], shipping: 5.95, rates, included: true };
  const to = (country) => totals({ ...order, taxes: { deductOnExportFrom: 'DE' }, to: { country } });
  expect(to('US')).toMatchObject({ tax: 0, taxDeducted: 1995, total: 10_500 });
  expect([to('DE'), to('FR'), to(undefined), totals(order)].map((it) => it.total)).toEqual(
    Array(4).fill(12_495),
  );
});

const percent = fc.integer({ min: 1, max: 100_000 }).map((thousandths) => thousandths / 1000);
const dollars = fc.nat(500_000).map((cents) => cents / 100);
const orders = fc.record({
  lines: fc.array(
    fc.record({
      unitPrice: fc.oneof(fc.nat(20), fc.nat(10_000_000)),
      quantity: fc.integer({ min: 1, max: 1000 }),
      taxClass: fc.constantFrom(undefined, 'book'),
    }),
    { minLength: 1, maxLength: 12 },
  ),
  rules: fc.array(fc.oneof(fc.record({ percent }), fc.record({ amount: dollars })), { maxLength: 3 }),
  shipping: dollars,
  rates: fc.tuple(fc.record({ percent }), fc.record({ percent, taxClass: fc.constant('book') })),
  included: fc.boolean(),
});

test('lines, discounts, shipping and tax add up to the total, in whole units and near their exact values', () => {
  const property = fc.property(orders, (order) => {
    const { lines, shipping, ...sums } = totals(order);
    const parts = [
      ...lines.map((line) => ({ ...line, net: line.unitPrice * line.quantity - line.discount })),
      { ...shipping, net: shipping.price, discount: 0, taxClass: undefined },
    ];
    for (const { net, tax, discount, taxClass } of parts) {
      const { percent } = order.rates[taxClass ? 1 : 0];
      expect([net, tax, discount].every((units) => Number.isSafeInteger(units) && units >= 0)).toBe(true);
      expect(Math.abs(tax - (net * percent) / (order.included ? 100 + percent : 100))).toBeLessThan(1.5);
    }

    const exactlyLeft = order.rules.reduce(
      (left, { percent, amount }) =>
        percent ? left * (1 - percent / 100) : Math.max(0, left - amount * 100),
      total(order.lines.map((line) => line.unitPrice * line.quantity)),
    );
    expect(Math.abs(sums.subtotal - sums.discount - exactlyLeft)).toBeLessThan(
      order.rules.length / 2 + 0.001,
    );
    expect(sums.discount).toBe(total(parts.map((part) => part.discount)));
    expect(sums.tax).toBe(total(parts.map((part) => part.tax)));
    expect(sums.total).toBe(total(sums.taxes.map(({ net, tax }) => net + tax)));
    expect(sums.total).toBe(sums.subtotal - sums.discount + shipping.price + (order.included ? 0 : sums.tax));
  });
  fc.assert(property, { numRuns: 1000 });
});

test('with fewer units the totals still add up, and each unit costs what it did', () => {
  const property = fc.property(orders, fc.nat(1000), fc.boolean(), (order, most, isExport) => {
    const abroad = {
      rates: order.rates.map((rate) => ({ ...rate, country: 'DE' })),
      taxes: { deductOnExportFrom: 'DE' },
    };
    const before = totals({ ...order, ...(isExport && abroad) });
    const kept = ({ quantity }) => most % (quantity + 1);
    const { lines, shipping, discounts, ...sums } = reduceTotals(before, kept);

    const added = order.included ? 0 : sums.tax;
    expect(sums.total).toBe(sums.subtotal - sums.discount + shipping.price - sums.taxDeducted + added);
    expect(sums.total).toBe(total(sums.taxes.map(({ net, tax }) => net + tax)));
    expect(sums.tax).toBe(total([...lines, shipping].map(({ tax }) => tax)));
    expect(lines.map((_, index) => total(discounts.map(({ shares }) => shares[index])))).toEqual(
      lines.map(({ discount }) => discount),
    );
    for (const [index, was] of before.lines.filter(kept).entries())
      for (const field of ['discount', 'tax', 'taxDeducted'])
        expect(Math.abs(lines[index][field] - (was[field] * kept(was)) / was.quantity)).toBeLessThan(0.501);
  });
  fc.assert(property, { numRuns: 200 });
});
