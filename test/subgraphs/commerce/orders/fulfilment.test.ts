import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { keyFor } from '../../../support/console.js';
import { mailsTo, newEmail } from '../../../support/customers.js';
import { StaffOrder } from '../../../support/orders.js';
import { booksOf } from '../../../support/payments.js';
import { eventually, Shop } from '../../../support/shop.js';
import { manage, stocked, stockLevel } from '../../../support/shopper.js';

const PROVIDER = `export default {
  start: async () => ({ state: 'SETTLED' }),
  partialRefunds: true,
  refund: async ({ refund }) => ({ state: refund.reason ?? 'SUCCEEDED', reference: refund.id }),
  verifyCallback: async ({ body }) => JSON.parse(body),
};`;

const shop = new Shop();
let key;
let next = 0;
beforeAll(async () => {
  shop.configure({
    payments: { providers: { card: { module: shop.file('card.mjs', PROVIDER) } } },
    shipping: { post: { name: 'Post', price: 5, freeFrom: 50 } },
    taxes: { rates: [{ percent: 10 }] },
    discounts: { ONE: { amount: 1 } },
  });
  const products = Array.from({ length: 30 }, (_, index) => stocked(`p${index}`, 10, 10));
  await shop.import([...products, stocked('gift', 0, 10)]);
  await shop.serve();
  key = await keyFor(shop, 'orders', 'Sam');
});
afterAll(() => shop.close());

/** Three units of a product that no other test buys. */
async function orderThree(options = {}) {
  const id = `p${next++}`;
  return {
    id,
    order: await StaffOrder.place(shop, { [id]: 3 }, { key, ...options }),
    stock: () => stockLevel(shop, id),
  };
}

describe('parcels', () => {
  test('an order ships in two, each with its stock, mail and tracking number', async () => {
    const { id, order, stock } = await orderThree();
    const first = await order.step('shipOrder', {
      lines: { [id]: 1 },
      trackingNumber: 'ONE1',
      carrier: 'Post',
    });
    expect(first).toMatchObject({ status: 'PLACED', lines: [{ progress: { shipped: 1, toShip: 2 } }] });
    expect(await stock()).toEqual({ onHand: 9, held: 2, free: 7 });
    expect((await order.shopper.order(order.id)).shipmentState).toBe('PARTLY_SHIPPED');
    await expect(order.step('shipOrder', { lines: { [id]: 3 } })).rejects.toThrow(
      /has 2 left to ship, not 3/,
    );
    await expect(order.step('shipOrder', { lines: { [id]: 0 } })).rejects.toThrow(/at least one item/);
    await expect(order.step('shipOrder', { trackingUrl: 'javascript:1' })).rejects.toThrow(/trackingUrl/);

    const { status, history } = await order.step('shipOrder', { trackingNumber: 'TWO2' });
    expect([status, history.at(-1)]).toEqual([
      'SHIPPED',
      { event: 'order.shipped', by: 'Sam', detail: `2 × ${id}` },
    ]);
    expect(await stock()).toEqual({ onHand: 7, held: 0, free: 7 });
    await order.step('updateParcel', { parcelId: first.parcels[0].id, trackingNumber: 'ONE9' });
    expect(
      await order.shopper.ask(
        `{ getOrderById(id: "${order.id}") { trackingNumber parcels { trackingNumber carrier items { quantity } } } }`,
      ),
    ).toEqual({
      trackingNumber: 'TWO2',
      parcels: [
        { trackingNumber: 'ONE9', carrier: 'Post', items: [{ quantity: 1 }] },
        { trackingNumber: 'TWO2', carrier: null, items: [{ quantity: 2 }] },
      ],
    });
    await eventually(() =>
      expect(mailsTo(shop, order.email).join()).toMatch(/ONE1.*The rest follows.*TWO2.*ONE9/s),
    );
  });

  test('cancelling the rest tells the shopper and frees its units, which a refund does not restock again', async () => {
    const { id, order, stock } = await orderThree();
    await order.step('shipOrder', { lines: { [id]: 1 } });
    expect((await order.step('cancelOrder')).status).toBe('SHIPPED');
    await eventually(() => expect(mailsTo(shop, order.email).join()).toMatch(/will not be shipped:\s+2 /));
    expect((await order.refund({ lines: { [id]: 2 }, restock: true })).lines[0].progress).toEqual({
      shipped: 1,
      toShip: 0,
      withdrawn: 2,
      returned: 0,
      refunded: 2,
    });
    expect(await stock()).toEqual({ onHand: 9, held: 0, free: 9 });
  });

  test('cancelling the rest of an unpaid order leaves due what has been shipped', async () => {
    const { id, order, stock } = await orderThree({ paid: false, codes: ['ONE'] });
    await order.step('shipOrder', { lines: { [id]: 1 } });
    const before = await order.shopper.order(order.id);
    await order.shopper.pay(before, { provider: 'manual' });
    // One unit at 10.00, less a third of the discount, and 5.00 for shipping, all with 10% tax.
    expect((await order.step('cancelOrder')).total.amount).toBe(16.14);
    expect(await stock()).toEqual({ onHand: 9, held: 0, free: 9 });
    await eventually(() => expect(mailsTo(shop, order.email).join()).toContain('now comes to $16.14'));

    await expect(order.shopper.pay(before)).rejects.toThrow('comes to 16.14 USD, not 37.4 USD');
    await order.step('recordOrderPayment');
    expect(await booksOf(shop, order)).toMatchObject({
      paymentState: 'PAID',
      payments: [{ cancelled: true }, { received: { minorUnits: 1614 }, attention: [] }],
    });
    expect((await order.refund({ lines: { [id]: 1 }, shipping: true })).paymentState).toBe('REFUNDED');
  });

  test('the old total, paid after the rest was cancelled, is flagged', async () => {
    const { id, order } = await orderThree({ paid: false });
    await order.step('shipOrder', { lines: { [id]: 1 } });
    const payment = await order.shopper.pay(await order.shopper.order(order.id), { provider: 'manual' });
    await order.step('cancelOrder');
    await manage(shop, 'settlePayment', payment.id);
    expect(await booksOf(shop, order)).toMatchObject({
      paymentState: 'PAID',
      payments: [{ attention: ['OVERPAID'] }],
    });
  });

  test('an unpaid order of which only a gift has left is paid once the rest is cancelled', async () => {
    const order = await StaffOrder.place(shop, { gift: 1, [`p${next++}`]: 5 }, { paid: false });
    await order.step('shipOrder', { lines: { gift: 1 } });
    const payment = await order.shopper.pay(await order.shopper.order(order.id), { provider: 'manual' });
    await order.step('cancelOrder');
    await manage(shop, 'failPayment', payment.id);
    expect(await order.read()).toMatchObject({
      paymentState: 'PAID',
      total: { amount: 0 },
      lines: [{ productId: 'gift' }],
    });
  });

  test('a partly shipped order neither expires nor can be cancelled by its shopper', async () => {
    const { id, order } = await orderThree({ paid: false });
    await order.step('shipOrder', { lines: { [id]: 1 } });
    await order.shopper.pay(await order.shopper.order(order.id), { provider: 'manual' });
    expect((await shop.admin(`{ order(id: "${order.id}") { payBy } }`)).order.payBy).toBeNull();
    expect((await order.shopper.cancel(order.id)).code).toBe('CONFLICT');
  });
});

test('no step overwrites a change that its caller has not seen', async () => {
  const { id, order } = await orderThree({ paid: false });
  const expectedRevision = (await order.read()).revision;
  const shipped = await order.step('shipOrder', { trackingNumber: 'FIRST', expectedRevision });
  const steps = {
    shipOrder: { trackingNumber: 'SECOND' },
    updateParcel: { parcelId: shipped.parcels[0].id, trackingNumber: 'SECOND' },
    cancelOrder: {},
    returnOrderItems: { lines: { [id]: 1 }, restock: true },
    correctOrder: { correction: { email: newEmail() } },
    recordOrderPayment: {},
    refundOrder: { amount: 1, idempotencyKey: 'stale' },
  };
  for (const [step, args] of Object.entries(steps))
    await expect(order.step(step, { ...args, expectedRevision })).rejects.toThrow(
      /changed meanwhile \(order shipped by Sam\)/,
    );
  expect(await order.read()).toEqual(shipped);
});

describe('refunds', () => {
  test("the payment's own refund does not end an order, even after one of the order", async () => {
    const { order, stock } = await orderThree();
    await order.refund({ amount: 1 });
    const { payments } = (await shop.admin(`{ order(id: "${order.id}") { payments { id } } }`)).order;
    await manage(shop, 'refundPayment', payments[0].id);
    expect(await order.read()).toMatchObject({ status: 'PLACED', paymentState: 'REFUNDED' });
    expect(await stock()).toEqual({ onHand: 10, held: 3, free: 7 });
  });

  test('unit by unit and with the shipping they add up to the total, and end an order that has not left', async () => {
    const { id, order, stock } = await orderThree({ codes: ['ONE'] });
    const one = { lines: { [id]: 1 }, restock: true };
    expect(await order.refund(one)).toMatchObject({ status: 'PLACED', refunded: { amount: 10.63 } });
    expect(await stock()).toEqual({ onHand: 10, held: 2, free: 8 });
    expect((await order.refund({ ...one, restock: false })).refunded.amount).toBe(21.27);
    expect(await stock()).toEqual({ onHand: 9, held: 1, free: 8 });
    await expect(order.refund({ lines: { [id]: 2 } })).rejects.toThrow(/has 1 left to refund/);
    expect(await order.refund({ ...one, shipping: true })).toMatchObject({
      status: 'CANCELLED',
      paymentState: 'REFUNDED',
      total: { amount: 37.4 },
      refunded: { amount: 37.4 },
    });
    expect(await stock()).toEqual({ onHand: 9, held: 0, free: 9 });
  });

  test('a repeated or simultaneous call refunds and restocks once', async () => {
    const { id, order, stock } = await orderThree();
    const { revision } = await order.step('shipOrder');
    const args = { lines: { [id]: 2 }, restock: true, idempotencyKey: 'once', expectedRevision: revision };
    await Promise.all([order.refund(args), order.refund(args)]);
    await expect(order.refund({ ...args, lines: { [id]: 1 } })).rejects.toThrow(/another refund/);
    expect(await order.refund(args)).toMatchObject({
      refunded: { amount: 22 },
      lines: [{ progress: { refunded: 2, returned: 2 } }],
    });
    expect((await stock()).free).toBe(9);
  });

  test('a returned unit is refunded before one that waits, and is not restocked twice', async () => {
    const { id, order, stock } = await orderThree();
    await order.step('shipOrder', { lines: { [id]: 2 } });
    await expect(order.step('returnOrderItems', { lines: { [id]: 3 }, restock: true })).rejects.toThrow(
      /2 left to return/,
    );
    await order.step('returnOrderItems', { lines: { [id]: 1 }, restock: true });
    const one = { lines: { [id]: 1 }, restock: true };
    expect((await order.refund(one)).lines[0].progress).toEqual({
      shipped: 2,
      toShip: 1,
      withdrawn: 0,
      returned: 1,
      refunded: 1,
    });
    expect(await stock()).toEqual({ onHand: 9, held: 1, free: 8 });
    expect((await order.refund(one)).status).toBe('SHIPPED');
    expect(await stock()).toEqual({ onHand: 9, held: 0, free: 9 });
  });

  test('a unit that comes back damaged is not sold again, even if its refund restocks', async () => {
    const { id, order, stock } = await orderThree();
    await order.step('shipOrder');
    await order.step('returnOrderItems', { lines: { [id]: 1 }, restock: false });
    await order.refund({ lines: { [id]: 1 }, restock: true });
    expect(await stock()).toEqual({ onHand: 7, held: 0, free: 7 });
  });

  test('one that is refused moves no stock, and one that fails later can be made again', async () => {
    const { id, order, stock } = await orderThree({ paid: false });
    const payment = await order.shopper.pay(await order.shopper.order(order.id));
    const one = { lines: { [id]: 1 }, restock: true };
    await expect(order.refund({ ...one, reason: 'FAILED' })).rejects.toThrow(/refund failed/);
    expect((await stock()).held).toBe(3);

    await order.refund({ ...one, reason: 'PENDING' });
    const { reference } = (await shop.admin(`{ payment(id: "${payment.id}") { refunds { reference } } }`))
      .payment.refunds[1];
    const refunds = [{ reference, state: 'FAILED', amount: { minorUnits: 1100, currency: 'USD' } }];
    await shop.request('POST', '/payments/callback/card', {
      paymentId: payment.id,
      state: 'SETTLED',
      refunds,
    });
    expect((await order.refund(one)).lines[0].progress).toMatchObject({
      toShip: 2,
      withdrawn: 1,
      refunded: 1,
    });
  });

  test.each([
    [0, 'CANCELLED', { onHand: 10, held: 0, free: 10 }],
    [1, 'SHIPPED', { onHand: 9, held: 0, free: 9 }],
  ])('amounts that add up to the total free what is left after %i shipped', async (units, status, level) => {
    const { id, order, stock } = await orderThree();
    if (units > 0) await order.step('shipOrder', { lines: { [id]: units } });
    expect((await order.refund({ amount: 38.49 })).status).toBe('PLACED');
    expect(await order.refund({ amount: 0.01 })).toMatchObject({ status, paymentState: 'REFUNDED' });
    expect(await stock()).toEqual(level);
  });

  test('an amount leaves the lines alone, and never passes what was paid', async () => {
    const { order } = await orderThree();
    expect(await order.refund({ amount: 2.5 })).toMatchObject({
      refunded: { amount: 2.5 },
      lines: [{ progress: { toShip: 3 } }],
    });
    await expect(order.refund({ amount: 36.01 })).rejects.toThrow(/36 USD of the payment is left/);
    await expect(order.refund({})).rejects.toThrow(/needs lines, the shipping or an amount/);
  });
});

test('money from outside settles the payment that the shopper announced, once', async () => {
  const { order } = await orderThree({ paid: false });
  await order.shopper.pay(await order.shopper.order(order.id), { provider: 'manual' });
  expect((await order.step('recordOrderPayment', { reference: 'Transfer 7' })).paymentState).toBe('PAID');
  await expect(order.step('recordOrderPayment')).rejects.toThrow(/paid already/);
  expect(
    (await shop.admin(`{ order(id: "${order.id}") { payments { state reference } } }`)).order.payments,
  ).toEqual([{ state: 'SETTLED', reference: 'Transfer 7' }]);
});

test('an address is corrected within its country, and the history keeps the old one and the notes', async () => {
  const { order } = await orderThree();
  const correct = (shippingAddress) => order.step('correctOrder', { correction: { shippingAddress } });
  await expect(correct({ country: 'DE' })).rejects.toThrow(/needs a new order/);
  expect((await correct({ streetAddress: '2 Side St' })).shippingAddress).toEqual({
    streetAddress: '2 Side St',
    city: 'Albany',
    country: 'US',
  });
  expect((await order.step('addOrderNote', { text: 'Rang twice' })).history.slice(-2)).toEqual([
    { event: 'order.updated', by: 'Sam', detail: expect.stringContaining('1 Main St') },
    { event: 'note.added', by: 'Sam', detail: 'Rang twice' },
  ]);
  await order.step('shipOrder');
  await expect(correct({ city: 'Troy' })).rejects.toThrow(/nothing left to ship/);
});

test('the role orders reaches neither keys nor feeds, and a merchandiser no order', async () => {
  for (const query of [
    '{ adminKeys { id } }',
    '{ auditLog { total } }',
    'mutation { adjustStock(item: { productId: "p0" }, by: 1) { free } }',
  ])
    await expect(shop.admin(query, {}, key)).rejects.toThrow(/needs the role/);
  const other = await keyFor(shop, 'merchandiser', 'Kim');
  for (const query of [
    '{ orders { total } }',
    '{ exportCustomer(customer: "a@example.com") }',
    '{ sales(from: "2026-01-01") { orders } }',
  ])
    await expect(shop.admin(query, {}, other)).rejects.toThrow(/needs the role orders or admin/);
});
