import { expect, test } from 'vitest';
import { parseAmount } from '../../../shared/feeds/normalize/amount.js';
import { isVisibleInAnyView } from '../../../subgraphs/commerce/catalog/resolve-product.js';
import { add, manyProducts, openCatalogs } from '../../support/feeds.js';

const complete = { title: 'Tap', price: 5, url: '/tap' };

test.each([
  [{ price: '34.000000', availability: 'in stock' }, { price: 34, availability: true }, 'CONVERTED_VALUE'],
  [
    { availability: '0', inventory: '-3', title: 501 },
    { availability: false, inventory: 0, title: '501' },
    'CONVERTED_VALUE',
  ],
  [{ sizes: [8, 'M'] }, { sizes: ['8', 'M'] }, 'CONVERTED_VALUE'],
  [{ a: null, b: '', c: ['', ''], d: ['x', null], category_paths: [[]] }, { d: ['x'] }, 'EMPTY_VALUE'],
  [
    { seo: { og: { title: 'T' } }, media: [{ w: 1 }, { w: 2 }] },
    { 'seo.og.title': 'T', 'media.w': [1, 2] },
    'FLATTENED_OBJECT',
  ],
  [{ 'Color/Finish': 'Brass', 'sp.tag': 'x' }, { 'Color/Finish': 'Brass', 'sp.tag': 'x' }, 'IRREGULAR_NAME'],
  [{ sale_Price: 4 }, { sale_price: 4 }, 'RENAMED_ATTRIBUTE'],
  [{ Price: 7 }, {}, 'IGNORED_FIELD'],
  [{ sale_price: 6 }, { sale_price: 6 }, 'SALE_ABOVE_PRICE'],
  [{ sale_price: 0 }, { sale_price: 0 }, 'FREE_ON_SALE'],
  [
    { category_paths: [[{ id: 7, name: null }]] },
    { category_paths: [[{ id: '7', name: '7' }]] },
    'REPAIRED_CATEGORY',
  ],
])('%j is stored as %j, with one warning', async (given, stored, code) => {
  const { read } = await openCatalogs();
  const { products, warned } = await read([add('/products/tap', { attributes: { ...complete, ...given } })]);
  expect(products.tap.attributes).toEqual({ ...complete, ...stored });
  expect(warned.filter((it) => it !== 'NOTHING_VISIBLE')).toEqual([code]);
});

test('a warning is summed up, at its first place', async () => {
  const { read } = await openCatalogs();
  const { warnings } = await read(manyProducts(30));
  expect(warnings).toMatchObject([{ code: 'MISSING_URL', count: 30, line: 1, path: '/products/p0' }]);
});

test('one category id under two names is reported', async () => {
  const { read } = await openCatalogs();
  const under = (name) =>
    add(`/products/${name}`, { attributes: { ...complete, category_paths: [[{ id: '1', name }]] } });
  expect((await read([under('Taps'), under('Faucets')])).warned).toEqual(['CATEGORY_NAME_CLASH']);
});

test('unescaped SKUs, empty PHP objects and removals by "data" work', async () => {
  const { send, records } = await openCatalogs();
  const report = await send([
    add('/products/AB 1/2', { attributes: complete, variants: { 'AB 1/2': { attributes: [] } }, views: [] }),
    add('/products/AB 1/2/variants/AB 1/2/attributes/Color/Finish', 'Brass'),
    add('/products/old', { attributes: complete }),
    { op: 'remove', data: 'products/old' },
  ]);
  expect(report.warnings.map(({ code }) => code)).toContain('UNESCAPED_ID');
  expect(await records()).toEqual({
    'AB 1/2': { attributes: complete, variants: { 'AB 1/2': { attributes: { 'Color/Finish': 'Brass' } } } },
  });
});

test("a feed that shoppers could see nothing of says so, and a shop's own names can be mapped", async () => {
  const feed = [add('/products/tap', { attributes: { title: 'Tap', url: '/tap', price_usd: '12.50' } })];
  const options = { isVisible: isVisibleInAnyView };
  const unmapped = await (await openCatalogs()).send(feed, options);
  expect(unmapped.warnings.map(({ code }) => code)).toEqual(['MISSING_PRICE', 'NOTHING_VISIBLE']);

  const { send, records } = await openCatalogs({ rename: { price_usd: 'price' } });
  expect((await send(feed, options)).warnings.map(({ code }) => code)).toEqual(['CONVERTED_VALUE']);
  expect((await records()).tap.attributes.price).toBe(12.5);
  await send([add('/products/tap/attributes/price_usd', 11)]);
  expect((await records()).tap.attributes).toEqual({ title: 'Tap', url: '/tap', price: 11 });
});

test.each([
  ['19,99', undefined, 19.99],
  ['$1,299.00', undefined, 1299],
  ['1.299,00 €', undefined, 1299],
  ['1\u202f299,5', undefined, 1299.5],
  ["CHF 1'299.-", undefined, 1299],
  ['75.00 USD', undefined, 75],
  ['₹1,23,456', undefined, 123_456],
  ['1.2995E+03', undefined, 1299.5],
  ['0,125', undefined, 0.125],
  ['1.234', undefined, 1.234],
  ['1,234', '.', 1234],
  ['1,234', ',', 1.234],
  ['1.234', ',', 1234],
  ['34.000000', ',', 34],
])('the amount %j with the separator %j is %d', (text, separator, amount) => {
  expect(parseAmount('price', text, separator)).toBe(amount);
});

test.each(['-5', '(5.00)', '10-20', '1,2,3', '1.2.3', '5 PCS', '12 34', '.', ',', '0x10', 'Infinity'])(
  '%j is no amount',
  (text) => {
    expect(() => parseAmount('price', text, undefined)).toThrow('must be a number');
  },
);
