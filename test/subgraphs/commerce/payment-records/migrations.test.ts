import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { expect, test } from 'vitest';
import { manifest } from '../../../../app/manifest.js';
import { withEngine } from '../../../../app/store.js';
import { readBackup } from '../../../../shared/database/backup/read-backup.js';
import { restoreBackup } from '../../../../shared/database/backup/restore-backup.js';
import { changeLogMigrations } from '../../../../shared/database/change-log.js';
import { PASSWORD } from '../../../support/customers.js';
import { booksOf, refund, usd } from '../../../support/payments.js';
import { eventually, newShop } from '../../../support/shop.js';
import { Shopper } from '../../../support/shopper.js';

/** Each is an order's status and payment state, and its payment's state. */
const CASES = {
  paid: ['PLACED', 'PAID', 'SETTLED'],
  refunded: ['SHIPPED', 'REFUNDED', 'REFUNDED'],
  paidTooLate: ['EXPIRED', 'PAID', 'SETTLED'],
  openThoughCancelled: ['CANCELLED', 'PENDING', 'PENDING'],
  interrupted: ['PLACED', 'PENDING', 'PENDING'],
};

const PROVIDER = `export default {
  start: async () => ({ state: 'SETTLED' }),
  refund() {},
  partialRefunds: true,
  lookUp: async () => ({ state: 'SETTLED', reference: 'found' }),
  cancel() {},
};`;

/** Restores the first release's tables, and copies its one order of 80.00, with its payment, into each case. */
async function fillAsReleased(engine) {
  const backup = await readBackup(createReadStream('test/app/fixtures/first-store.backup'));
  const known = { ...changeLogMigrations, ...manifest.migrations };
  await restoreBackup(engine, backup, {
    migrations: Object.fromEntries(backup.header.migrations.map((name) => [name, known[name]])),
  });
  return engine.maintain(async (db) => {
    const payment = await db
      .selectFrom('payments')
      .selectAll()
      .where('order_id', 'is not', null)
      .executeTakeFirstOrThrow();
    const order = await db
      .selectFrom('orders')
      .selectAll()
      .where('id', '=', payment.order_id)
      .executeTakeFirstOrThrow();
    const orders = {};
    let position = 100;
    for (const [name, [status, paymentState, state]] of Object.entries(CASES)) {
      const own = { id: randomUUID(), number: name, position: ++position, status };
      const content = JSON.stringify({ ...JSON.parse(order.content), ...own, cartId: name, paymentState });
      await db
        .insertInto('orders')
        .values({ ...order, ...own, cart_id: name, payment_state: paymentState, content })
        .execute();
      const progress = {
        state,
        started: Number(state !== 'PENDING'),
        redirect_url: 'https://pay.example/page',
      };
      await db
        .insertInto('payments')
        .values({
          ...payment,
          ...progress,
          id: randomUUID(),
          position,
          order_id: own.id,
          provider: 'card',
          idempotency_key: name,
        })
        .execute();
      orders[name] = own;
    }
    return orders;
  });
}

test("the first release's payments open whole, and follow today's rules", async () => {
  const shop = newShop();
  const orders = await withEngine(shop, fillAsReleased);
  shop.file('config/card.mjs', PROVIDER);
  shop.configure({ payments: { providers: { card: { module: './card.mjs' } } } });
  await shop.serve();

  expect(await booksOf(shop, orders.refunded)).toMatchObject({
    refunded: usd(8000),
    payments: [
      {
        state: 'REFUNDED',
        refunded: usd(8000),
        refundable: usd(0),
        refunds: [{ state: 'SUCCEEDED', amount: usd(8000) }],
      },
    ],
  });
  expect((await booksOf(shop, orders.paidTooLate)).payments).toMatchObject([{ attention: ['ORDER_ENDED'] }]);
  const [paid] = (await booksOf(shop, orders.paid)).payments;
  expect(await refund(shop, paid, 30, 'k')).toMatchObject({
    state: 'SETTLED',
    refundable: usd(5000),
    attention: [],
  });

  const ada = new Shopper(shop, await shop.signIn({ username: 'ada@example.com', password: PASSWORD }));
  const retry = { moneyAmount: 80, idempotencyKey: 'openThoughCancelled' };
  expect(await ada.pay(orders.openThoughCancelled, retry)).toMatchObject({
    state: 'FAILED',
    redirectUrl: null,
  });
  expect((await booksOf(shop, orders.openThoughCancelled)).paymentState).toBe('FAILED');
  await eventually(async () =>
    expect(await booksOf(shop, orders.interrupted)).toMatchObject({
      paymentState: 'PAID',
      payments: [{ reference: 'found' }],
    }),
  );
});
