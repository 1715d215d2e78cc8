import { expect, test } from 'vitest';
import { orderOf } from '../../../../subgraphs/commerce/orders/order-table.js';
import { product, startShop } from '../../../support/shop.js';
import { Shopper } from '../../../support/shopper.js';

test('an order keeps its totals under the stored key `bill`', async () => {
  const shop = await startShop({ feed: [product('pen', { title: 'Pen', price: 1.5 })] });
  await (await Shopper.guest(shop)).buy({ pen: 2 });
  const row = await shop.withStore(({ database }) =>
    database.read.selectFrom('orders').selectAll().executeTakeFirstOrThrow(),
  );

  const stored = JSON.parse(row.content);
  expect([stored.bill.total, stored.totals]).toEqual([300, undefined]);
  expect(orderOf(row).totals).toEqual(stored.bill);
});
