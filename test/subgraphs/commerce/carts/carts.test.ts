import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { setGroup } from '../../../support/customers.js';
import { openShop, product } from '../../../support/shop.js';
import { amountOf, contentsOf, Shopper, stocked } from '../../../support/shopper.js';

const sizes = {
  small: { attributes: { price: 10 } },
  large: { attributes: { price: 14, default_sku: true } },
};
const views = {
  jp: { attributes: { price: 15 } },
  kw: { attributes: { price: 1.234, currency: 'KWD' } },
  trade: { attributes: { price: 0.05 } },
};

let shop;
beforeAll(async () => {
  shop = await openShop({
    feed: [
      product('pen', { title: 'Pen', price: 0.1 }, { views }),
      product('mug', { title: 'Mug', price: 12, sale_price: 9 }),
      product('vase', { title: 'Vase', price: 10 }, { variants: sizes }),
      product('bolt', { title: 'Bolt', price: 1.005 }),
      product('yacht', { title: 'Yacht', price: 1e11 }),
      product('beam', { title: 'Beam', price: 5 }, { views: { trade: { attributes: { price: 4 } } } }),
      product('pair', { title: 'Pair', price: 5, inventory: 3 }, { variants: { left: {}, right: {} } }),
      product('fern', { title: 'Fern', price: 5, in_stock: false }),
      stocked('clock', 20, 1),
      stocked('rug', 80, 3),
      stocked('lamp', 30, 5),
    ],
    config: {
      channels: { jp: { view: 'jp', currency: 'JPY' }, kw: { view: 'kw' } },
      hostGroups: {
        test: { 'jp.test': { '/': 'jp' }, 'kw.test': { '/': 'kw' }, '127.0.0.1': { '/': 'default' } },
      },
      restrictedViews: { trade: { groups: ['trade'] } },
    },
  });
});
afterAll(() => shop.close());

describe('entries', () => {
  test('totals are exact, at list and sale prices', async () => {
    const guest = await Shopper.guest(shop);
    expect(await guest.cart()).toBeNull();
    await guest.add('pen___pen', 3);
    await guest.add('bolt', 2);
    const { cart } = await guest.add('mug', 2);

    expect([cart.totalQuantity, amountOf(cart.totalListPrice), amountOf(cart.totalPurchasePrice)]).toEqual([
      7, 26.32, 20.32,
    ]);
    expect(await guest.cart()).toEqual(cart);
  });

  test('a product stands for its default variant, and every reference to a variant joins one entry', async () => {
    const guest = await Shopper.guest(shop);
    for (const reference of ['vase', 'vase___large', '___large', 'vase___small']) await guest.add(reference);
    expect(contentsOf(await guest.cart())).toEqual([
      ['large', 3],
      ['small', 1],
    ]);
  });

  test('attributes keep entries apart, and an update replaces them only when it gives some', async () => {
    const guest = await Shopper.guest(shop);
    const engraved = (text) => ({ customAttrs: [{ name: 'engraving', values: [text] }] });
    for (const text of ['Ada', 'Grace', 'Ada']) await guest.add('mug', 1, engraved(text));
    const { id: cartId, entries } = await guest.cart();
    const update = async (change) =>
      (await guest.changeCart('updateCart', { cartId, entryId: entries[0].id, ...change })).cart.entries;

    expect(entries.map(({ quantity }) => quantity)).toEqual([2, 1]);
    expect((await update({ quantity: 5 }))[0]).toMatchObject({ quantity: 5, ...engraved('Ada') });
    expect((await update(engraved('<b>\0')))[0]).toMatchObject({ quantity: 5, ...engraved('<b>\0') });
    expect(await update({ quantity: 0 })).toEqual([entries[1]]);
  });

  test('additions at the same moment all reach one cart', async () => {
    const guest = await Shopper.guest(shop);
    await Promise.all(Array.from({ length: 10 }, () => guest.add('pen')));
    expect(await guest.cart()).toMatchObject({ totalQuantity: 10, revision: 10 });
  });

  test.each([
    ['nothing', 1, {}, 'ITEM_UNAVAILABLE'],
    ['vase___medium', 1, {}, 'ITEM_UNAVAILABLE'],
    ['pen', 0, {}, 'BAD_USER_INPUT'],
    ['pen', -1, {}, 'BAD_USER_INPUT'],
    ['pen', 2 ** 31 - 1, {}, 'LIMIT_EXCEEDED'],
    ['yacht', 1000, {}, 'LIMIT_EXCEEDED'],
    ['pen', 1, { customAttrs: [{ name: 'note', values: ['x'.repeat(5000)] }] }, 'LIMIT_EXCEEDED'],
    ['pen', 1, { cartId: 'no\0cart' }, 'NOT_FOUND'],
    ['rug', 4, {}, 'OUT_OF_STOCK'],
    ['fern', 1, {}, 'OUT_OF_STOCK'],
  ])('adding %s × %i is refused, and starts no cart (%#)', async (itemId, quantity, rest, code) => {
    const guest = await Shopper.guest(shop);
    expect(await guest.add(itemId, quantity, rest)).toMatchObject({ success: false, code });
    expect(await guest.cart()).toBeNull();
  });

  test('entries that draw on one stock are counted together', async () => {
    const guest = await Shopper.guest(shop);
    await guest.add('rug', 2);
    await guest.add('pair___left', 2);
    expect(await guest.add('rug', 2, { customAttrs: [{ name: 'gift' }] })).toMatchObject({
      code: 'OUT_OF_STOCK',
      message: 'We have only 3 of "rug".',
    });
    expect((await guest.add('pair___right', 2)).code).toBe('OUT_OF_STOCK');
  });

  test('an entry that runs short says so, and can be lowered step by step', async () => {
    const guest = await Shopper.guest(shop);
    const { cart } = await guest.add('lamp', 5);
    await shop.import([stocked('lamp', 30, 2)]);
    const lowerTo = async (quantity) =>
      (await guest.changeCart('updateCart', { cartId: cart.id, entryId: cart.entries[0].id, quantity })).cart;

    expect((await lowerTo(4)).entries[0].problem).toBe('We have only 2 of "lamp".');
    expect((await lowerTo(2)).entries[0].problem).toBeNull();
  });
});

describe('carts', () => {
  test('a new cart is the current one and can take over an old one, and a removed one is closed', async () => {
    const guest = await Shopper.guest(shop);
    const { cart: first } = await guest.add('pen', 2);
    const { cart: second } = await guest.changeCart('createCart', { oldCartId: first.id });
    expect(await guest.cart()).toEqual(second);
    expect(contentsOf(second)).toEqual([['pen', 2]]);
    expect(second.entries[0].id).not.toBe(first.entries[0].id);

    expect((await guest.removeCart()).cart).toMatchObject({ id: second.id, active: false, state: 'REMOVED' });
    expect((await guest.add('pen', 1, { cartId: second.id })).code).toBe('CART_CLOSED');
    expect(await guest.cart()).toBeNull();
  });

  test('a shopper keeps their twenty newest carts', async () => {
    const guest = await Shopper.guest(shop);
    const ids = [];
    while (ids.length < 21) ids.push((await guest.changeCart('createCart', {})).cart.id);
    expect([await guest.cart(ids[0]), (await guest.cart(ids[1])).id]).toEqual([null, ids[1]]);
  });

  test("someone else's cart is not found", async () => {
    const [owner, stranger] = [await Shopper.guest(shop), await Shopper.guest(shop)];
    const { cart } = await owner.add('pen');
    const entry = { cartId: cart.id, entryId: cart.entries[0].id };
    const attempts = [
      await stranger.add('pen', 1, { cartId: cart.id }),
      await stranger.changeCart('updateCart', { ...entry, quantity: 2 }),
      await stranger.changeCart('removeFromCart', entry),
      await stranger.changeCart('createCart', { oldCartId: cart.id }),
      await stranger.removeCart(cart.id),
      await stranger.checkOut(cart.id),
    ];
    expect(attempts.map(({ code }) => code)).toEqual(Array(6).fill('NOT_FOUND'));
    expect([await stranger.cart(cart.id), await owner.cart()]).toEqual([null, cart]);
  });

  test('a cart needs a token', async () => {
    expect((await shop.attempt('{ getCart { id } }')).code).toBe('UNAUTHENTICATED');
  });

  test.each([
    ['jp.test', { amount: 45, currency: 'JPY' }],
    ['kw.test', { amount: 3.702, currency: 'KWD' }],
  ])('on %s a cart has the prices and currency of that view, and stays there', async (host, total) => {
    const abroad = await Shopper.guest(shop, { host });
    await abroad.changeCart('createCart', { currency: 'USD' });
    const { cart } = await abroad.add('pen', 3);
    expect(cart.totalPurchasePrice.moneyAmounts).toEqual([total]);
    expect((await abroad.add('mug')).code).toBe('ITEM_UNAVAILABLE');

    const atHome = new Shopper(shop, { authorization: abroad.who.authorization });
    expect([await atHome.cart(), await atHome.cart(cart.id)]).toEqual([null, null]);
  });

  test('contract prices, and what is sold by contract alone, last only while the customer is in the group', async () => {
    const customer = await Shopper.customer(shop);
    await setGroup(shop, customer.id, 'trade');
    await customer.add('pen', 10);
    expect(amountOf((await customer.add('beam')).cart.totalPurchasePrice)).toBe(4.5);

    await setGroup(shop, customer.id, null);
    const cart = await customer.cart();
    expect(amountOf(cart.totalPurchasePrice)).toBe(1);
    expect(cart.entries[1].problem).toBe('"Beam" is no longer available.');
    expect((await customer.add('beam')).code).toBe('ITEM_UNAVAILABLE');
  });
});

describe('signing in', () => {
  async function twoCarts(ofCustomer, ofGuest) {
    const [customer, guest] = [await Shopper.customer(shop), await Shopper.guest(shop)];
    for (const [id, quantity] of Object.entries(ofCustomer)) await customer.add(id, quantity);
    for (const [id, quantity] of Object.entries(ofGuest)) await guest.add(id, quantity);
    return { customer, guest, oldCartId: (await guest.cart())?.id };
  }

  test('merges the carts once, however often it is repeated', async () => {
    const { customer, guest, oldCartId } = await twoCarts({ pen: 1, mug: 1 }, { pen: 2 });
    const hint = { oldCartId, mergeWithExistingCustomerCart: 'true' };
    const [signedIn] = await Promise.all([guest.signInAs(customer, hint), guest.signInAs(customer, hint)]);
    await signedIn.signInAs(customer, hint);

    expect(contentsOf(await customer.cart())).toEqual([
      ['pen', 3],
      ['mug', 1],
    ]);
    expect([(await signedIn.cart()).id, await guest.cart(oldCartId)]).toEqual([oldCartId, null]);
  });

  test("replaces the customer's cart when told not to merge", async () => {
    const { customer, guest, oldCartId } = await twoCarts({ mug: 1 }, { pen: 2 });
    await guest.signInAs(customer, { oldCartId, mergeWithExistingCustomerCart: 'false' });
    expect(contentsOf(await customer.cart())).toEqual([['pen', 2]]);
  });

  test("brings the guest's cart along even when it is not named", async () => {
    const { customer, guest } = await twoCarts({ mug: 1 }, { pen: 2 });
    await guest.signInAs(customer);
    expect(contentsOf(await customer.cart())).toEqual([
      ['pen', 2],
      ['mug', 1],
    ]);
  });

  test('caps a merged entry at the stock', async () => {
    const { customer, guest, oldCartId } = await twoCarts({ rug: 2 }, { rug: 2 });
    await guest.signInAs(customer, { oldCartId });
    expect(contentsOf(await customer.cart())).toEqual([['rug-1', 3]]);
  });

  test('keeps an entry that has sold out, so that the shopper learns of it', async () => {
    const { customer, guest, oldCartId } = await twoCarts({ pen: 1 }, { clock: 1 });
    await (await Shopper.guest(shop)).buy({ clock: 1 });
    await guest.signInAs(customer, { oldCartId });
    expect((await customer.cart()).entries.map(({ problem }) => problem)).toEqual([
      '"clock" is sold out.',
      null,
    ]);
  });

  test("takes nothing from a stranger's cart, or from the customer who was signed in before", async () => {
    const { customer: earlier, guest: stranger, oldCartId } = await twoCarts({ mug: 1 }, { pen: 2 });
    const customer = await Shopper.customer(shop);
    await (await Shopper.guest(shop)).signInAs(customer, { oldCartId });
    await earlier.signInAs(customer, { oldCartId: (await earlier.cart()).id });

    expect(await customer.cart()).toBeNull();
    expect([(await stranger.cart()).totalQuantity, (await earlier.cart()).totalQuantity]).toEqual([2, 1]);
  });

  test("keeps the guest's orders, payments, wishlists and draft", async () => {
    const { customer, guest } = await twoCarts({}, {});
    const own = await customer.pay({}, { moneyAmount: 1, idempotencyKey: 'first' });
    const order = await guest.buy({ mug: 1 });
    const payment = await guest.pay(order, { idempotencyKey: 'first' });
    await guest.mutate('createWishlist', { name: 'Later' }, '');
    const draft = await guest.draft({ pen: 1 });
    await guest.signInAs(customer);

    expect(await customer.pay(order, { idempotencyKey: 'first' })).toEqual(payment);
    expect(await customer.payments()).toEqual([own, payment]);
    expect(await customer.ask('{ findWishlistById { name } }')).toEqual({ name: 'Later' });
    await customer.place(draft.id);
    expect((await customer.orders()).orders.map(({ id }) => id)).toEqual([draft.id, order.id]);
    expect([(await guest.orders()).total, await guest.payments()]).toEqual([0, []]);
  });
});
