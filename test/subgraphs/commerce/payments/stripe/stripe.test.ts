import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { booksOf, refund, usd } from '../../../../support/payments.js';
import { eventually, newShop, openShop, product } from '../../../../support/shop.js';
import { manage, Shopper } from '../../../../support/shopper.js';
import { StripeMock } from '../../../../support/stripe/mock.js';

const returnUrl = 'https://shop.example/thanks';

let stripe;
let shop;

/** A shop for the tests of one `describe`. */
function useShop(payments) {
  beforeAll(async () => {
    stripe = await StripeMock.start();
    const config = {
      payments: { stripe: stripe.settings, ...payments },
      discounts: { OFF: { amount: 1 } },
      shipping: { post: { name: 'Post', price: { USD: 5, JPY: 0 } } },
      taxes: { rates: [{ country: 'US', percent: 10 }] },
    };
    const feed = [
      product('mug', { title: 'Mug', price: 20 }),
      product('tea', { title: 'Tea', price: 1000, currency: 'JPY' }),
    ];
    shop = await openShop({ config, feed });
    stripe.shopUrl = shop.url;
  });
  beforeEach(() => {
    Object.assign(stripe, { loses: undefined, refundStatus: 'succeeded' }).events.length = 0;
  });
  afterAll(() => shop.close().then(() => stripe.close()));
}

/** An order for 27.50 with a payment under way. `at` is its id at Stripe. */
async function started(input = {}, items = { mug: 1 }) {
  const guest = await Shopper.guest(shop);
  const order = await guest.buy(items, { email: 'ada@example.com' });
  const payment = await guest.pay(order, { returnUrl, ...input });
  return { guest, order, payment, at: (await booksOf(shop, order)).payments[0].reference };
}

async function paid() {
  const it = await started();
  const { id } = stripe.paySession(it.at, 'succeeds');
  await stripe.deliver();
  return { ...it, at: id };
}

const expectBooks = async (order, paymentState, ...payments) =>
  expect(await booksOf(shop, order)).toMatchObject({ paymentState, payments });

describe('by its webhooks', () => {
  useShop({ lookUpAfter: '1h' });

  test('Checkout gets lines that add up to the total, the return URLs, the locale and the address', async () => {
    const guest = await Shopper.guest(shop);
    await guest.add('mug', 3);
    await guest.applyCodes('OFF');
    const order = await guest.buy({}, { email: 'ada@example.com' });
    const { redirectUrl } = await guest.pay(order, { returnUrl, cancelUrl: 'https://shop.example/cart' });
    const id = redirectUrl.split('/').at(-1);
    const { line_items, ...params } = stripe.sessionParams.get(id);

    expect(
      line_items.map(({ quantity, price_data: it }) => [quantity, it.product_data.name, it.unit_amount]),
    ).toEqual([
      [1, '3 × Mug', 5900],
      [1, 'Post', 500],
      [1, 'Tax', 640],
    ]);
    expect([stripe.sessions.get(id).amount_total, order.totalAmount[0].amount]).toEqual([7040, 70.4]);
    expect(params).toMatchObject({
      success_url: returnUrl,
      cancel_url: 'https://shop.example/cart',
      locale: 'en',
      customer_email: 'ada@example.com',
    });
  });

  test("without a return URL, Checkout leads back to the browser's site, or else to a page of the gateway", async () => {
    async function returnUrlFor(headers) {
      const { redirectUrl } = await (await Shopper.guest(shop, headers)).pay({}, { moneyAmount: 5 });
      return stripe.sessionParams.get(redirectUrl.split('/').at(-1)).success_url;
    }
    expect(await returnUrlFor({ origin: 'https://shop.example' })).toBe('https://shop.example/');
    expect(await returnUrlFor({})).toBe(`${shop.url}/payments/return`);
    expect(await (await fetch(`${shop.url}/payments/return`)).text()).toContain('go back to the shop');
  });

  test('a decline and 3-D Secure keep the page open, and the events settle it in any order', async () => {
    const { guest, order, payment, at } = await started();
    for (const outcome of ['is declined', 'needs 3-D Secure']) stripe.paySession(at, outcome);
    const early = stripe.events.splice(0);
    await stripe.deliver(early);
    expect(await guest.payments()).toEqual([payment]);

    const { id } = stripe.paySession(at, 'succeeds');
    expect(new Set(await stripe.deliver([...early, ...stripe.events].reverse()))).toEqual(new Set([200]));
    await expectBooks(order, 'PAID', { state: 'SETTLED', reference: id, received: usd(2750), attention: [] });
  });

  test("an event with a wrong or an old signature is refused, and one for someone else's payment is ignored", async () => {
    const { order, at } = await started();
    stripe.paySession(at, 'succeeds');
    const completed = stripe.events.splice(0).slice(-1);
    expect(await stripe.deliver(completed, { secret: 'whsec_other' })).toEqual([403]);
    expect(await stripe.deliver(completed, { timestamp: Math.floor(Date.now() / 1000) - 3600 })).toEqual([
      403,
    ]);

    const { id } = stripe.createIntent({ amount: 100, currency: 'usd', metadata: {} });
    stripe.confirmIntent(id, 'succeeds');
    stripe.createRefund({ payment_intent: id, metadata: {} });
    expect(await stripe.deliver()).toEqual([200, 200, 200]);
    await expectBooks(order, 'PENDING', { state: 'PENDING' });
  });

  test.each([
    ['succeeds', 'PAID'],
    ['is declined', 'FAILED'],
  ])('a delayed method that %s later cannot be replaced meanwhile', async (outcome, paymentState) => {
    const { guest, order, at } = await started();
    stripe.paySession(at, 'is delayed');
    await stripe.deliver();
    expect(await guest.payments()).toMatchObject([{ state: 'PENDING', redirectUrl: null }]);
    await expect(guest.pay(order, { provider: 'manual' })).rejects.toThrow('under way already');
    stripe.paySession(at, outcome);
    await stripe.deliver();
    await expectBooks(order, paymentState, {});
  });

  test('an expired page fails its payment, and the shopper gets a new one', async () => {
    const { guest, order, payment, at } = await started();
    stripe.expireSession(at);
    await stripe.deliver();
    await expectBooks(order, 'FAILED', { cancelled: false });
    expect((await guest.pay(order, { returnUrl })).redirectUrl).not.toBe(payment.redirectUrl);
  });

  test('paying another way, or ending the order, closes the payment at Stripe', async () => {
    const { guest, order, at } = await started();
    await guest.pay(order, { flow: 'EMBEDDED' });
    expect(stripe.sessions.get(at).status).toBe('expired');
    await manage(shop, 'cancelOrder', order.id);
    const [, { reference }] = (await booksOf(shop, order)).payments;
    await eventually(() => expect(stripe.intents.get(reference).status).toBe('canceled'));
  });

  test('settling by hand closes the page, and records the money as a manual payment, once', async () => {
    const { order, payment, at } = await started();
    for (const _ of [1, 2]) await manage(shop, 'settlePayment', payment.id);
    expect(stripe.sessions.get(at).status).toBe('expired');
    await expectBooks(order, 'PAID', { state: 'FAILED' }, { provider: 'manual', state: 'SETTLED' });
    expect(await refund(shop, (await booksOf(shop, order)).payments[1])).toMatchObject({ state: 'REFUNDED' });
  });

  test('settling by hand what Stripe has taken counts the money once', async () => {
    const { order, payment, at } = await started();
    stripe.paySession(at, 'succeeds');
    await manage(shop, 'settlePayment', payment.id);
    await stripe.deliver();
    await expectBooks(order, 'PAID', { provider: 'stripe', state: 'SETTLED', attention: [] });
  });

  test('a debit that arrives on top of money settled by hand is flagged', async () => {
    const { order, payment, at } = await started();
    stripe.paySession(at, 'is delayed');
    await expect(manage(shop, 'settlePayment', payment.id)).rejects.toThrow('still taking');
    for (const change of ['failPayment', 'settlePayment']) await manage(shop, change, payment.id);
    stripe.paySession(at, 'succeeds');
    await stripe.deliver();
    await expectBooks(order, 'PAID', { attention: ['OVERPAID'] }, { attention: ['OVERPAID'] });
  });

  test("Stripe's form gets a client secret, which outlasts a decline and ends with the payment", async () => {
    const { guest, order, at } = await started({ flow: 'EMBEDDED' }, { tea: 1 });
    const shown = async () => (await guest.ask('{ payments { state clientSecret message } }'))[0];
    const { client_secret: clientSecret, amount, currency } = stripe.confirmIntent(at, 'is declined');
    await stripe.deliver();
    expect([amount, currency, await shown()]).toEqual([
      1100,
      'jpy',
      { state: 'PENDING', clientSecret, message: 'Your card was declined.' },
    ]);

    stripe.confirmIntent(at, 'is delayed');
    await stripe.deliver();
    expect(await shown()).toMatchObject({ state: 'PENDING', clientSecret: null });
    stripe.confirmIntent(at, 'is declined');
    await stripe.deliver();
    expect(await shown()).toMatchObject({ state: 'PENDING', clientSecret });

    for (const outcome of ['needs 3-D Secure', 'succeeds']) stripe.confirmIntent(at, outcome);
    await stripe.deliver();
    expect(await shown()).toEqual({ state: 'SETTLED', clientSecret: null, message: null });
    await expectBooks(order, 'PAID', { attention: [] });
  });

  test('a retry after a lost answer gets the same session, even with another return URL', async () => {
    const guest = await Shopper.guest(shop);
    const [order, before] = [await guest.buy({ mug: 1 }), stripe.sessions.size];
    stripe.loses = 'all';
    await expect(guest.pay(order, { returnUrl })).rejects.toThrow('UPSTREAM_FAILED');
    stripe.loses = undefined;
    expect((await guest.pay(order, { returnUrl: `${returnUrl}?again` })).redirectUrl).toContain(stripe.url);
    expect(stripe.sessions.size).toBe(before + 1);
  });

  test.each([
    [{ moneyAmount: 1.234, currency: 'KWD', returnUrl }, 'cannot move exactly 1.234 KWD'],
    [{ moneyAmount: 0.1, returnUrl }, 'Nothing was charged'],
  ])('%j fails with its cause', async (input, cause) => {
    expect(await (await Shopper.guest(shop)).pay({}, input)).toMatchObject({
      state: 'FAILED',
      message: expect.stringContaining(cause),
    });
  });

  test('refunds made here and at Stripe add up, and one that fails later is flagged', async () => {
    const { order, payment, at } = await paid();
    const [{ reference }] = (await refund(shop, payment, 7.5, 'k')).refunds;
    stripe.createRefund({ payment_intent: at, amount: 500, metadata: {} });
    await stripe.deliver();
    await expectBooks(order, 'PAID', { refunded: usd(1250), refunds: [{ reference }, { by: 'stripe' }] });

    stripe.endRefund(reference, 'failed');
    await stripe.deliver();
    await expectBooks(order, 'PAID', { refunded: usd(500), attention: ['REFUND_FAILED'] });
    expect(await refund(shop, payment)).toMatchObject({ state: 'REFUNDED', attention: [] });
  });

  test('a refund whose answer is lost is made once, even after Stripe has forgotten its key', async () => {
    const { payment, at } = await paid();
    stripe.loses = 'POST';
    await expect(refund(shop, payment, 5, 'k')).rejects.toThrow('UPSTREAM_FAILED');
    stripe.loses = undefined;
    stripe.idempotent.clear();
    expect([(await refund(shop, payment, 5, 'k')).refunded, stripe.refundsOf(at).length]).toEqual([
      usd(500),
      1,
    ]);
  });

  test('a dispute is flagged until it is won, and its event is asked for again while the API is down', async () => {
    const { order, payment, at } = await paid();
    const { id } = stripe.openDispute(at);
    stripe.loses = 'all';
    expect(await stripe.deliver([...stripe.events])).toEqual([502]);
    stripe.loses = undefined;
    await stripe.deliver();
    await expect(refund(shop, payment)).rejects.toThrow('The charge is disputed');
    await expectBooks(order, 'PAID', {
      attention: ['DISPUTED'],
      disputes: [{ state: 'OPEN', reason: 'fraudulent', amount: usd(2750) }],
    });
    stripe.closeDispute(id, 'won');
    await stripe.deliver();
    await expectBooks(order, 'PAID', { attention: [], disputes: [{ state: 'WON' }] });
  });
});

describe('when no webhook arrives', () => {
  useShop({ lookUpAfter: '100ms' });

  test('a payment and its pending refund are looked up', async () => {
    const { order, payment, at } = await started();
    stripe.paySession(at, 'succeeds');
    await eventually(() => expectBooks(order, 'PAID', {}));
    stripe.refundStatus = 'pending';
    const pending = await refund(shop, payment, 5, 'k');
    expect(pending).toMatchObject({ refunded: usd(0), refundable: usd(2250) });
    stripe.endRefund(pending.refunds[0].reference, 'succeeded');
    await eventually(() => expectBooks(order, 'PAID', { refunded: usd(500) }));
  });

  test('a delayed method that fails is looked up', async () => {
    const { order, at } = await started();
    for (const outcome of ['is delayed', 'is declined']) stripe.paySession(at, outcome);
    await eventually(() => expectBooks(order, 'FAILED', {}));
  });
});

test('a publishable key in place of the secret one stops the start, with file and line', async () => {
  const wrong = newShop();
  wrong.configure({
    payments: { stripe: { secretKey: 'pk_test_x', webhookSecret: 'whsec_x', apiUrl: stripe.url } },
  });
  await expect(wrong.serve()).rejects.toThrow(/shop\.yaml:\d+.*sk_ or rk_/);
});
