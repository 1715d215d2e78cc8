// Random runs of orders, payments, refunds and counts, against a model that is plain arithmetic.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { importFeed } from '../../../../shared/feeds/import/import-feed.js';
import { fileSource } from '../../../../shared/feeds/source.js';
import { expireOrders } from '../../../../subgraphs/commerce/orders/life-cycle.js';
import { eventually, newShop } from '../../../support/shop.js';
import { manage, Shopper, stocked, unitsShown } from '../../../support/shopper.js';

const PROVIDER = `export default {
  start: async ({ token }) => ({ state: token, redirectUrl: 'https://pay.example' }),
  verifyCallback: async ({ body }) => JSON.parse(body),
  partialRefunds: true,
  async refund() {},
};`;
const [PRICE, SHIPPING, DISCOUNT, CODE_USES] = [1990, 500, 300, 2];

const REFUND = `mutation($id: String!, $amount: Float, $key: String) {
  refundPayment(id: $id, amount: $amount, idempotencyKey: $key) { id } }`;
const STATE = `query($product: String!, $email: String) {
  stock(productId: $product) { onHand held free }
  orders(filter: { text: $email }, limit: 200) { orders {
    id status paymentState total { minorUnits } refunded { minorUnits }
    payments { id state refunded { minorUnits } refunds { amount { minorUnits } } }
  } }
}`;

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const isPaid = ({ state }) => state === 'SETTLED';

/** One product and one shopper. Each step acts on the shop and on the model, and expects the same verdict of both. */
class Run {
  orders = [];
  onHand = 8;
  figure = 8;

  constructor(shop, store, guest, product, inventoryIs) {
    Object.assign(this, { shop, store, guest, product, inventoryIs, email: `${product}@example.com` });
  }

  get held() {
    return sum(this.orders.filter(({ status }) => status === 'PLACED').map(({ quantity }) => quantity));
  }

  get free() {
    return Math.max(0, this.onHand - this.held);
  }

  paymentState({ payments, total }) {
    const paid = payments.filter(isPaid);
    if (paid.length > 0) return paid.every(({ refunds }) => sum(refunds) === total) ? 'REFUNDED' : 'PAID';
    if (payments.length === 0) return 'UNPAID';
    return payments.some(({ state }) => state === 'PENDING') ? 'PENDING' : 'FAILED';
  }

  async succeeds(attempt, expected) {
    const refusal = await attempt.then(
      () => undefined,
      ({ message }) => message.split(':')[0],
    );
    expect(refusal).toBe(expected ? undefined : 'CONFLICT');
    return expected;
  }

  failPending({ payments }) {
    for (const payment of payments) if (payment.state === 'PENDING') payment.state = 'FAILED';
  }

  release(order, status) {
    order.status = status;
    this.failPending(order);
    if (order.leftOutOfCount) this.onHand -= order.quantity;
  }

  async feed(operation) {
    const report = await importFeed(
      this.store,
      [fileSource(this.shop.file('step.jsonl', JSON.stringify(operation)))],
      {},
    );
    expect(report.errors).toEqual([]);
    await eventually(async () => expect(await unitsShown(this.shop, this.product)).toBe(this.free));
  }

  async place(_, n) {
    const quantity = 1 + (n % 3);
    expect((await this.guest.add(this.product, quantity)).code).toBe(
      quantity <= this.free ? 'OK' : 'OUT_OF_STOCK',
    );
    if (quantity > this.free) return;
    const uses = this.orders.filter(
      ({ hasCode, status }) => hasCode && ['PLACED', 'SHIPPED'].includes(status),
    );
    const { success: hasCode } = await this.guest.applyCodes('THREE');
    expect(hasCode).toBe(uses.length < CODE_USES);
    const order = await this.guest.buy({}, { email: this.email });
    const total = 1.1 * (quantity * PRICE - (hasCode ? DISCOUNT : 0) + SHIPPING);
    this.orders.push({ ...order, quantity, hasCode, total: Math.round(total), payments: [] });
  }

  async pay(order, n) {
    const state = ['SETTLED', 'PENDING', 'SETTLED', 'FAILED'][n % 4];
    const paying = this.guest.pay(order, { token: state });
    if (
      !(await this.succeeds(
        paying,
        ['PLACED', 'SHIPPED'].includes(order.status) && !order.payments.some(isPaid),
      ))
    )
      return;
    this.failPending(order);
    order.payments.push({ id: (await paying).id, state, refunds: [] });
  }

  /** The processor's news, however late: money that it took counts, even for an order that is over. */
  async callBack(order, n) {
    const payment = order.payments[n % order.payments.length];
    if (!payment) return;
    const state = n % 5 ? 'SETTLED' : 'FAILED';
    const { status } = await this.shop.request('POST', '/payments/callback/card', {
      paymentId: payment.id,
      state,
    });
    expect(status).toBe(200);
    if (!isPaid(payment)) payment.state = state;
    if (isPaid(payment)) this.failPending(order);
  }

  async refund(order, n) {
    const payment = order.payments.findLast(isPaid);
    if (!payment) return;
    const left = order.total - sum(payment.refunds);
    const cents = (n % 2 ? left : n) || 1;
    const variables = { id: payment.id, amount: cents / 100, key: `refund ${payment.refunds.length}` };
    const twice = Promise.all([1, 2].map(() => this.shop.admin(REFUND, variables)));
    if (await this.succeeds(twice, cents <= left)) payment.refunds.push(cents);
  }

  async ship(order) {
    const ships = order.status === 'PLACED' && this.paymentState(order) !== 'REFUNDED';
    await this.succeeds(manage(this.shop, 'shipOrder', order.id), ships || order.status === 'SHIPPED');
    if (!ships) return;
    order.status = 'SHIPPED';
    this.onHand -= order.quantity;
  }

  async cancel(order, n) {
    const cancels = order.status === 'PLACED' && (n % 2 === 1 || !order.payments.some(isPaid));
    if (n % 2)
      await this.succeeds(
        manage(this.shop, 'cancelOrder', order.id),
        cancels || order.status === 'CANCELLED',
      );
    else
      expect((await this.guest.cancel(order.id)).success).toBe(
        cancels || ['CANCELLED', 'EXPIRED'].includes(order.status),
      );
    if (cancels) this.release(order, 'CANCELLED');
  }

  async expire(order) {
    await this.store.database.write((db) =>
      db
        .updateTable('orders')
        .set({ pay_by: 1 })
        .where('id', '=', order.id)
        .where('pay_by', 'is not', null)
        .execute(),
    );
    await expireOrders(this.store);
    if (order.status === 'PLACED' && !order.payments.some(isPaid)) this.release(order, 'EXPIRED');
  }

  async count(_, n) {
    this.figure = 4 + (n % 8);
    this.onHand = this.figure + (this.inventoryIs === 'free' ? this.held : 0);
    for (const order of this.orders) order.leftOutOfCount = this.inventoryIs === 'free';
    const path = `/products/${this.product}/variants/${this.product}-1/attributes/inventory`;
    await this.feed({ op: 'add', path, value: this.figure });
  }

  async repeatFigure() {
    await this.feed(stocked(this.product, PRICE / 100, this.figure));
  }

  async countByHand(_, n) {
    const item = `{ productId: "${this.product}", variantId: "${this.product}-1" }`;
    this.onHand = n % 12;
    await this.shop.admin(`mutation { setStock(item: ${item}, onHand: ${this.onHand}) { free } }`);
    for (const order of this.orders) order.leftOutOfCount = false;
  }

  async expectSameState() {
    const { stock, orders } = await this.shop.admin(STATE, { product: this.product, email: this.email });
    const amount = (minorUnits) => ({ minorUnits });
    const byId = (a, b) => a.id.localeCompare(b.id);
    expect(stock).toEqual([{ onHand: this.onHand, held: this.held, free: this.free }]);
    expect(orders.orders.map((it) => ({ ...it, payments: it.payments.sort(byId) }))).toEqual(
      this.orders.toReversed().map((order) => ({
        id: order.id,
        status: order.status,
        paymentState: this.paymentState(order),
        total: amount(order.total),
        refunded: amount(sum(order.payments.flatMap(({ refunds }) => refunds))),
        payments: order.payments.toSorted(byId).map(({ id, state, refunds }) => ({
          id,
          state: sum(refunds) === order.total ? 'REFUNDED' : state,
          refunded: amount(sum(refunds)),
          refunds: refunds.map((cents) => ({ amount: amount(cents) })),
        })),
      })),
    );
  }
}

const WEIGHTS = {
  place: 4,
  pay: 5,
  callBack: 3,
  refund: 4,
  ship: 2,
  cancel: 2,
  expire: 1,
  count: 1,
  repeatFigure: 1,
  countByHand: 1,
};
const step = fc.tuple(
  fc.oneof(...Object.entries(WEIGHTS).map(([name, weight]) => ({ arbitrary: fc.constant(name), weight }))),
  fc.nat(2),
  fc.nat(3000),
);

test.each(['free', 'onHand'])('every sum stays right where figures are %s', async (inventoryIs) => {
  const shop = newShop();
  shop.configure({
    stock: { inventoryIs },
    payments: { providers: { card: { module: shop.file('card.mjs', PROVIDER) } } },
    discounts: { THREE: { amount: DISCOUNT / 100, maxUsesPerCustomer: CODE_USES } },
    shipping: { post: { name: 'Post', price: SHIPPING / 100 } },
    taxes: { rates: [{ percent: 10 }] },
  });
  await shop.serve();

  let runs = 0;
  await shop.withStore((store) => {
    const property = fc.asyncProperty(fc.array(step, { minLength: 30, maxLength: 40 }), async (steps) => {
      const run = new Run(shop, store, await Shopper.guest(shop), `run${runs++}x`, inventoryIs);
      await run.repeatFigure();
      for (const [name, age, n] of [['place', 0, 0], ...steps]) {
        await run[name](run.orders.at(-1 - (age % run.orders.length)), n);
        await run.expectSameState();
      }
    });
    return fc.assert(property, { numRuns: 5, endOnFailure: true });
  });
});
