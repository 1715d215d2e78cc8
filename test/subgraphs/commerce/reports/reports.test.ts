import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { manifest } from '../../../../app/manifest.js';
import { withEngine } from '../../../../app/store.js';
import { readBackup } from '../../../../shared/database/backup/read-backup.js';
import { restoreBackup } from '../../../../shared/database/backup/restore-backup.js';
import { changeLogMigrations } from '../../../../shared/database/change-log.js';
import { completeOrderColumns } from '../../../../subgraphs/commerce/connectors/local/clean-up.js';
import { StaffOrder } from '../../../support/orders.js';
import { newShop, openShop, product } from '../../../support/shop.js';
import { ADDRESS } from '../../../support/shopper.js';

async function exported(shop, from = '2000-01-01', before = '2100-01-01') {
  const query =
    'query($from: String!, $before: String!, $after: String) { exportOrders(from: $from, before: $before, after: $after) { csv next } }';
  let text = '';
  for (let after; after !== null; ) {
    const { csv, next } = (await shop.admin(query, { from, before, after })).exportOrders;
    [text, after] = [text + csv, next];
  }
  return parse(text, { columns: true, bom: true });
}

let shop;
let order;
beforeAll(async () => {
  shop = await openShop({
    feed: [
      product('book', { title: 'Book', price: 100, tax_class: 'books', inventory: 8 }),
      product('lamp', { title: 'Lamp', price: 50, inventory: 50 }),
      product('vase', { title: 'Vase', price: 9, inventory: 0 }),
    ],
    config: {
      shipping: { post: { name: 'Post', price: 10 } },
      taxes: { rates: [{ percent: 20 }, { taxClass: 'books', percent: 7 }] },
    },
  });
  const address = { ...ADDRESS, firstName: '=1+1', company: 'A, "B";@SUM(1)' };
  order = await StaffOrder.place(shop, { book: 3, lamp: 1 }, { shipmentAddress: { address } });
  await order.step('shipOrder');
  await order.refund({ lines: { book: 1 }, reason: '-cracked' });
  await order.refund({ amount: 28.6 });
  await (await StaffOrder.place(shop, { lamp: 1 }, { paid: false })).step('cancelOrder');
});
afterAll(() => shop.close());

test('sales count standing orders on their day, and their refunds', async () => {
  const from = new Date(Date.now() - 36 * 3_600_000).toISOString();
  expect(
    (
      await shop.admin(
        `{ sales(from: "${from}", days: 3) { currency total { amount } refunded { amount } days { orders } } }`,
      )
    ).sales,
  ).toEqual([
    {
      currency: 'USD',
      total: { amount: 393 },
      refunded: { amount: 135.6 },
      days: [{ orders: 0 }, { orders: 1 }, { orders: 0 }],
    },
  ]);
});

test('an order that a replica of the first release saves during an upgrade is soon counted and found', async () => {
  const figures = () =>
    shop.admin(
      `{ sales(from: "${new Date(Date.now() - 3_600_000).toISOString()}") { orders } orders(filter: { customer: "${order.email}" }) { total } }`,
    );
  await shop.withStore(async (store) => {
    await store.database.write((db) =>
      db.updateTable('orders').set({ currency: null, email_key: null }).execute(),
    );
    await expect(figures()).resolves.toBeDefined();
    await completeOrderColumns(store);
  });
  expect(await figures()).toEqual({ sales: [{ orders: 1 }], orders: { total: 1 } });
});

test('stock is low by the feed or by sales, and no longer once it is counted up', async () => {
  const low = async () => (await shop.admin('{ lowStock { items { name free } } }')).lowStock.items;
  expect(await low()).toEqual([
    { name: 'Vase', free: 0 },
    { name: 'Book', free: 5 },
  ]);
  await shop.admin('mutation { setStock(item: { productId: "vase" }, onHand: 20) { free } }');
  await shop.import([{ op: 'add', path: '/products/lamp/attributes/inventory', value: 2 }]);
  expect(await low()).toEqual([
    { name: 'Lamp', free: 2 },
    { name: 'Book', free: 5 },
  ]);
});

test("the export has tax by rate, keeps a shopper's text as text, and nets to nothing once all is refunded", async () => {
  await order.refund({ amount: 257.4 });
  const rows = await exported(shop);
  expect(
    rows.map(({ type, tax_rate, net, tax, gross, shipping }) =>
      [type, tax_rate, net, tax, gross, shipping].join(' ').trim(),
    ),
  ).toEqual([
    'order 7 300.00 21.00 321.00 10.00',
    'order 20 60.00 12.00 72.00',
    'refund 7 -100.00 -7.00 -107.00',
    'refund 7 -20.00 -1.40 -21.40',
    'refund 20 -6.00 -1.20 -7.20',
    'refund 7 -180.00 -12.60 -192.60',
    'refund 20 -54.00 -10.80 -64.80',
  ]);
  expect(rows[2]).toMatchObject({ name: "'=1+1 Byron", company: `A, "B";'@SUM(1)`, reason: "'-cracked" });
  expect(await exported(shop, '2000-01-01', '2001-01-01')).toEqual([]);
});

test('more than a page of released orders are found by address, summed and exported, and a shipped one has its parcel', async () => {
  const released = newShop();
  await withEngine(released, async (engine) => {
    const backup = await readBackup(createReadStream('test/app/fixtures/first-store.backup'));
    const known = { ...changeLogMigrations, ...manifest.migrations };
    await restoreBackup(engine, backup, {
      migrations: Object.fromEntries(backup.header.migrations.map((name) => [name, known[name]])),
    });
    await engine.maintain(async (db) => {
      const row = await db
        .selectFrom('orders')
        .selectAll()
        .where('total', '=', 8000)
        .executeTakeFirstOrThrow();
      const copies = Array.from({ length: 520 }, (_, index) => {
        const own = { id: randomUUID(), number: `N${index}`, position: 100 + index, status: 'SHIPPED' };
        const content = {
          ...JSON.parse(row.content),
          ...own,
          createdAt: 1e12,
          email: 'Émile@example.com',
          trackingNumber: 'OLD1',
        };
        return {
          ...row,
          ...own,
          cart_id: own.id,
          shopper_id: own.id,
          created_at: 1e12,
          pay_by: null,
          content: JSON.stringify(content),
        };
      });
      await db.insertInto('orders').values(copies).execute();
    });
  });
  await released.serve();

  const { orders, sales } = await released.admin(`{
    orders(filter: { customer: "émile@example.com" }, limit: 1) { total orders { parcels { trackingNumber } lines { progress { toShip } } } }
    sales(from: "2001-09-01") { orders total { amount } }
  }`);
  expect(orders).toMatchObject({
    total: 520,
    orders: [{ parcels: [{ trackingNumber: 'OLD1' }], lines: [{ progress: { toShip: 0 } }] }],
  });
  expect(sales).toEqual([{ orders: 520, total: { amount: 41_600 } }]);
  const rows = await exported(released, '2001-01-01', '2002-01-01');
  expect([rows.length, new Set(rows.map((it) => it.order)).size, rows[0].gross]).toEqual([520, 520, '80.00']);
});
