import { expect, test } from 'vitest';
import { eventually, newShop } from '../../../support/shop.js';
import { Shopper, stocked, stockLevel } from '../../../support/shopper.js';

const PROVIDER = `export default {
  holdMs: 3600000,
  start: async ({ token }) => ({ state: 'PENDING', redirectUrl: 'https://pay.example', processing: token === 'debit' }),
  async refund() {},
};`;
const WEEK = 7 * 24;

test('an order that awaits an online payment has a hold time of its own', async () => {
  const shop = newShop();
  const payments = { providers: { card: { module: shop.file('card.mjs', PROVIDER) } } };
  shop.configure({ payments });
  await shop.import([stocked('rug', 80, 5)]);
  const guest = await Shopper.guest(await shop.serve());
  async function hoursFor({ id }) {
    const { order } = await shop.admin(`{ order(id: "${id}") { createdAt payBy } }`);
    return Math.round((Date.parse(order.payBy) - Date.parse(order.createdAt)) / 3_600_000);
  }

  const order = await guest.buy({ rug: 1 });
  const hours = [await hoursFor(order)];
  for (const input of [{ provider: 'manual' }, {}, { token: 'debit' }]) {
    await guest.pay(order, input);
    hours.push(await hoursFor(order));
  }
  expect(hours).toEqual([1, WEEK, 1, WEEK]);
  expect(await hoursFor(await guest.buy({ rug: 1 }, { paymentMethod: { paymentMethodId: 'manual' } }))).toBe(
    WEEK,
  );

  await shop.stop();
  shop.configure({ payments, orders: { payOnlineWithin: '1ms' } });
  await shop.serve();
  const { id } = await guest.buy({ rug: 3 });
  await eventually(async () => expect((await guest.order(id)).status).toBe('EXPIRED'));
  expect(await stockLevel(shop, 'rug')).toEqual({ onHand: 5, held: 2, free: 3 });
});
