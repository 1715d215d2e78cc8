import { createHmac } from 'node:crypto';
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packageFile } from '../../../../shared/package-files.js';
import { Client } from '../../../support/client.js';
import { newShop, product } from '../../../support/shop.js';
import { manage, Shopper } from '../../../support/shopper.js';
import { stubServer } from '../../../support/stub-server.js';

const SECRET = 'shared with the processor';
const PAGE = 'https://pay.example/charge-1';

const answer = (status) => (_, response) =>
  response.end(JSON.stringify({ id: 'charge-1', status, page: PAGE }));

/** A shop with the example provider, a processor for it, and a guest with an order to pay. */
async function shopWithProcessor({ settings = {}, ...options } = {}) {
  const [shop, processor] = [newShop(), await stubServer(answer('open'))];
  cpSync(packageFile('examples/payment-provider'), shop.config, { recursive: true });
  Object.assign(shop.env, { PROCESSOR_URL: processor.url, PROCESSOR_SECRET: SECRET });
  shop.configure({ payments: settings });
  await shop.import([product('mug', { title: 'Mug', price: 19.99 })]);
  const guest = await Shopper.guest(await shop.serve(options));

  async function callBack(update, secret = SECRET) {
    const body = JSON.stringify(update, null, 3);
    const headers = { 'x-signature': createHmac('sha256', secret).update(body).digest('hex') };
    return (await shop.request('POST', '/payments/callback/hosted', body, headers)).status;
  }
  return {
    shop,
    processor,
    guest,
    callBack,
    order: await guest.buy({ mug: 1 }, { email: 'ada@example.com' }),
  };
}

test('a payment is started once, settled by a verified callback alone, and refunded once', async () => {
  const { shop, processor, guest, order, callBack } = await shopWithProcessor({ topology: 'over HTTP' });
  const elsewhere = new Shopper(new Client(await shop.startServer({ only: 'extensions' })), guest.who);
  const payments = await Promise.all(
    Array.from({ length: 20 }, (_, index) =>
      (index % 2 ? guest : elsewhere).pay(order, { idempotencyKey: 'k' }),
    ),
  );
  const paymentId = payments[0].id;
  expect(payments).toMatchObject(Array(20).fill({ id: paymentId, state: 'PENDING', redirectUrl: PAGE }));
  expect(processor.requests.map(({ body }) => JSON.parse(body))).toEqual([
    { paymentId, minorUnits: 1999, currency: 'USD', orderNumber: order.orderNumber },
  ]);

  expect(await callBack({ paymentId, status: 'paid' }, 'another secret')).toBe(403);
  expect((await guest.order(order.id)).paymentState).toBe('PENDING');
  const statuses = [];
  for (const status of ['paid', 'paid', 'open', 'declined'])
    statuses.push(await callBack({ paymentId, status }));
  expect([statuses, (await guest.order(order.id)).paymentState]).toEqual([[200, 200, 200, 200], 'PAID']);

  processor.handle = (_, response) => response.writeHead(500).end();
  await expect(manage(shop, 'refundPayment', paymentId)).rejects.toThrow('UPSTREAM_FAILED');
  expect(await guest.payments()).toMatchObject([{ state: 'SETTLED', redirectUrl: null }]);

  Object.assign(processor, { handle: answer('returned'), requests: [] });
  await Promise.all([1, 2, 3].map(() => manage(shop, 'refundPayment', paymentId)));
  expect(processor.requests).toMatchObject([{ url: '/refunds', body: '{"charge":"charge-1"}' }]);
  expect((await guest.order(order.id)).paymentState).toBe('REFUNDED');

  const manual = await guest.pay({}, { moneyAmount: 1, provider: 'manual' });
  expect([await callBack({ paymentId: manual.id, status: 'paid' }), await callBack({ ping: 1 })]).toEqual([
    404, 200,
  ]);
  expect((await shop.request('POST', '/payments/callback/manual', {})).status).toBe(404);
});

test('when the outcome is unknown, paying again asks for the same payment, and a callback may overtake the answer', async () => {
  const { processor, guest, order, callBack } = await shopWithProcessor({ demo: true });
  await expect(guest.pay(order, { provider: 'test' })).rejects.toThrow('Known: hosted, manual.');
  for (const handle of [(_, response) => response.destroy(), answer('nonsense')]) {
    processor.handle = handle;
    await expect(guest.pay(order)).rejects.toThrow('UPSTREAM_FAILED');
  }
  processor.handle = async (request, response) => {
    await callBack({ paymentId: JSON.parse(request.body).paymentId, status: 'paid' });
    answer('open')(request, response);
  };

  const payment = await guest.pay(order, { idempotencyKey: 'last' });
  expect(await guest.payments()).toEqual([{ ...payment, state: 'SETTLED' }]);
  expect(processor.requests.map(({ headers }) => headers['idempotency-key'])).toEqual(
    Array(3).fill(payment.id),
  );
  expect(await guest.pay(order, { idempotencyKey: 'last' })).toEqual(payment);
});

test('a processor that hangs is given up on, and the payment stays pending', async () => {
  const { processor, guest, order } = await shopWithProcessor({ settings: { timeout: '50ms' } });
  processor.handle = () => undefined;
  await expect(guest.pay(order)).rejects.toThrow('UPSTREAM_TIMEOUT');
  expect(await guest.payments()).toMatchObject([{ state: 'PENDING' }]);
});

test('a module that is no provider stops the start, with file and line', async () => {
  const shop = newShop();
  shop.file('config/empty.mjs', 'export default {};');
  shop.configure({ payments: { providers: { acme: { module: './empty.mjs' } } } });
  await expect(shop.serve()).rejects.toThrow(/shop\.yaml:\d+.*Cannot load \.\/empty\.mjs.*start and refund/);
});
