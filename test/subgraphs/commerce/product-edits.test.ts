import { afterAll, beforeAll, expect, test } from 'vitest';
import { keyFor } from '../../support/console.js';
import { eventually, openShop, product } from '../../support/shop.js';

const ID = 'a/b~c';
const COAT = product(
  'a~1b~0c',
  { title: 'Coat', price: 90 },
  {
    variants: { s: { attributes: { inventory: 5 } }, m: { attributes: {} } },
    views: { de: { attributes: {} } },
  },
);

let shop;
beforeAll(async () => {
  shop = await openShop({ feed: [COAT], config: { feeds: { rename: { sale_price: 'clearance' } } } });
});
afterAll(() => shop.close());

const EDIT = `mutation($item: StockItemInput!, $set: ProductFieldsInput!, $expected: ProductFieldsInput) {
  editProduct(item: $item, set: $set, expected: $expected)
}`;
const edit = (level, set, expected, key) =>
  shop.admin(EDIT, { item: { productId: ID, ...level }, set, expected }, key);

async function prices(viewId) {
  const query = `query($id: String!, $viewId: String) { findItemById(id: $id, queryHint: { viewId: $viewId }) {
    variants { itemId { code } purchasePrice { moneyAmounts { amount } } }
  } }`;
  const { variants } = (await shop.query(query, { id: ID, viewId })).findItemById;
  return Object.fromEntries(variants.map((it) => [it.itemId.code, it.purchasePrice.moneyAmounts[0].amount]));
}

async function history() {
  const query =
    'query($id: String!) { productEdits(productId: $id) { field before after changedBy stands } }';
  return (await shop.admin(query, { id: ID })).productEdits.map(Object.values);
}

test('edits reach shoppers at once, are recorded, and a full feed replaces all but the count', async () => {
  const key = await keyFor(shop, 'merchandiser', 'Mo');
  await edit({}, { price: 80 }, { price: 90 }, key);
  await edit({ variantId: 's', view: 'de' }, { salePrice: 60 }, { salePrice: null }, key);
  await edit({ variantId: 'm' }, { available: false }, null, key);
  expect([await prices(), await prices('de')]).toEqual([{ s: 80 }, { s: 60 }]);
  const count =
    'mutation($id: String!) { setStock(item: { productId: $id, variantId: "s" }, onHand: 9) { free } }';
  await shop.admin(count, { id: ID }, await keyFor(shop, 'feed', 'Flo'));
  expect(await history()).toEqual([
    ['onHand', 5, 9, 'Flo', null],
    ['availability', null, false, 'Mo', true],
    ['sale_price', null, 60, 'Mo', true],
    ['price', 90, 80, 'Mo', true],
  ]);

  await shop.import([COAT], { full: true });
  await eventually(async () => expect(await prices('de')).toEqual({ s: 90, m: 90 }));
  expect((await history()).map((it) => it.at(-1))).toEqual([null, false, false, false]);
  expect((await shop.admin(`{ stock(productId: "${ID}") { onHand } }`)).stock).toEqual([{ onHand: 9 }]);
});

test('of two edits from the same price, one is refused', async () => {
  const outcomes = await Promise.allSettled([70, 75].map((price) => edit({}, { price }, { price: 90 })));
  expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  expect((await prices()).s).toBe(outcomes[0].status === 'fulfilled' ? 70 : 75);
});

test.each([
  [{}, { price: -1 }, 'cannot be negative'],
  [{ variantId: 'xl' }, { price: 1 }, 'There is no variant'],
  [{ view: 'fr' }, { price: 1 }, 'There is no view'],
  [{ productId: 'gone' }, { price: 1 }, 'There is no product'],
])('%j with %j is refused', async (level, set, message) => {
  await expect(edit(level, set)).rejects.toThrow(message);
});
