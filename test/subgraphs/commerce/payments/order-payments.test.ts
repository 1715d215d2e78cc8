import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { serveCli } from '../../../support/cli.js';
import { Client } from '../../../support/client.js';
import { eventually, newShop, openShop, product } from '../../../support/shop.js';
import { ADDRESS, manage, Shopper, stocked, unitsShown } from '../../../support/shopper.js';

const mug = product('mug', { title: 'Mug', price: 19.99 });

/** Pays an order in full with nothing but the public context, as a gift card extension would. */
const vouchers = {
  typeDefs:
    'type Query { statusOf(orderId: String!): String } type Mutation { redeem(orderId: String!): String void(id: String!): String }',
  resolvers: {
    Query: {
      statusOf: async (_, { orderId }, { connector, requireAccess }) =>
        (await connector.payments.findOrder(orderId, await requireAccess()))?.status,
    },
    Mutation: {
      async redeem(_, { orderId }, { connector: { payments }, requireAccess }) {
        const access = await requireAccess();
        const { total } = await payments.findOrder(orderId, access);
        const { id } = await payments.create({ amount: total, orderId, provider: 'manual' }, access);
        return (await payments.advance(id, 'SETTLED', access)).state;
      },
      void: async (_, { id }, { connector, requireAccess }) =>
        (await connector.payments.advance(id, 'FAILED', await requireAccess())).state,
    },
  },
};

let shop;
beforeAll(async () => {
  const tea = product('tea', { title: 'Tea', price: 1000, currency: 'JPY' });
  shop = await openShop({
    topology: 'over HTTP',
    feed: [mug, tea, stocked('rug', 80, 2)],
    extensions: { vouchers },
  });
});
afterAll(() => shop.close());

async function ordered(items = { mug: 1 }, details = {}) {
  const guest = await Shopper.guest(shop);
  return { guest, order: await guest.buy(items, details) };
}

describe('paying for an order', () => {
  test('after a failed payment, a good one pays the same order, whose state follows each step', async () => {
    const { guest, order } = await ordered({ rug: 1 });
    const states = [];
    const note = async () => states.push((await guest.order(order.id)).paymentState);

    const first = await guest.pay(order);
    expect(first).toMatchObject({ state: 'PENDING', provider: 'manual', orderId: order.id });
    await note();
    await shop.admin(`mutation { failPayment(id: "${first.id}", message: "No transfer came.") { id } }`);
    await note();
    const second = await guest.pay(order);
    for (const step of ['settlePayment', 'settlePayment', 'refundPayment']) {
      await manage(shop, step, second.id);
      await note();
    }

    expect(states).toEqual(['PENDING', 'FAILED', 'PAID', 'PAID', 'REFUNDED']);
    expect(await guest.payments()).toMatchObject([
      { state: 'FAILED', message: 'No transfer came.' },
      { state: 'REFUNDED' },
    ]);
    expect((await guest.orders()).total).toBe(1);
    await eventually(async () => expect(await unitsShown(shop, 'rug')).toBe(1));
  });

  test("the amount and currency must be the order's, which is also the default currency", async () => {
    const { guest, order } = await ordered({ tea: 1 });
    await expect(guest.pay(order, { moneyAmount: 999 })).rejects.toThrow('comes to 1000 JPY, not 999 JPY');
    await expect(guest.pay(order, { moneyAmount: 10, currency: 'USD' })).rejects.toThrow('not 10 USD');
    expect(await guest.payments()).toEqual([]);
    expect(await guest.pay(order)).toMatchObject({ amount: 1000, currency: 'JPY' });
  });

  test('an order is paid once, whatever the keys', async () => {
    const { guest, order } = await ordered();
    const attempts = await Promise.allSettled(
      ['a', 'b', undefined, undefined].map((idempotencyKey) => guest.pay(order, { idempotencyKey })),
    );
    const [payment, ...others] = await guest.payments();
    expect([attempts.filter(({ status }) => status === 'fulfilled').length, others]).toEqual([1, []]);

    await manage(shop, 'settlePayment', payment.id);
    await expect(guest.pay(order)).rejects.toThrow('has been paid already');
  });

  test('a key stays with its order, and still gives its payment once that is settled', async () => {
    const { guest, order } = await ordered();
    const key = { idempotencyKey: 'k' };
    const { id } = await guest.pay(order, key);
    await manage(shop, 'settlePayment', id);
    expect(await guest.pay(order, key)).toMatchObject({ id, state: 'SETTLED' });
    await expect(guest.pay(await guest.buy({ mug: 1 }), key)).rejects.toThrow('used for another order');
  });

  test("a draft, a cancelled order and someone else's cannot be paid", async () => {
    const { guest, order } = await ordered();
    await expect((await Shopper.guest(shop)).pay(order)).rejects.toThrow('NOT_FOUND');
    await expect(guest.pay(await guest.draft({ mug: 1 }))).rejects.toThrow('Place the order before');
    await manage(shop, 'cancelOrder', order.id);
    await expect(guest.pay(order)).rejects.toThrow('is cancelled');
  });

  test('the test provider exists in the demo alone', async () => {
    const { guest, order } = await ordered();
    await expect(guest.pay(order, { provider: 'test', token: 'approve' })).rejects.toThrow('Known: manual.');
    expect((await guest.pay(order, { token: 'approve' })).state).toBe('PENDING');
  });

  test("an extension can read an order and advance its shopper's payments, and nobody else's", async () => {
    const { guest, order } = await ordered();
    expect(await guest.ask(`mutation { redeem(orderId: "${order.id}") }`)).toBe('SETTLED');
    expect((await guest.order(order.id)).paymentState).toBe('PAID');

    const { id } = await guest.pay({}, { moneyAmount: 1 });
    const stranger = await Shopper.guest(shop);
    await expect(stranger.ask(`mutation { void(id: "${id}") }`)).rejects.toThrow('NOT_FOUND');
    const status = `{ statusOf(orderId: "${order.id}") }`;
    expect([await guest.ask(status), await stranger.ask(status)]).toEqual(['PLACED', null]);
  });
});

describe('the admin API', () => {
  test.each([
    [[], 'refundPayment', 'PENDING, and cannot become REFUNDED'],
    [['failPayment'], 'refundPayment', 'FAILED, and cannot become REFUNDED'],
    [['settlePayment'], 'failPayment', 'SETTLED, and cannot become FAILED'],
    [['settlePayment', 'refundPayment'], 'settlePayment', 'REFUNDED, and cannot become SETTLED'],
  ])('after %j refuses %s', async (steps, last, cause) => {
    const { id } = await (await Shopper.guest(shop)).pay({}, { moneyAmount: 5 });
    for (const step of steps) await manage(shop, step, id);
    await expect(manage(shop, last, id)).rejects.toThrow(cause);
  });

  test('ships an order once, shows who did what, and then refuses to cancel it', async () => {
    const { guest, order } = await ordered({ mug: 2 });
    await manage(shop, 'settlePayment', (await guest.pay(order)).id);
    for (const code of ['typo', 'TR-1']) {
      await shop.admin(`mutation { shipOrder(id: "${order.id}", trackingNumber: "${code}") { id } }`);
    }
    expect(await guest.order(order.id)).toMatchObject({ shipmentState: 'SHIPPED', trackingNumber: 'TR-1' });
    await expect(manage(shop, 'cancelOrder', order.id)).rejects.toThrow(
      'SHIPPED, and cannot become CANCELLED',
    );

    const { me, order: detail } = await shop.admin(`{ me { name } order(id: "${order.orderNumber}") {
      total { amount minorUnits } lines { name quantity } history { event by } payments { state order { id } } } }`);
    expect(detail).toEqual({
      total: { amount: 39.98, minorUnits: 3998 },
      lines: [{ name: 'Mug', quantity: 2 }],
      payments: [{ state: 'SETTLED', order: { id: order.id } }],
      history: [
        { event: 'order.placed', by: null },
        { event: 'payment.created', by: null },
        ...['payment.settled', 'order.paid', 'order.shipped', 'order.updated'].map((event) => ({
          event,
          by: me.name,
        })),
      ],
    });
  });

  test('lists orders and payments by filter and page, newest first and without drafts', async () => {
    const guest = await Shopper.guest(shop);
    const details = { shipmentAddress: { address: { ...ADDRESS, lastName: 'Øster_%' } } };
    const [first, second] = [await guest.buy({ mug: 1 }, details), await guest.buy({ mug: 1 }, details)];
    const draft = await guest.draft({ mug: 1 }, details);
    const payment = await guest.pay(first);
    const list = async (kind, filter, offset = 0) => {
      const type = kind === 'orders' ? 'OrderFilter' : 'PaymentFilter';
      const query = `query($filter: ${type}) { page: ${kind}(filter: $filter, offset: ${offset}) { total rows: ${kind} { id } } }`;
      const { page } = await shop.admin(query, { filter });
      return [page.total, ...page.rows.map(({ id }) => id)];
    };

    expect(await list('orders', { text: 'øSTER ada' })).toEqual([2, second.id, first.id]);
    expect(await list('orders', { text: '%', status: ['PLACED'], from: '2001-01-01' }, 1)).toEqual([
      2,
      first.id,
    ]);
    expect(await list('orders', { text: '_%', paymentState: ['PENDING'] })).toEqual([1, first.id]);
    expect(await list('orders', { before: '2001-01-01T00:00:00Z' })).toEqual([0]);
    expect(await list('payments', { orderId: first.id, state: ['PENDING'] })).toEqual([1, payment.id]);
    expect(await list('payments', { provider: 'other' })).toEqual([0]);
    await expect(list('orders', { from: 'Tuesday' })).rejects.toThrow('ISO 8601');
    await expect(manage(shop, 'shipOrder', draft.id)).rejects.toThrow('NOT_FOUND');
  });

  test('is closed to narrower keys', async () => {
    const { issueAdminKey } = await shop.admin(
      'mutation { issueAdminKey(name: "m", role: merchandiser) { secret } }',
    );
    await expect(shop.admin('{ orders { total } }', {}, issueAdminKey.secret)).rejects.toThrow('FORBIDDEN');
  });
});

test('the demo approves and declines as a labelled test, and neither stores nor logs card data', async () => {
  // SQLite, so that all that is stored lies in the data folder.
  const store = newShop({ postgres: null });
  await store.import([mug]);
  const server = await serveCli(store, ['--demo'], { LOG_LEVEL: 'debug' });
  const guest = await Shopper.guest(new Client(server.url));
  const paymentData = {
    accountIssuer: 'VISA',
    accountNumber: '4111111111111111',
    accountHolderName: 'Card Holder',
  };
  const draft = await guest.draft(
    { mug: 1 },
    { email: 'ada@example.com', paymentMethod: { paymentMethodId: 'card', paymentData } },
  );
  const malformed = { paymentMethod: { paymentData: { ...paymentData, accountIssuer: undefined } } };
  await expect(guest.setDetails(draft.id, malformed)).rejects.toThrow('accountIssuer');
  const { order } = await guest.place(draft.id);

  const label = { provider: 'test', message: expect.stringMatching(/^Test payment.*No money has moved/) };
  expect(await guest.pay(order, { token: 'decline' })).toMatchObject({ state: 'FAILED', ...label });
  expect(await guest.pay(order, { token: 'approve' })).toMatchObject({ state: 'SETTLED', ...label });
  expect((await guest.order(order.id)).paymentState).toBe('PAID');

  server.child.kill('SIGTERM');
  const { stdout, stderr } = await server.finished;
  const files = readdirSync(store.data, { recursive: true, withFileTypes: true }).filter((it) => it.isFile());
  const kept = [
    stdout,
    stderr,
    ...files.map((it) => readFileSync(join(it.parentPath, it.name), 'latin1')),
  ].join();
  expect(kept).toContain(order.id);
  expect(kept).not.toMatch(/4111111111111111|Card Holder/);
});
