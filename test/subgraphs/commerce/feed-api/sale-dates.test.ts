import { expect, test, vi } from 'vitest';
import { applySaleDates } from '../../../../shared/feeds/import/apply-sale-dates.js';
import { add, openCatalogs } from '../../../support/feeds.js';
import { eventually, startShop } from '../../../support/shop.js';
import { amountOf, Shopper } from '../../../support/shopper.js';

const MINUTE = 60_000;

function saleFile(start, end) {
  const dates = [start, end].map((minutes) => new Date(Date.now() + minutes * MINUTE).toISOString());
  return `id,title,price,sale_price,sale_price_effective_date\njug,Jug,40,30,${dates.join('/')}\n`;
}

/** The clock keeps running, so that leases and polls work. */
function movableClock() {
  const now = Date.now;
  let ahead = 0;
  vi.spyOn(Date, 'now').mockImplementation(() => now() + ahead);
  return (minutes) => {
    ahead = minutes * MINUTE;
  };
}

const SHOWN = `{
  all: findItemsByKeyword(text: "jug", offset: 0, limit: 1) { items { salePriceRange customAttrs { name } } }
  cheap: findItemsByKeyword(text: "jug", offset: 0, limit: 1,
    queryHint: { facetFieldFilters: [{ id: "purchasePrice", values: ["[* TO 35]"] }] }) { total }
}`;

test('a sale starts and ends by the clock in a running shop, and its dates stay private', async () => {
  const moveTo = movableClock();
  const shop = await startShop();
  await (await openCatalogs(undefined, shop)).send(saleFile(10, 20));
  await eventually(async () => expect((await shop.query(SHOWN)).all.items).toHaveLength(1));
  const shopper = await Shopper.guest(shop);
  await shopper.add('jug');
  async function shows(price, total) {
    const all = { items: [{ salePriceRange: [price, price], customAttrs: [] }] };
    await eventually(async () => expect(await shop.query(SHOWN)).toEqual({ all, cheap: { total } }));
    expect(amountOf((await shopper.cart()).totalPurchasePrice)).toBe(price);
  }
  await shows(40, 0);
  moveTo(11);
  await shows(30, 1);
  moveTo(21);
  await shows(40, 0);
});

test('dates that passed while nothing ran are applied once, and a price set by hand replaces them', async () => {
  const moveTo = movableClock();
  const { send, store, records } = await openCatalogs();
  await send(saleFile(-30, 60));
  await send(saleFile(30, 60), { catalog: 'other' });
  await send([add('/products/jug/attributes/sale_price', 35)], { catalog: 'other' });
  expect((await records()).jug.attributes.sale_price).toBe(30);

  moveTo(61);
  await applySaleDates(store);
  expect((await records()).jug.attributes).toEqual({ title: 'Jug', price: 40 });
  expect((await records('other')).jug.attributes).toEqual({ title: 'Jug', price: 40, sale_price: 35 });
  const due = store.database.read.selectFrom('catalog_records').select('id').where('due_at', 'is not', null);
  expect(await due.execute()).toEqual([]);
});
