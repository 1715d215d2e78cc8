import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { keyFor } from '../../support/console.js';
import { product, Shop } from '../../support/shop.js';
import { Shopper } from '../../support/shopper.js';

const YAML = `export: { enabled: true }
shipping:
  post: { name: Post, price: 4.90 } # by road
taxes:
search:
  attributes:
    cost: { private: true }
`;

let shop;
let merchandiser;
beforeAll(async () => {
  shop = new Shop();
  shop.file('config/shop.yaml', YAML);
  await shop.import([product('lamp', { title: 'Lamp', price: 100, cost: 40, finish: 'Brushed' })]);
  await shop.serve();
  merchandiser = await keyFor(shop, 'merchandiser', 'Mo');
});
afterAll(() => shop.close());

const PUT = `mutation($section: String!, $id: String, $value: JSON!) {
  putConfigEntry(section: $section, id: $id, value: $value) { changedAt }
}`;
const DELETE = `mutation($section: String!, $id: String!, $changedAt: String) {
  deleteConfigEntry(section: $section, id: $id, changedAt: $changedAt)
}`;
const put = async (section, id, value, key) =>
  (await shop.admin(PUT, { section, id, value }, key)).putConfigEntry;
const fileText = (name = 'shop.yaml') => readFileSync(join(shop.config, name), 'utf8');

test('a code, a shipping price and a tax rate reach the next order, and the files', async () => {
  await put('discounts', '10%/off', { percent: 10 }, merchandiser);
  await put('shipping', 'post', { name: 'Post', price: 10 });
  await put('taxes', 'settings', { rates: [{ country: 'US', percent: 20 }] });

  const shopper = await Shopper.guest(shop);
  await shopper.add('lamp');
  await shopper.applyCodes('10%/OFF');
  expect((await shopper.buy({})).totalAmount[0].amount).toBe(120);
  expect((await shop.admin('{ discountUses { code uses } }')).discountUses).toEqual([
    { code: '10%/off', uses: 1 },
  ]);

  expect(parse(fileText('discounts.yaml'))).toEqual({ discounts: { '10%/off': { percent: 10 } } });
  expect(fileText()).toContain('post: { name: Post, price: 10 } # by road');
  expect(parse(fileText()).taxes).toEqual({ rates: [{ country: 'US', percent: 20 }] });
  await expect(put('discounts', '10%/OFF', { percent: 50 })).rejects.toThrow('in any case');
});

test('a merchandiser sets facets, but neither shipping nor tax, and cannot publish a private attribute', async () => {
  const attributes = { cost: { private: true }, finish: { facetable: true } };
  await put('search', 'settings', { attributes }, merchandiser);
  const { previewSearch } = await shop.admin('{ previewSearch(search: {}) { facets { id } } }');
  expect(previewSearch.facets).toContainEqual({ id: 'finish' });
  expect(parse(fileText()).search).toEqual({ attributes });

  for (const attempt of [
    () => put('shipping', 'post', { name: 'Post', price: 0 }, merchandiser),
    () => put('taxes', 'settings', {}, merchandiser),
    () => put('search', 'settings', {}, merchandiser),
    () => shop.admin(DELETE, { section: 'search', id: 'settings' }, merchandiser),
  ])
    await expect(attempt()).rejects.toThrow('admin');
  await expect(put('taxes', 'other', {})).rejects.toThrow('has one entry');
});

test('a stale delete or revert is refused', async () => {
  const { changedAt } = await put('discounts', 'STALE', { percent: 5 });
  await put('discounts', 'STALE', { percent: 6 }, merchandiser);
  await expect(shop.admin(DELETE, { section: 'discounts', id: 'STALE', changedAt })).rejects.toThrow(
    'changed the entry',
  );
  const revert = `mutation { revertConfigEntry(section: "discounts", id: "STALE", changedAt: "${changedAt}") { id } }`;
  await expect(shop.admin(revert)).rejects.toThrow('changed the entry');
});

test('deleting the last method and the tax settings brings back the defaults', async () => {
  await shop.admin(DELETE, { section: 'shipping', id: 'post' });
  await shop.admin(DELETE, { section: 'taxes', id: 'settings' });
  const order = await (await Shopper.guest(shop)).buy({ lamp: 1 });
  expect([order.shipMethod, order.totalAmount[0].amount]).toEqual(['Standard', 100]);
  await put('taxes', 'settings', { included: true });
  expect(parse(fileText('taxes.yaml'))).toEqual({ taxes: { included: true } });
});
