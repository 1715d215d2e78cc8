import { randomBytes } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { eventually, newShop, startShop } from '../../../support/shop.js';
import { manage, Shopper, stocked } from '../../../support/shopper.js';
import { stubServer } from '../../../support/stub-server.js';

const secret = `whsec_${randomBytes(32).toString('base64')}`;
const feed = [stocked('rug', 80, 2)];

const answering = (status) => (_, response) => response.writeHead(status).end();
const eventsAt = ({ requests }) =>
  requests.map(({ body, headers }) => new Webhook(secret).verify(body, headers));

async function deliveries(shop) {
  const query = '{ deliveries { deliveries { id webhook subject attempts nextAttemptAt lastError } } }';
  return (await shop.admin(query)).deliveries.deliveries;
}

const allDelivered = (shop) => eventually(async () => expect(await deliveries(shop)).toEqual([]));

test('each event reaches the webhooks that want it once, signed, though two servers deliver', async () => {
  const [books, warehouse] = [await stubServer(answering(200)), await stubServer(answering(204))];
  const webhooks = {
    books: { url: books.url, secret },
    warehouse: { url: warehouse.url, secret, events: ['order.paid'] },
  };
  const shop = await startShop({ feed, config: { webhooks } });
  await shop.startServer({ only: 'commerce' });

  const [guest, late] = [await Shopper.guest(shop), await Shopper.guest(shop)];
  const refused = await late.draft({ rug: 1 });
  const order = await guest.buy({ rug: 2 });
  expect((await late.place(refused.id)).success).toBe(false);
  await manage(shop, 'failPayment', (await guest.pay(order)).id);
  const { id } = await guest.pay(order);
  for (const step of ['settlePayment', 'settlePayment', 'refundPayment']) await manage(shop, step, id);
  await manage(shop, 'cancelOrder', order.id);
  await allDelivered(shop);

  expect(
    eventsAt(books)
      .map(({ type }) => type)
      .sort(),
  ).toEqual([
    ...['order.cancelled', 'order.paid', 'order.placed'],
    ...['payment.created', 'payment.created', 'payment.failed', 'payment.refunded', 'payment.settled'],
  ]);
  expect(eventsAt(warehouse)).toMatchObject([
    {
      type: 'order.paid',
      data: {
        number: order.orderNumber,
        total: { amount: 160, minorUnits: 16_000, currency: 'USD' },
        lines: [{ productId: 'rug', variantId: 'rug-1', quantity: 2 }],
        shippingAddress: { streetAddress: '1 Main St' },
      },
    },
  ]);
});

test('a failing webhook is retried under one id, then kept for an admin to send again', async () => {
  const receiver = await stubServer(answering(503));
  const config = {
    webhooks: { erp: { url: receiver.url, secret } },
    deliveries: { retryAfter: ['1ms', '1ms'] },
  };
  const shop = await startShop({ feed, config });
  await (await Shopper.guest(shop)).buy({ rug: 1 });

  const lastError = 'The webhook "erp" answered with status 503.';
  const givenUp = { webhook: 'erp', subject: 'order.placed', attempts: 3, nextAttemptAt: null, lastError };
  await eventually(async () => expect(await deliveries(shop)).toMatchObject([givenUp]));
  const [{ id }] = await deliveries(shop);

  receiver.handle = answering(200);
  expect(await shop.admin(`mutation { retryDeliveries(id: "${id}") }`)).toEqual({ retryDeliveries: 1 });
  await allDelivered(shop);
  expect(receiver.requests.map(({ headers }) => headers['webhook-id'])).toEqual(Array(4).fill(id));
});

test('a webhook that hangs holds up neither another nor a shutdown, and its event outlives the restart', async () => {
  const [stuck, quick] = [await stubServer(() => undefined), await stubServer(answering(200))];
  const webhooks = { stuck: { url: stuck.url, secret }, quick: { url: quick.url, secret } };
  const shop = await startShop({ feed, config: { webhooks, deliveries: { timeout: '1h' } } });
  await manage(shop, 'shipOrder', (await (await Shopper.guest(shop)).buy({ rug: 1 })).id);
  await eventually(() => expect([stuck.requests.length, quick.requests.length]).toEqual([1, 2]));

  await shop.stop();
  Object.assign(stuck, { handle: answering(200), requests: [] });
  await allDelivered(await shop.serve());
  expect(eventsAt(stuck).map(({ type }) => type)).toEqual(['order.placed', 'order.shipped']);
});

test('a weak secret is a mistake that does not repeat it', async () => {
  const shop = newShop();
  shop.configure({ webhooks: { erp: { url: 'https://erp.example', secret: 'hunter22' } } });
  const { message } = await shop.withStore(async () => undefined).catch((error) => error);
  expect(message).toMatch(/webhooks\.erp\.secret.*24 random bytes/);
  expect(message).not.toContain('hunter22');
});

test('Retry-After and 410 hold back later events too, until an admin retries or the URL changes', async () => {
  const busy = await stubServer((_, response) => response.writeHead(429, { 'retry-after': '7200' }).end());
  const [gone, moved] = [await stubServer(answering(410)), await stubServer(answering(200))];
  const webhooks = { busy: { url: busy.url, secret }, gone: { url: gone.url, secret } };
  const config = { webhooks, deliveries: { retryAfter: ['1ms', '1ms'] } };
  const shop = await startShop({ feed: [stocked('rug', 80, 9)], config });
  const buy = async () => (await Shopper.guest(shop)).buy({ rug: 1 });
  const hoursUntil = (time) => time && Math.round((Date.parse(time) - Date.now()) / 3_600_000);
  const expectWaiting = (...expected) =>
    eventually(async () => {
      const waiting = (await deliveries(shop)).map((it) => [
        it.webhook,
        it.attempts,
        hoursUntil(it.nextAttemptAt),
      ]);
      expect(waiting.map(String).sort()).toEqual(expected);
    });

  await buy();
  await expectWaiting('busy,1,2', 'gone,1,');
  await buy();
  await expectWaiting('busy,0,2', 'busy,1,2', 'gone,0,', 'gone,1,');
  expect([busy.requests.length, gone.requests.length]).toEqual([1, 1]);

  busy.handle = answering(200);
  for (const { id, webhook } of await deliveries(shop)) {
    if (webhook === 'busy') await shop.admin(`mutation { retryDeliveries(id: "${id}") }`);
  }
  await expectWaiting('gone,0,', 'gone,1,');

  shop.configure({ webhooks: { gone: { url: moved.url.replace('//', '//shop:door@'), secret } } });
  await shop.stop();
  await shop.serve();
  await buy();
  await eventually(() => expect(eventsAt(moved)).toHaveLength(1));
  expect(moved.requests[0].headers.authorization).toBe(`Basic ${btoa('shop:door')}`);
});
