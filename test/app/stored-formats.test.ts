// What the first release stored, as a SQLite file and as a backup. Every later one must open both, so these
// fixtures are never rewritten: a change of format comes with a migration, and with one more fixture.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { PASSWORD } from '../support/customers.js';
import { newShop, Shop } from '../support/shop.js';
import { amountOf, contentsOf, manage, Shopper, stocked, stockLevel } from '../support/shopper.js';

const fixture = (name) => resolve('test/app/fixtures', name);

async function expectWholeStore(shop) {
  await shop.serve();
  const read = await shop.query(`{
    all: findItemsByKeyword(text: "", sortFields: "displayName") { items { displayName salePriceRange article { title } } }
    ruled: findItemsByKeyword(text: "") { items { displayName } }
    lamp: findItemById(id: "lamp") { categories { id } variants { itemId { code } availability { availableQuantity } } }
    eu: findItemById(id: "lamp", queryHint: { viewId: "eu" }) { priceRange }
  }`);
  expect(read).toEqual({
    all: {
      items: [
        { displayName: 'Crème lamp', salePriceRange: [40, 55.5], article: { title: 'Caring for a lamp' } },
        { displayName: 'Rug', salePriceRange: [99.99, 99.99], article: null },
      ],
    },
    ruled: { items: [{ displayName: 'Rug' }, { displayName: 'Crème lamp' }] },
    lamp: {
      categories: [{ id: 'home' }],
      variants: [
        { itemId: { code: 'small' }, availability: { availableQuantity: 3 } },
        { itemId: { code: 'large' }, availability: { availableQuantity: null } },
      ],
    },
    eu: { priceRange: [38, 55.5] },
  });
  expect(await shop.admin('{ configEntries(section: "rules") { id } }')).toEqual({
    configEntries: [{ id: 'rug-first' }],
  });

  expect(await stockLevel(shop, 'lamp')).toEqual({ onHand: 5, held: 2, free: 3 });

  const ada = new Shopper(shop, await shop.signIn({ username: 'ada@example.com', password: PASSWORD }));
  const cart = await ada.cart();
  expect([contentsOf(cart), amountOf(cart.totalPurchasePrice)]).toEqual([[['rug', 3]], 299.97]);
  const { orders } = await ada.orders();
  expect(orders).toMatchObject([
    {
      paymentState: 'PAID',
      totalAmount: [{ amount: 80, currency: 'USD' }],
      shippingAddress: { city: 'Albany' },
      orderItems: [{ quantity: 2 }],
    },
  ]);
  expect(await ada.pay(orders[0], { idempotencyKey: 'first' })).toMatchObject({
    amount: 80,
    state: 'SETTLED',
  });
}

test("the first release's SQLite store opens whole", async () => {
  const shop = new Shop({ postgres: false });
  onTestFinished(() => shop.close());
  shop.file('data/storegraph.db', gunzipSync(readFileSync(fixture('first-store.db.gz'))));
  await expectWholeStore(shop);
});

test("the first release's backup restores whole", async () => {
  const shop = newShop();
  expect(await runCli(shop, ['restore', fixture('first-store.backup')])).toMatchObject({ status: 0 });
  await expectWholeStore(shop);
});

// Of ten rugs, order 1001 has shipped one, 1002 was cancelled, "gift" holds two and 1004 holds three.
// Order 1005 holds one of five lamps, of which a later feed has counted seven. All but 1005 used the code TEN.
test("the first release's orders keep their holds, numbers and uses of a code", async () => {
  const shop = newShop();
  shop.configure({ discounts: { TEN: { percent: 10, maxUsesPerCustomer: 3 } } });
  expect(await runCli(shop, ['restore', fixture('first-orders.backup')])).toMatchObject({ status: 0 });
  await shop.serve();
  const levels = async () => [await stockLevel(shop, 'rug'), await stockLevel(shop, 'lamp')];
  expect(await levels()).toEqual([
    { onHand: 9, held: 5, free: 4 },
    { onHand: 8, held: 1, free: 7 },
  ]);
  const { order } = await shop.admin(
    '{ order(id: "gift") { id taxes { rate } lines { sku taxRate options { name } } } }',
  );
  expect(order).toMatchObject({ taxes: null, lines: [{ sku: 'rug-1', taxRate: null, options: [] }] });

  const guest = await Shopper.guest(shop);
  await guest.changeCart('createCart', { customerEmail: 'ada@example.com' });
  await guest.add('lamp');
  expect((await guest.applyCodes('TEN')).code).toBe('DISCOUNT_INVALID');
  await manage(shop, 'cancelOrder', order.id);
  expect((await guest.applyCodes('TEN')).code).toBe('OK');
  expect((await guest.buy({})).orderNumber).toBe('1006');

  await shop.import([{ op: 'remove', path: '/products/rug' }]);
  await shop.import([stocked('rug', 80, 10)]);
  expect(await levels()).toEqual([
    { onHand: 9, held: 3, free: 6 },
    { onHand: 8, held: 2, free: 6 },
  ]);
});
