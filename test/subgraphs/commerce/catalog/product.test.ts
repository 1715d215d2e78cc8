import { afterAll, beforeAll, expect, test } from 'vitest';
import { variants } from '../../../support/search.js';
import { openShop, product } from '../../../support/shop.js';
import { Shopper } from '../../../support/shopper.js';

const CURRENCIES = { lower: 'eur', listed: ['JPY'], padded: ' EUR', blank: ' ' };
const UNKNOWN_CURRENCIES = { spelled: 'Euro', numeric: 978, several: ['EUR', 'JPY'] };
const IN_STOCK = { flag: false, text: 'false', word: 'no', zero: 0, yes: 'yes' };

const mugs = (name, byId) =>
  Object.entries(byId).map(([id, value]) => product(id, { title: `Mug ${id}`, price: 1200, [name]: value }));
const unknown = mugs('currency', UNKNOWN_CURRENCIES);

let shop;
beforeAll(async () => {
  const tee = product(
    'tee',
    { title: 'Tee', price: 5 },
    { variants: variants({ red: { title: 'Red Tee' }, plain: {} }) },
  );
  const stocked = Object.entries(IN_STOCK).map(([id, in_stock]) =>
    product(id, { title: `Cup ${id}`, price: 5 }, { variants: variants({ [`${id}-1`]: { in_stock } }) }),
  );
  shop = await openShop({ feed: [...mugs('currency', CURRENCIES), ...unknown, ...stocked, tee] });
});
afterAll(() => shop.close());

const item = async (id, fields) =>
  (await shop.query(`{ findItemById(id: "${id}") { ${fields} } }`)).findItemById;
const add = async (id) => (await Shopper.guest(shop)).add(id);

test.each([
  ['lower', 'EUR'],
  ['listed', 'JPY'],
  ['padded', 'EUR'],
  ['blank', 'USD'],
])('the %s currency is %s on the item and in the cart', async (id, currency) => {
  const price = { moneyAmounts: [{ amount: 1200, currency }] };
  expect(await item(id, 'purchasePrice { moneyAmounts { amount currency } }')).toEqual({
    purchasePrice: price,
  });
  expect((await add(id)).cart.totalPurchasePrice).toEqual(price);
});

test.each(Object.entries(UNKNOWN_CURRENCIES))(
  'a product with a %s currency is neither shown nor sold, and an admin is told why',
  async (id, currency) => {
    expect([await item(id, 'displayName'), (await add(id)).code]).toEqual([null, 'ITEM_UNAVAILABLE']);
    const { explainProduct } = await shop.admin(
      `{ explainProduct(search: {}, productId: "${id}") { summary } }`,
    );
    expect(explainProduct.summary).toBe(`Its currency "${currency}" is not an ISO 4217 code.`);
  },
);

test('an import warns of each product in an unknown currency', async () => {
  const report = await shop.import(unknown);
  expect(report.warnings).toContainEqual(expect.objectContaining({ code: 'UNKNOWN_CURRENCY', count: 3 }));
});

test.each(Object.keys(IN_STOCK))(
  'the item, the filter and the cart agree on the in_stock of %s',
  async (id) => {
    const inStock = id === 'yes';
    const filter = `{ facetFieldFilters: [{ id: "in_stock", values: ["${inStock}"] }, { id: "pid", values: ["${id}"] }] }`;
    const found = await shop.query(`{ findItemsByKeyword(text: "", queryHint: ${filter}) { total } }`);
    expect(found.findItemsByKeyword.total).toBe(1);
    expect(await item(id, 'variants { availability { inStock } }')).toEqual({
      variants: [{ availability: { inStock } }],
    });
    expect((await add(id)).code).toBe(inStock ? 'OK' : 'OUT_OF_STOCK');
  },
);

test("a variant has its own name, or else its product's, in the catalog and in an order", async () => {
  const names = [{ displayName: 'Red Tee' }, { displayName: 'Tee' }];
  expect(await item('tee', 'variants { displayName }')).toEqual({ variants: names });
  const { orderItems } = await (await Shopper.guest(shop)).draft({ red: 1, plain: 1 });
  expect(orderItems.map((line) => line.item)).toMatchObject(names);
});
