import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { booksOf, shopWithProviders, usd } from '../../../support/payments.js';
import { eventually } from '../../../support/shop.js';
import { manage } from '../../../support/shopper.js';

/** What the processor behind `full` says of each payment, by its id. For any other it is down. */
const atProcessor = new Map();
async function tell({ payment }) {
  if (!atProcessor.has(payment.id)) throw new Error('No route to the processor');
  return atProcessor.get(payment.id);
}

let shop;
beforeAll(async () => {
  shop = await shopWithProviders(
    { card: {}, wallet: {}, full: { lookUp: tell, cancel: tell } },
    { lookUpAfter: '100ms' },
  );
});
afterAll(() => shop.close());

async function interrupted(provider) {
  const { guest, order } = await shop.ordered();
  await expect(guest.pay(order, { provider, token: 'unreachable', idempotencyKey: 'k' })).rejects.toThrow(
    'UPSTREAM_FAILED',
  );
  return { guest, order, payment: (await guest.payments())[0] };
}

const becomes = (order, books) =>
  eventually(async () => expect(await booksOf(shop, order)).toMatchObject(books));

test('no charge starts for an order that has ended, under the same key or a new one', async () => {
  const { guest, order, payment } = await interrupted('card');
  await manage(shop, 'cancelOrder', order.id);
  expect(await guest.pay(order, { token: 'SETTLED', idempotencyKey: 'k' })).toMatchObject({
    state: 'FAILED',
  });
  await expect(guest.pay(order, { token: 'SETTLED' })).rejects.toThrow('is cancelled');
  expect(shop.callsFor(payment, 'start')).toHaveLength(1);
  await becomes(order, { payments: [{ cancelled: true, attention: ['OUTCOME_UNKNOWN'] }] });
});

test.each(['card', 'full'])(
  "while %s is down the shopper pays another way, and it never sees the other's token",
  async (provider) => {
    const { guest, order, payment } = await interrupted(provider);
    const wallet = { provider: 'wallet', token: 'SETTLED' };
    await expect(guest.pay(order, { ...wallet, idempotencyKey: 'k' })).rejects.toThrow(
      'used for another provider',
    );
    expect(await guest.pay(order, wallet)).toMatchObject({ provider: 'wallet', state: 'SETTLED' });
    expect(shop.callsFor(payment, 'start').map(({ token }) => token)).toEqual(['unreachable']);
    expect(await booksOf(shop, order)).toMatchObject({
      paymentState: 'PAID',
      payments: [{ cancelled: true }, {}],
    });
  },
);

test('a shopper who comes back gets the same page, or with a new token a new payment', async () => {
  const { guest, order } = await shop.ordered();
  const first = await guest.pay(order, { idempotencyKey: 'a' });
  expect(await guest.pay(order, { idempotencyKey: 'b' })).toEqual(first);
  await guest.pay(order, { token: 'SETTLED' });
  expect(await guest.payments()).toMatchObject([
    { state: 'FAILED', redirectUrl: null },
    { state: 'SETTLED' },
  ]);
});

test.each([
  ['PENDING', 'under way already'],
  ['SETTLED', 'has been paid already'],
])('a payment that is too late to cancel, being %s, is not replaced', async (state, cause) => {
  const { guest, order } = await shop.ordered();
  atProcessor.set((await guest.pay(order, { provider: 'full' })).id, { state });
  await expect(guest.pay(order, { provider: 'wallet', token: 'SETTLED' })).rejects.toThrow(cause);
  expect(await guest.payments()).toMatchObject([{ state }]);
});

test.each([
  [{ state: 'SETTLED', amount: usd(2000) }, 'PAID'],
  [undefined, 'FAILED'],
])(
  'an unknown outcome is looked up until the answer is %j, without a new charge',
  async (answer, paymentState) => {
    const { order, payment } = await interrupted('full');
    await becomes(order, { paymentState: 'PENDING', payments: [{ attention: ['OUTCOME_UNKNOWN'] }] });
    atProcessor.set(payment.id, answer);
    await becomes(order, { paymentState, payments: [{ attention: [] }] });
    expect(shop.callsFor(payment, 'start')).toHaveLength(1);
  },
);

test('a payment that the processor cannot cancel is watched until it ends', async () => {
  const { guest, order } = await shop.ordered();
  const payment = await guest.pay(order, { provider: 'full' });
  atProcessor.set(payment.id, { state: 'PENDING' });
  await manage(shop, 'cancelOrder', order.id);
  await eventually(() => expect(shop.callsFor(payment, 'cancel')).not.toEqual([]));
  atProcessor.set(payment.id, { state: 'SETTLED' });
  await becomes(order, { payments: [{ state: 'SETTLED', attention: ['ORDER_ENDED'] }] });
});

test('a return URL must be a web address', async () => {
  const { guest, order } = await shop.ordered();
  await expect(guest.pay(order, { returnUrl: 'javascript:alert(1)' })).rejects.toThrow(
    'returnUrl must be an http',
  );
});

test('a shop can switch off manual payments, and those that name no order', async () => {
  const strict = await shopWithProviders({ card: {} }, { manual: false, requireOrder: true });
  onTestFinished(() => strict.close());
  const { guest, order } = await strict.ordered();
  expect(await guest.ask('{ paymentProviders }')).toEqual(['card']);
  await expect(guest.pay(order, { provider: 'manual' })).rejects.toThrow('Known: card.');
  await expect(guest.pay({}, { moneyAmount: 1 })).rejects.toThrow('give orderId');
  expect(await guest.payments()).toEqual([]);
});
