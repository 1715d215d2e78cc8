import { afterAll, beforeAll, expect, test } from 'vitest';
import { mailsTo, newEmail } from '../../../support/customers.js';
import { eventually, openShop, product } from '../../../support/shop.js';
import { ADDRESS, manage, Shopper, stocked, stockLevel } from '../../../support/shopper.js';

const variants = {
  'v-101': { attributes: { size: 'Small', supplier: 'Abel' } },
  'v-102': { attributes: { size: 'Large', supplier: 'Baker', sku: 'SH-L', thumb_image: '/large.png' } },
};

let shop;
beforeAll(async () => {
  shop = await openShop({
    feed: [product('shirt', { title: 'Shirt', price: 20 }, { variants }), stocked('rug', 80, 50)],
    config: {
      orders: { require: ['email', 'name', 'streetAddress', 'postalCode'] },
      taxes: { rates: [{ country: 'US', state: 'NY', percent: 8 }] },
      discounts: { FIRST: { percent: 10, maxUsesPerCustomer: 1 } },
      search: { attributes: { supplier: { private: true } } },
    },
  });
});
afterAll(() => shop.close());

const contact = () => ({ email: newEmail() });

test('a line keeps its options, picture, SKU and tax rate once the product is gone', async () => {
  const { email } = contact();
  const { id } = await (await Shopper.guest(shop)).buy({ 'v-102': 1 }, { email });
  await shop.import([{ op: 'remove', path: '/products/shirt' }]);

  const { order } = await shop.admin(
    `{ order(id: "${id}") { lines { sku imageUrl taxRate options { name value } } } }`,
  );
  expect(order.lines).toEqual([
    { sku: 'SH-L', imageUrl: '/large.png', taxRate: 8, options: [{ name: 'size', value: 'Large' }] },
  ]);
  await eventually(() => expect(mailsTo(shop, email).join()).toContain('Shirt (size: Large)'));
});

test('an order is refused until it has what the shop requires', async () => {
  const guest = await Shopper.guest(shop);
  const { id } = await guest.draft({ rug: 1 }, { shipmentAddress: { address: { country: 'US' } } });
  expect(await guest.place(id)).toMatchObject({
    code: 'ORDER_INCOMPLETE',
    message: "Give an email address, the recipient's name, a street address and a postal code first.",
  });
  const address = { ...ADDRESS, country: 'HK', postalCode: '' };
  await guest.setDetails(id, { ...contact(), shipmentAddress: { address } });
  expect((await guest.place(id)).code).toBe('OK');
});

test('a chosen number leaves no gap in the sequence, and stays out of the subject', async () => {
  const [guest, { email }] = [await Shopper.guest(shop), contact()];
  const before = await guest.buy({ rug: 1 }, contact());
  await guest.place((await guest.draft({ rug: 1 }, { email })).id, 'visit-evil.example');
  expect(Number((await guest.buy({ rug: 1 }, contact())).orderNumber)).toBe(Number(before.orderNumber) + 1);
  await eventually(() => expect(mailsTo(shop, email).join()).toContain('Subject: Your order\r\n'));
});

test('a shopper cancels their own unpaid order, and gets its stock and code back', async () => {
  const [guest, stranger, level] = [
    await Shopper.guest(shop),
    await Shopper.guest(shop),
    await stockLevel(shop, 'rug'),
  ];
  await guest.add('rug', 2);
  await guest.applyCodes('FIRST');
  const { id } = await guest.buy({}, contact());
  await guest.add('rug');
  expect((await guest.applyCodes('FIRST')).message).toMatch(/as often as one customer may/);

  expect((await stranger.cancel(id)).code).toBe('NOT_FOUND');
  const answers = await Promise.all([guest.cancel(id), guest.cancel(id)]);
  expect(answers.map(({ order }) => order.status)).toEqual(['CANCELLED', 'CANCELLED']);
  expect(await stockLevel(shop, 'rug')).toEqual(level);
  expect((await guest.applyCodes('FIRST')).code).toBe('OK');
});

test('a code that is limited per customer knows a new guest by their email address', async () => {
  const { email } = contact();
  const answers = [];
  for (const spelling of [email, email.toUpperCase()]) {
    const guest = await Shopper.guest(shop);
    await guest.add('rug');
    await guest.applyCodes('FIRST');
    const { id } = await guest.draft({}, { email: spelling });
    answers.push((await guest.place(id)).code);
    if (spelling !== email) expect((await guest.buy({})).discounts).toEqual([]);
  }
  expect(answers).toEqual(['OK', 'ORDER_CHANGED']);
});

test('a paid order is for the shop to cancel, and a refunded one cannot be shipped', async () => {
  const guest = await Shopper.guest(shop);
  const order = await guest.buy({ rug: 1 }, contact());
  const payment = await guest.pay(order);
  await manage(shop, 'settlePayment', payment.id);
  expect((await guest.cancel(order.id)).code).toBe('CONFLICT');
  await manage(shop, 'refundPayment', payment.id);
  await expect(manage(shop, 'shipOrder', order.id)).rejects.toThrow('refunded in full');
});
