import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { booksOf, shopWithProviders, usd } from '../../../support/payments.js';
import { manage, Shopper } from '../../../support/shopper.js';

let shop;
beforeAll(async () => {
  shop = await shopWithProviders({ card: {}, wallet: {} });
});
afterAll(() => shop.close());

async function flagged(kind, { id }, needsAttention = true) {
  const { page } = await shop.admin(
    `{ page: ${kind}(filter: { needsAttention: ${needsAttention} }, limit: 200) { rows: ${kind} { id } } }`,
  );
  return page.rows.some((row) => row.id === id);
}

test('a second card on the same page pays the order, and later news of the first changes nothing', async () => {
  const { guest, order } = await shop.ordered();
  const payment = await guest.pay(order);
  for (const state of ['FAILED', 'SETTLED', 'FAILED', 'PENDING'])
    expect(await shop.callBack(payment, { state, reference: state, message: state })).toBe(200);
  expect(await booksOf(shop, order)).toMatchObject({
    paymentState: 'PAID',
    payments: [{ state: 'SETTLED', reference: 'SETTLED', attention: [] }],
  });
  await expect(guest.pay(order)).rejects.toThrow('has been paid already');
});

test.each([
  [usd(2000), 'PAID', []],
  [usd(1999), 'PENDING', ['AMOUNT_MISMATCH']],
  [usd(2001), 'PAID', ['OVERPAID', 'AMOUNT_MISMATCH']],
  [{ minorUnits: 2000, currency: 'EUR' }, 'PENDING', ['AMOUNT_MISMATCH']],
])('a callback for %j leaves the order %s, flagged %j', async (amount, paymentState, attention) => {
  const { guest, order } = await shop.ordered();
  await shop.callBack(await guest.pay(order), { state: 'SETTLED', amount });
  expect(await booksOf(shop, order)).toMatchObject({
    paymentState,
    payments: [{ state: 'SETTLED', received: amount, refundable: amount, attention }],
  });
});

test('ending an order cancels its payment, and money that still arrives is flagged until it goes back', async () => {
  const { guest, order } = await shop.ordered();
  const payment = await guest.pay(order);
  await manage(shop, 'cancelOrder', order.id);
  expect(await guest.payments()).toMatchObject([
    { state: 'FAILED', redirectUrl: null, message: 'The order has ended.' },
  ]);

  await shop.callBack(payment, { state: 'SETTLED' });
  expect(await booksOf(shop, order)).toMatchObject({
    status: 'CANCELLED',
    paymentState: 'PAID',
    payments: [{ attention: ['ORDER_ENDED'], cancelled: false }],
  });
  expect([await flagged('orders', order), await flagged('payments', payment)]).toEqual([true, true]);
  await manage(shop, 'refundPayment', payment.id);
  expect([await flagged('orders', order), await flagged('orders', order, false)]).toEqual([false, true]);
});

test('an order that is paid twice is flagged, and stays paid when one payment goes back', async () => {
  const { guest, order } = await shop.ordered();
  const first = await guest.pay(order);
  await guest.pay(order, { provider: 'wallet', token: 'SETTLED' });
  await shop.callBack(first, { state: 'SETTLED' });
  expect((await booksOf(shop, order)).payments).toMatchObject(Array(2).fill({ attention: ['OVERPAID'] }));
  await manage(shop, 'refundPayment', first.id);
  expect(await booksOf(shop, order)).toMatchObject({
    paymentState: 'PAID',
    payments: Array(2).fill({ attention: [] }),
  });
});

test('two charges under one payment id are two payments, each with its own refund', async () => {
  const { guest, order } = await shop.ordered();
  const payment = await guest.pay(order);
  for (const reference of ['ch_1', 'ch_2', 'ch_1', 'ch_2'])
    await shop.callBack(payment, { state: 'SETTLED', reference });
  const charged = (reference) => ({
    reference,
    state: 'SETTLED',
    received: usd(2000),
    attention: ['OVERPAID'],
  });
  expect((await booksOf(shop, order)).payments).toMatchObject([charged('ch_1'), charged('ch_2')]);

  await shop.callBack(payment, { state: 'REFUNDED', reference: 'ch_2' });
  expect(await booksOf(shop, order)).toMatchObject({
    paymentState: 'PAID',
    payments: [{ state: 'SETTLED', attention: [] }, { state: 'REFUNDED' }],
  });
});

test('refunding what was taken on top clears the flags', async () => {
  const { guest, order } = await shop.ordered();
  const refunds = [{ reference: 're', state: 'SUCCEEDED', amount: usd(500) }];
  await shop.callBack(await guest.pay(order), { state: 'SETTLED', amount: usd(2500), refunds });
  expect(await booksOf(shop, order)).toMatchObject({ paymentState: 'PAID', payments: [{ attention: [] }] });
});

test('an order that was shipped unpaid gets no deadline from its payment', async () => {
  const { guest, order } = await shop.ordered();
  await manage(shop, 'shipOrder', order.id);
  await guest.pay(order);
  expect(await shop.admin(`{ order(id: "${order.id}") { payBy } }`)).toEqual({ order: { payBy: null } });
});

test('a second charge is flagged without an order too', async () => {
  const { guest } = await shop.ordered();
  const payment = await guest.pay({}, { moneyAmount: 5 });
  for (const reference of ['ch_1', 'ch_2']) await shop.callBack(payment, { state: 'SETTLED', reference });
  const [first, second] = await guest.payments();
  expect([await flagged('payments', first), await flagged('payments', second)]).toEqual([false, true]);
});

test('a dismissed flag stays away until there is a new reason', async () => {
  const { guest, order } = await shop.ordered();
  const payment = await guest.pay(order, { token: 'SETTLED' });
  const dispute = (state) =>
    shop.callBack(payment, { state: 'SETTLED', disputes: [{ reference: 'd', state, amount: usd(500) }] });
  await dispute('OPEN');
  await manage(shop, 'dismissPaymentAttention', payment.id);
  await dispute('OPEN');
  expect(await flagged('payments', payment)).toBe(false);
  await dispute('LOST');
  expect((await booksOf(shop, order)).payments).toMatchObject([
    { attention: ['DISPUTED'], refundable: usd(1500) },
  ]);
});

const REFUNDS = { a: 500, b: 700, c: 800 };
const news = fc.oneof(
  fc.record({ state: fc.constantFrom('PENDING', 'FAILED', 'FAILED', 'SETTLED', 'REFUNDED') }),
  fc.constantFrom(1500, 2000, 2500).map((units) => ({ state: 'SETTLED', amount: usd(units) })),
  fc
    .tuple(
      fc.constantFrom(...Object.keys(REFUNDS)),
      fc.constantFrom('PENDING', 'SUCCEEDED', 'SUCCEEDED', 'FAILED'),
    )
    .map(([reference, state]) => ({
      state: 'SETTLED',
      refunds: [{ reference, state, amount: usd(REFUNDS[reference]) }],
    })),
  fc
    .constantFrom('OPEN', 'LOST', 'WON')
    .map((state) => ({ state: 'SETTLED', disputes: [{ reference: 'd', state, amount: usd(300) }] })),
);

/** What a payment's callbacks add up to, worked out from the whole set at once. */
function expectedOf(updates) {
  const has = (state) => updates.some((it) => it.state === state);
  if (!has('SETTLED') && !has('REFUNDED')) return { received: null, refunded: usd(0) };
  const received = Math.max(0, ...updates.map((it) => it.amount?.minorUnits ?? 0)) || 2000;
  const refunds = updates.flatMap((it) => it.refunds ?? []);
  const reached = (reference, state) =>
    refunds.some((it) => it.reference === reference && it.state === state);
  const listed = Object.entries(REFUNDS)
    .filter(([reference]) => reached(reference, 'SUCCEEDED') && !reached(reference, 'FAILED'))
    .reduce((total, [, units]) => total + units, 0);
  const refunded = has('REFUNDED') ? Math.max(listed, received) : listed;
  return {
    state: refunded >= received ? 'REFUNDED' : 'SETTLED',
    received: usd(received),
    refunded: usd(refunded),
  };
}

test('callbacks in any order and any number of times end in the same state', async () => {
  const guests = [await Shopper.guest(shop), await Shopper.guest(shop)];
  /** The order has a payment that was replaced, and an open one. `null` among the steps cancels it. */
  async function endState(guest, steps) {
    const order = await guest.buy({ mug: 1 });
    const payments = [await guest.pay(order), await guest.pay(order, { provider: 'wallet' })];
    for (const step of steps) {
      if (step) expect(await shop.callBack(payments[step.to], step.update)).toBe(200);
      else await manage(shop, 'cancelOrder', order.id);
    }
    const books = await booksOf(shop, order);
    const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();
    // Which of two causes failed a payment first is history, not state.
    return {
      ...books,
      payments: books.payments.map(({ id, cancelled, ...it }) => ({ ...it, refunds: sorted(it.refunds) })),
    };
  }

  const steps = fc.array(fc.option(fc.record({ to: fc.nat(1), update: news }), { freq: 12 }), {
    minLength: 2,
    maxLength: 8,
  });
  const deliveries = steps.chain((once) =>
    fc.tuple(
      fc.constant(once),
      fc
        .subarray(once)
        .chain((again) =>
          fc.shuffledSubarray([...once, ...again], { minLength: once.length + again.length }),
        ),
    ),
  );
  await fc.assert(
    fc.asyncProperty(deliveries, async ([once, shuffled]) => {
      const [state, other] = await Promise.all([endState(guests[0], once), endState(guests[1], shuffled)]);
      expect(other).toEqual(state);
      expect(state.payments).toMatchObject(
        [0, 1].map((to) => expectedOf(once.filter((it) => it?.to === to).map((it) => it.update))),
      );
    }),
    { numRuns: 30 },
  );
});
