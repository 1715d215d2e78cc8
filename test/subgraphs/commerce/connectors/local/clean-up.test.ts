import { expect, test } from 'vitest';
import { removeAbandoned } from '../../../../../subgraphs/commerce/connectors/local/clean-up.js';
import { eventually, newShop, product, startShop } from '../../../../support/shop.js';
import { Shopper } from '../../../../support/shopper.js';

test("clean-up removes what guests abandon, and keeps customers' carts, orders and payments", async () => {
  const shop = await startShop({ feed: [product('pen', { title: 'Pen', price: 1 })] });
  const [gone, active, customer] = [
    await Shopper.guest(shop),
    await Shopper.guest(shop),
    await Shopper.customer(shop),
  ];
  const order = await gone.buy({ pen: 1 });
  await gone.pay(order);
  for (const shopper of [gone, active, customer]) {
    await shopper.draft({ pen: 1 });
    await shopper.mutate('createWishlist', { name: 'Later' }, '');
  }
  const countsAfterCleanUp = () =>
    shop.withStore(async (store) => {
      await removeAbandoned(store);
      const count = async (table) =>
        (await store.database.read.selectFrom(table).select('id').execute()).length;
      return Promise.all(['carts', 'wishlists', 'orders', 'payments'].map(count));
    });
  expect(await countsAfterCleanUp()).toEqual([4, 3, 4, 1]);

  for (const { who } of [gone, customer]) await shop.request('POST', '/signout', undefined, who);
  expect(await countsAfterCleanUp()).toEqual([2, 2, 3, 1]);

  shop.configure({ carts: { abandonAfter: '1ms' } });
  await eventually(async () => expect(await countsAfterCleanUp()).toEqual([1, 2, 2, 1]));
  expect(await active.cart()).toBeNull();
});

test("clean-up removes a guest's payments without an order only where no processor can have taken money", async () => {
  const shop = newShop();
  const settings = { providers: { bank: { module: './bank.mjs' } }, abandonAfter: false };
  shop.file(
    'config/bank.mjs',
    'export default { start: async ({ token }) => ({ state: token }), refund() {} };',
  );
  shop.configure({ payments: settings });
  await shop.import([product('pen', { title: 'Pen', price: 1 })]);
  await shop.serve();
  const [guest, customer] = [await Shopper.guest(shop), await Shopper.customer(shop)];
  const pay = (shopper, input) => shopper.pay({}, { moneyAmount: 5, ...input });
  const kept = [
    await pay(guest, { token: 'SETTLED' }),
    await pay(guest, { token: 'PENDING' }),
    await guest.pay(await guest.buy({ pen: 1 }), { provider: 'manual' }),
  ];
  const unpaid = [await pay(guest, { token: 'FAILED' }), await pay(guest, { provider: 'manual' })];
  const customers = await pay(customer, { provider: 'manual' });

  await shop.withStore(removeAbandoned);
  expect(await guest.payments()).toEqual([...kept, ...unpaid]);
  shop.configure({ payments: { ...settings, abandonAfter: '1ms' } });
  await shop.withStore(removeAbandoned);
  expect([await guest.payments(), await customer.payments()]).toEqual([kept, [customers]]);
});
