import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { booksOf, refund, shopWithProviders, usd } from '../../../support/payments.js';
import { eventually } from '../../../support/shop.js';

let shop;
let answer;
beforeAll(async () => {
  const card = { partialRefunds: true, refund: (request) => answer(request) };
  shop = await shopWithProviders(
    { card, whole: { refund: async () => ({ state: 'its own answer' }) } },
    { lookUpAfter: '100ms' },
  );
});
beforeEach(() => {
  answer = async ({ refund: { id } }) => ({ state: 'SUCCEEDED', reference: `re-${id}` });
});
afterAll(() => shop.close());

async function paid(provider = 'card') {
  const { guest, order } = await shop.ordered();
  return { guest, order, payment: await guest.pay(order, { provider, token: 'SETTLED' }) };
}

test('refunds are partial and repeated, and the last one takes what is left', async () => {
  const { guest, order, payment } = await paid();
  expect(await refund(shop, payment, 4.99, 'a', 'Chipped')).toMatchObject({
    state: 'SETTLED',
    refunded: usd(499),
    refundable: usd(1501),
    refunds: [{ state: 'SUCCEEDED', reason: 'Chipped' }],
  });
  expect(await guest.ask('{ payments { state refundedAmount } }')).toEqual([
    { state: 'SETTLED', refundedAmount: 4.99 },
  ]);
  expect(await booksOf(shop, order)).toMatchObject({ paymentState: 'PAID', refunded: usd(499) });

  await refund(shop, payment, 5, 'b');
  await refund(shop, payment);
  await refund(shop, payment);
  expect(shop.callsFor(payment, 'refund').map((it) => it.refund.amount)).toEqual([499, 500, 1001].map(usd));
  expect(await booksOf(shop, order)).toMatchObject({ paymentState: 'REFUNDED', refunded: usd(2000) });
});

test('one key is one refund, and racing refunds never pass what was paid', async () => {
  const { order, payment } = await paid();
  await Promise.all(Array.from({ length: 5 }, () => refund(shop, payment, 3, 'k')));
  await expect(refund(shop, payment, 4, 'k')).rejects.toThrow('used for another amount');
  await Promise.allSettled(['a', 'b', 'c', 'd'].map((key) => refund(shop, payment, 8, key)));
  expect([shop.callsFor(payment, 'refund').length, (await booksOf(shop, order)).refunded]).toEqual([
    3,
    usd(1900),
  ]);
});

test('a refund that makes no sense is refused before the provider is asked', async () => {
  const { payment } = await paid();
  for (const [amount, key, cause] of [
    [20.01, 'k', '20 USD of the payment is left'],
    [0, 'k', 'more than 0'],
    [-1, 'k', 'is negative'],
    [1.001, 'k', 'too precise'],
    [1, undefined, 'needs an idempotencyKey'],
  ])
    await expect(refund(shop, payment, amount, key)).rejects.toThrow(cause);
  expect(shop.callsFor(payment, 'refund')).toEqual([]);
});

test('a provider of whole refunds is never asked for a part', async () => {
  const { payment } = await paid('whole');
  await expect(refund(shop, payment, 5, 'k')).rejects.toThrow('refunds whole payments alone');
  expect(shop.callsFor(payment, 'refund')).toEqual([]);
  expect(await refund(shop, payment, 20, 'k')).toMatchObject({ state: 'REFUNDED' });
});

test('a refused refund says why, and frees its amount', async () => {
  const { order, payment } = await paid();
  answer = async () => ({ state: 'FAILED', message: 'The balance is too low.' });
  await expect(refund(shop, payment, 5, 'k')).rejects.toThrow('The balance is too low.');
  expect((await booksOf(shop, order)).payments).toMatchObject([{ refundable: usd(2000), attention: [] }]);
});

test('a refund whose answer is lost keeps its amount, and is asked for again under the same id', async () => {
  const { order, payment } = await paid();
  const working = answer;
  answer = () => Promise.reject(new Error('Connection reset'));
  await expect(refund(shop, payment, 15, 'k')).rejects.toThrow('UPSTREAM_FAILED');
  await expect(refund(shop, payment, 15, 'other')).rejects.toThrow('5 USD of the payment is left');
  await eventually(async () =>
    expect((await booksOf(shop, order)).payments[0].attention).toEqual(['OUTCOME_UNKNOWN']),
  );

  answer = working;
  await eventually(async () =>
    expect((await booksOf(shop, order)).payments).toMatchObject([{ refunded: usd(1500), attention: [] }]),
  );
  expect(new Set(shop.callsFor(payment, 'refund').map((it) => it.refund.id)).size).toBe(1);
});

test("a callback that overtakes a refund's answer counts once, and a later failure is flagged", async () => {
  const { order, payment } = await paid();
  const tell = (state) =>
    shop.callBack(payment, { state: 'SETTLED', refunds: [{ reference: 're', state, amount: usd(2000) }] });
  answer = () => tell('SUCCEEDED').then(() => ({ state: 'PENDING', reference: 're' }));
  expect(await refund(shop, payment)).toMatchObject({ state: 'REFUNDED', refunds: [{ state: 'SUCCEEDED' }] });

  await tell('FAILED');
  expect(await booksOf(shop, order)).toMatchObject({
    paymentState: 'PAID',
    payments: [{ state: 'SETTLED', refundable: usd(2000), attention: ['REFUND_FAILED'] }],
  });
});
