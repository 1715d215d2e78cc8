import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { orderOf } from '../../../../subgraphs/commerce/orders/order-table.js';
import { mailsTo, newEmail } from '../../../support/customers.js';
import { eventually, openShop, product } from '../../../support/shop.js';
import { ADDRESS, amountOf, contentsOf, Shopper, stocked } from '../../../support/shopper.js';

const priced = (id, price) => product(id, { title: id, price });
const by = (shipmentMethodId) => ({ shipmentMethod: { shipmentMethodId } });
const to = (country) => ({ shipmentAddress: { address: { ...ADDRESS, country } } });
const POST = by('post');

let shop;
beforeAll(async () => {
  shop = await openShop({
    feed: [
      ...['mug', 'rising', 'early', 'leaving', 'fad'].map((id) => priced(id, 20)),
      product('tea', { title: 'tea', price: 500, currency: 'JPY' }),
      stocked('rug', 80, 3),
    ],
    config: {
      shipping: {
        post: { name: 'Post', price: 4.9, freeFrom: 100, countries: ['US', 'Canada'] },
        courier: { name: 'Courier', price: 15, countries: ['US'] },
        rail: { name: 'Rail', price: { EUR: 9 } },
      },
      taxes: { rates: [{ country: 'US', state: 'NY', percent: 10 }] },
    },
  });
});
afterAll(() => shop.close());

async function methodsFor(shopper, id) {
  const query =
    'query($id: String!) { getOrderShipmentMethods(id: $id) { id cost { moneyAmounts { amount } } } }';
  return (await shopper.ask(query, { id }))?.map(({ id, cost }) => [id, amountOf(cost)]);
}

describe('a draft', () => {
  test('needs items, an address and a shipping method, and shows each step in its total', async () => {
    const guest = await Shopper.guest(shop);
    await guest.changeCart('createCart', {});
    expect((await guest.checkOut()).code).toBe('ORDER_INCOMPLETE');
    await guest.add('mug', 2);
    const { id, ...draft } = (await guest.checkOut()).order;
    expect(draft).toMatchObject({ draft: true, orderNumber: null, totalAmount: [{ amount: 40 }] });
    expect((await guest.place(id)).message).toBe('Give a shipping address first.');

    expect((await guest.setDetails(id, to('US'))).order.totalAmount[0].amount).toBe(44);
    expect((await guest.place(id)).message).toBe('Choose a shipping method first.');
    expect(await methodsFor(guest, id)).toEqual([
      ['post', 4.9],
      ['courier', 15],
    ]);

    await guest.setDetails(id, POST);
    expect((await guest.orders()).total).toBe(0);
    expect((await guest.place(id)).order).toMatchObject({
      status: 'PLACED',
      paymentState: 'UNPAID',
      shipMethod: 'Post',
      billingAddress: { city: 'Albany' },
      shipAmount: { amount: 4.9 },
      taxAmount: { amount: 4.49 },
      totalAmount: [{ amount: 49.39, currency: 'USD', displayValue: '$49.39' }],
    });
    expect(await guest.cart()).toBeNull();
    expect((await guest.setDetails(id, by('courier'))).code).toBe('CONFLICT');
  });

  test('takes the only method that reaches its address, free from the threshold', async () => {
    const guest = await Shopper.guest(shop);
    const { id } = await guest.draft({ mug: 5 }, by('courier'));
    expect((await guest.setDetails(id, to('ca'))).order).toMatchObject({
      shipMethod: 'Post',
      totalAmount: [{ amount: 100 }],
    });
  });

  test.each([
    [to('FR'), 'SHIPPING_UNAVAILABLE'],
    [by('rail'), 'SHIPPING_UNAVAILABLE'],
    [{ ...to('CA'), ...by('courier') }, 'SHIPPING_UNAVAILABLE'],
    [to('Atlantis'), 'BAD_USER_INPUT'],
    [{ email: 'a@example.com\r\nbcc: b@example.com' }, 'BAD_USER_INPUT'],
    [{ billingAddress: { addressId: 'unknown' } }, 'NOT_FOUND'],
  ])('is untouched by refused details (%#)', async (details, code) => {
    const guest = await Shopper.guest(shop);
    const draft = await guest.draft({ mug: 1 }, POST);
    expect((await guest.setDetails(draft.id, details)).code).toBe(code);
    expect(await guest.order(draft.id)).toEqual(draft);
  });

  test('says so when no method has a price in its currency', async () => {
    const guest = await Shopper.guest(shop);
    await guest.add('tea');
    const { id } = (await guest.checkOut()).order;
    expect((await guest.setDetails(id, to('US'))).message).toBe(
      'We do not ship orders in JPY from this site.',
    );
  });

  test("copies an address from its own customer's book alone, under a new id", async () => {
    const [ada, stranger] = [await Shopper.customer(shop), await Shopper.customer(shop)];
    const add =
      'mutation($input: AddressInput!) { addCurrentCustomerAddress(addressInput: $input) { address { id } } }';
    const addressId = (await ada.ask(add, { input: ADDRESS })).address.id;
    const draft = await ada.draft(
      { mug: 1 },
      { shipmentAddress: { addressId }, billingAddress: { addressId } },
    );
    expect(draft).toMatchObject({ email: ada.email, shippingAddress: { city: 'Albany' } });
    expect(new Set([addressId, draft.shippingAddress.id, draft.billingAddress.id]).size).toBe(3);

    const theirs = await stranger.draft({ mug: 1 });
    expect((await stranger.setDetails(theirs.id, { shipmentAddress: { addressId } })).code).toBe('NOT_FOUND');
  });
});

describe('placing an order', () => {
  test('twice gives the same order and one mail', async () => {
    const [guest, email] = [await Shopper.guest(shop), newEmail()];
    const { id } = await guest.draft({ mug: 2 }, { email, ...POST });
    const [first, second] = await Promise.all([guest.place(id), guest.place(id)]);
    expect([first.success, second]).toEqual([true, first]);

    await eventually(async () =>
      expect((await shop.admin('{ deliveries { total } }')).deliveries.total).toBe(0),
    );
    const mails = mailsTo(shop, email);
    expect(mails).toHaveLength(1);
    for (const text of [
      `Subject: Your order ${first.order.orderNumber}`,
      'mug: $40.00',
      'Total: $49.39',
      '1 Main St',
    ]) {
      expect(mails[0]).toContain(text);
    }
  });

  test('is refused after a price change, until checking out again has shown the new total', async () => {
    const guest = await Shopper.guest(shop);
    const { id } = await guest.draft({ rising: 1 }, to('CA'));
    await shop.import([priced('rising', 25)]);
    const refusal = {
      code: 'ORDER_CHANGED',
      message:
        'The price of "rising" has gone from $20.00 to $25.00. The total is now $29.90. Check out again to accept it.',
    };
    expect([await guest.place(id), await guest.place(id)]).toMatchObject([refusal, refusal]);

    expect((await guest.checkOut()).order).toMatchObject({ id, totalAmount: [{ amount: 29.9 }] });
    expect((await guest.place(id)).order.totalAmount[0].amount).toBe(29.9);
  });

  test('is refused when the price changed before the details were set', async () => {
    const guest = await Shopper.guest(shop);
    await guest.add('early');
    const { id } = (await guest.checkOut()).order;
    await shop.import([priced('early', 19)]);
    await guest.setDetails(id, to('CA'));
    expect((await guest.place(id)).code).toBe('ORDER_CHANGED');
  });

  test('is refused after the cart has changed or gone', async () => {
    const guest = await Shopper.guest(shop);
    const { id } = await guest.draft({ mug: 1 }, POST);
    await guest.add('mug');
    expect((await guest.place(id)).message).toMatch(/^Your cart has changed/);
    await guest.removeCart();
    expect((await guest.place(id)).code).toBe('CART_CLOSED');
  });

  test('names a product that has gone, which the shopper can then remove', async () => {
    const guest = await Shopper.guest(shop);
    const { id } = await guest.draft({ mug: 1, leaving: 1 }, POST);
    await shop.import([{ op: 'remove', path: '/products/leaving' }]);
    const message = '"leaving" is no longer available.';
    expect(await guest.place(id)).toMatchObject({ code: 'ITEM_UNAVAILABLE', message });

    const cart = await guest.cart();
    expect(cart.entries[1]).toMatchObject({
      problem: message,
      purchasePrice: null,
      items: [{ displayName: 'leaving' }],
    });
    await guest.changeCart('removeFromCart', { cartId: cart.id, entryId: cart.entries[1].id });
    await guest.checkOut();
    expect((await guest.place(id)).order.orderItems).toHaveLength(1);
  });

  test('takes a number of its own choosing once, which later orders skip', async () => {
    const guest = await Shopper.guest(shop);
    const wanted = String(Number((await guest.buy({ mug: 1 }, POST)).orderNumber) + 2);
    expect((await guest.place((await guest.draft({ mug: 1 }, POST)).id, wanted)).order.orderNumber).toBe(
      wanted,
    );

    const { id } = await guest.draft({ mug: 1 }, POST);
    expect((await guest.place(id, wanted)).code).toBe('CONFLICT');
    expect((await guest.place(id, 'a\nb')).code).toBe('BAD_USER_INPUT');
    const later = [(await guest.place(id)).order, await guest.buy({ mug: 1 }, POST)];
    expect(later.map(({ orderNumber }) => orderNumber - wanted)).toEqual([-1, 1]);
  });
});

describe('the history', () => {
  test('is paged and sorted, newest first by default', async () => {
    const guest = await Shopper.guest(shop);
    for (const mug of [2, 3, 1]) await guest.buy({ mug }, POST);
    const quantities = async (args) =>
      (await guest.orders(args)).orders.map((it) => it.orderItems[0].quantity);

    expect(await quantities({})).toEqual([1, 3, 2]);
    expect(await quantities({ sort: 'orderNumber' })).toEqual([2, 3, 1]);
    expect(await quantities({ sort: 'status, -totalAmount', offset: 1, limit: 1 })).toEqual([2]);
    expect(await guest.orders({ offset: 2 })).toMatchObject({ offset: 2, count: 1, total: 3 });
    await expect(guest.orders({ sort: 'colour' })).rejects.toThrow(/"colour". Known: creationDate/);
  });

  test('refills the cart with what can still be had, and names the rest', async () => {
    const guest = await Shopper.guest(shop);
    const order = await guest.buy({ mug: 1, rug: 2, fad: 1 }, POST);
    await guest.add('mug', 7);
    await shop.import([{ op: 'remove', path: '/products/fad' }]);
    const { cart, message } = await guest.reorder(order.id);

    expect(contentsOf(cart)).toEqual([
      ['mug', 1],
      ['rug-1', 1],
    ]);
    expect(message).toMatch(/too few or none of "rug", "fad"/);
    expect((await guest.order(order.id)).orderItems).toEqual(order.orderItems);
  });

  test("holds nobody else's orders", async () => {
    const [owner, stranger] = [await Shopper.guest(shop), await Shopper.guest(shop)];
    const order = await owner.buy({ mug: 1 }, POST);
    const { id } = await owner.draft({ mug: 1 }, POST);
    const byNumber = (shopper) =>
      shopper.ask(`{ getOrderByOrderNumber(orderNumber: "${order.orderNumber}") { id } }`);

    expect(await byNumber(owner)).toEqual({ id: order.id });
    expect([await byNumber(stranger), await stranger.order(order.id), await stranger.order('')]).toEqual([
      null,
      null,
      null,
    ]);
    expect(await methodsFor(stranger, id)).toBeUndefined();
    const attempts = [
      await stranger.place(id),
      await stranger.place(order.id),
      await stranger.setDetails(id, POST),
      await stranger.reorder(order.id),
    ];
    expect(attempts.map(({ code }) => code)).toEqual(Array(4).fill('NOT_FOUND'));
  });
});

test('an order keeps its totals under the stored key `bill`', async () => {
  const { id } = await (await Shopper.guest(shop)).buy({ mug: 2 }, to('CA'));
  const row = await shop.withStore(({ database }) =>
    database.read.selectFrom('orders').selectAll().where('id', '=', id).executeTakeFirstOrThrow(),
  );
  const stored = JSON.parse(row.content);
  expect([stored.bill.total, stored.totals]).toEqual([4490, undefined]);
  expect(orderOf(row).totals).toEqual(stored.bill);
});
