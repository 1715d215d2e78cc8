import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openShop, TOPOLOGIES } from '../../support/shop.js';

const PAY =
  'mutation($input: PaymentInput) { makePayment(paymentInput: $input) { id amount currency state } }';
const PAYMENTS = '{ payments { id amount currency state } }';

describe.each(TOPOLOGIES)('%s', (topology) => {
  let shop;
  beforeAll(async () => {
    shop = await openShop({ topology });
  });
  afterAll(() => shop.close());

  const pay = async (who, input) => (await shop.query(PAY, { input }, who)).makePayment;
  const paymentsOf = async (who) => (await shop.query(PAYMENTS, {}, who)).payments;

  test('payments are pending, stored in minor units, and listed in order for their payer alone', async () => {
    const [payer, stranger] = [await shop.signIn(), await shop.signIn()];
    const made = [
      await pay(payer, { moneyAmount: 19.99 }),
      await pay(payer, { moneyAmount: 1000, currency: 'jpy' }),
      await pay(payer, { moneyAmount: 1.234, currency: 'KWD' }),
    ];
    expect(made).toMatchObject([
      { amount: 19.99, currency: 'USD', state: 'PENDING' },
      { amount: 1000, currency: 'JPY', state: 'PENDING' },
      { amount: 1.234, currency: 'KWD', state: 'PENDING' },
    ]);
    expect([await paymentsOf(payer), await paymentsOf(stranger)]).toEqual([made, []]);

    const rows = await shop.withStore(({ database }) =>
      database.read.selectFrom('payments').selectAll().execute(),
    );
    expect(made.map(({ id }) => rows.find((row) => row.id === id).minor_units)).toEqual([1999, 1000, 1234]);
  });

  test.each([
    ['', /amount is missing/],
    ['(paymentInput: {})', /amount is missing/],
    ['(paymentInput: { moneyAmount: null })', /amount is missing/],
    ['(paymentInput: { moneyAmount: -5 })', /-5 is negative/],
    ['(paymentInput: { moneyAmount: 1e999 })', /paymentInput.*Infinity/],
    ['(paymentInput: { moneyAmount: 1e300 })', /more than 15 digits/],
    ['(paymentInput: { moneyAmount: 1.001 })', /too precise/],
    ['(paymentInput: { moneyAmount: 1, currency: "dollars" })', /not an ISO 4217/],
  ])('makePayment%s is refused and stores nothing', async (args, cause) => {
    const who = await shop.signIn();
    expect((await shop.attempt(`mutation { makePayment${args} { id } }`, {}, who)).message).toMatch(cause);
    expect(await paymentsOf(who)).toEqual([]);
  });

  test('a variable too large for a float is refused', async () => {
    const body = `{"query":${JSON.stringify(PAY)},"variables":{"input":{"moneyAmount":1e999}}}`;
    const { json } = await shop.request('POST', '/graphql', body, await shop.signIn());
    expect(json.errors[0].message).toMatch(/moneyAmount.*Infinity/);
  });

  test('paying and listing need a token', async () => {
    expect((await shop.attempt(PAY, { input: { moneyAmount: 1 } })).code).toBe('UNAUTHENTICATED');
    expect((await shop.attempt(PAYMENTS)).code).toBe('UNAUTHENTICATED');
  });

  test('one idempotency key is one payment, by field or by header, for one shopper', async () => {
    const who = await shop.signIn();
    const input = { moneyAmount: 5, idempotencyKey: 'k' };
    const answers = await Promise.all(Array.from({ length: 20 }, () => pay(who, input)));
    answers.push(await pay({ ...who, 'idempotency-key': 'k' }, { moneyAmount: 5 }));

    expect(answers).toEqual(Array(21).fill(answers[0]));
    await expect(pay(who, { ...input, moneyAmount: 6 })).rejects.toThrow('CONFLICT');
    expect(await paymentsOf(who)).toEqual([answers[0]]);
    expect((await pay(await shop.signIn(), input)).id).not.toBe(answers[0].id);
  });
});
