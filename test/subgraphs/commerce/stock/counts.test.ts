import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { eventually, openShop, product } from '../../../support/shop.js';
import { manage, Shopper, stocked, stockLevel, unitsShown } from '../../../support/shopper.js';

let shop;
let guest;
beforeAll(async () => {
  shop = await openShop({ feed: [product('pen', { title: 'Pen', price: 1 })] });
  guest = await Shopper.guest(shop);
});
afterAll(() => shop.close());

const count = (id, value) => ({
  op: 'add',
  path: `/products/${id}/variants/${id}-1/attributes/inventory`,
  value,
});
const drop = (id) => ({ op: 'remove', path: `/products/${id}` });

async function expectLevel(id, onHand, held, free) {
  expect(await stockLevel(shop, id)).toEqual({ onHand, held, free });
  await eventually(async () => expect(await unitsShown(shop, id)).toBe(free));
}

async function sell(id, inventory, quantity) {
  await shop.import([stocked(id, 10, inventory)]);
  await eventually(async () => expect(await unitsShown(shop, id)).toBe(inventory));
  return (await guest.buy({ [id]: quantity })).id;
}

const byHand = async (field, item, args) =>
  (
    await shop.admin(`mutation($item: StockItemInput!) { ${field}(item: $item, ${args}) { free } }`, { item })
  )[field];

test('an operation aimed at inventory is a fresh count, and a product that repeats its figure is not', async () => {
  const order = await sell('vase', 5, 5);
  await expectLevel('vase', 5, 5, 0);
  await manage(shop, 'shipOrder', order);
  await manage(shop, 'shipOrder', order);
  await shop.import([stocked('vase', 11, 5)]);
  await expectLevel('vase', 0, 0, 0);

  await shop.import([count('vase', 5)]);
  await expectLevel('vase', 5, 0, 5);
  await guest.buy({ vase: 1 });
  await shop.import([stocked('vase', 12, 5)]);
  await expectLevel('vase', 5, 1, 4);
});

test('a product that drops out of the feed and returns keeps its holds', async () => {
  const before = await sell('rug', 5, 2);
  await shop.import([drop('rug')]);
  await shop.import([stocked('rug', 10, 5)]);
  await expectLevel('rug', 5, 2, 3);

  const after = await guest.buy({ rug: 1 });
  await shop.import([stocked('rug', 11, 5)]);
  await expectLevel('rug', 5, 3, 2);
  for (const id of [before, after.id]) await manage(shop, 'cancelOrder', id);
  await expectLevel('rug', 5, 0, 5);
});

test("shipping an order that the first release's replica placed leaves no negative hold", async () => {
  const order = await sell('stool', 5, 2);
  await shop.withStore(({ database }) =>
    database.write((db) =>
      db.updateTable('units_sold').set({ held: 0 }).where('product_id', '=', 'stool').execute(),
    ),
  );
  await manage(shop, 'shipOrder', order);
  await expectLevel('stool', 3, 0, 3);
});

test('a count by hand stands until the next fresh count, and takes in what is held', async () => {
  const item = { productId: 'jug', variantId: 'jug-1' };
  const order = await sell('jug', 5, 2);
  await shop.import([count('jug', 4)]);
  await expectLevel('jug', 6, 2, 4);

  expect(await byHand('setStock', item, 'onHand: 1, expectedOnHand: 6')).toEqual({ free: 0 });
  await expectLevel('jug', 1, 2, 0);
  await byHand('adjustStock', item, 'by: 9');
  await shop.import([stocked('jug', 11, 4)]);
  await manage(shop, 'cancelOrder', order);
  await expectLevel('jug', 10, 0, 10);

  await expect(byHand('setStock', item, 'onHand: 3, expectedOnHand: 6')).rejects.toThrow('now 10 units');
  await expect(byHand('adjustStock', item, 'by: -11')).rejects.toThrow('would leave -1 units');
  await expect(byHand('adjustStock', { ...item, variantId: 'x' }, 'by: 1')).rejects.toThrow('no variant');
  await expect(byHand('adjustStock', { productId: 'pen' }, 'by: 1')).rejects.toThrow('no inventory value');
  await shop.import([count('jug', 4)]);
  await expectLevel('jug', 4, 0, 4);
});

describe('when figures are on hand', () => {
  test('open orders are taken off each count, and shipping or cancelling them adds up', async () => {
    const shipped = await sell('lamp', 5, 2);
    const cancelled = await guest.buy({ lamp: 1 });
    await shop.import([count('lamp', 10)]);
    shop.configure({ stock: { inventoryIs: 'onHand' } });
    await eventually(() => expectLevel('lamp', 10, 3, 7));

    await manage(shop, 'shipOrder', shipped);
    await expectLevel('lamp', 8, 1, 7);
    await shop.import([drop('lamp')]);
    await shop.import([stocked('lamp', 10, 8)]);
    await expectLevel('lamp', 8, 1, 7);
    await manage(shop, 'cancelOrder', cancelled.id);
    await expectLevel('lamp', 8, 0, 8);
  });
});
