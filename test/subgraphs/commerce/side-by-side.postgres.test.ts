// Sign-ins, carts, wishlists and drafts hold their shopper's lock, and not the store's.
import { sql } from 'kysely';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { revokeShopper } from '../../../shared/auth/sign-ins.js';
import { removeAbandoned } from '../../../subgraphs/commerce/connectors/local/clean-up.js';
import { Client } from '../../support/client.js';
import { newCustomer, PASSWORD } from '../../support/customers.js';
import { untilSomeoneWaits } from '../../support/locks.js';
import { eventually, openShop, product } from '../../support/shop.js';
import { contentsOf, Shopper } from '../../support/shopper.js';

let shop;
let replica;
beforeAll(async () => {
  shop = await openShop({ feed: ['pen', 'mug'].map((id) => product(id, { title: id, price: 2 })) });
  replica = new Client(await shop.startServer());
});
afterAll(() => shop.close());

/** Runs `act` for one shopper, many times at once and on both servers. */
const atOnce = ({ who }, times, act) =>
  Promise.all(Array.from({ length: times }, (_, n) => act(new Shopper(n % 2 ? shop : replica, who))));

const ownerOf = async (db, cartId) =>
  (await db.selectFrom('carts').selectAll().where('id', '=', cartId).executeTakeFirstOrThrow()).shopper_id;

/** Starts `rival` during a keyed write on a cart's shopper, and does `work` once the rival waits for it. */
const during = (cartId, rival, work) =>
  shop.withStore(async (store) => {
    let outcome;
    await store.database.writeFor(await ownerOf(store.database.read, cartId), async (db) => {
      outcome = rival(store);
      await untilSomeoneWaits(db);
      await work(db);
    });
    return outcome;
  });

const doubleQuantity = (id) => (db) =>
  sql`update carts set content = replace(content, '"quantity":1', '"quantity":2') where id = ${id}`.execute(
    db,
  );

test('shoppers sign in, fill carts and wishlists and check out while the store-wide lock is taken', async () => {
  const { email } = await newCustomer(shop);
  async function browse() {
    const who = await shop.signIn({ username: email, password: PASSWORD });
    const customer = new Shopper(shop, await shop.signIn({ type: 'refresh' }, who));
    await customer.mutate('addEntryToWishlist', { wishlistId: '', itemId: 'mug' }, '');
    return customer.draft({ pen: 1 });
  }
  await shop.withStore(({ database }) =>
    database.write(async (db) => {
      let draft;
      const browsing = browse().then((result) => (draft = result));
      // The statement keeps the lock's holder from counting as stalled.
      await eventually(() => sql`select 1`.execute(db).then(() => expect(draft?.draft).toBe(true)));
      await browsing;
    }),
  );
});

test("one shopper's changes on two servers make one cart, one wishlist and one draft, and none is lost", async () => {
  const guest = await Shopper.guest(shop);
  await atOnce(guest, 12, (it) => it.add('pen'));
  await atOnce(guest, 8, (it) => it.mutate('addEntryToWishlist', { wishlistId: '', itemId: 'mug' }, ''));
  const drafts = await atOnce(guest, 4, (it) => it.checkOut());

  expect(contentsOf(await guest.cart())).toEqual([['pen', 12]]);
  expect(await guest.ask('{ findWishlists { wishlists { entries { quantity } } } }')).toEqual({
    wishlists: [{ entries: [{ quantity: 8 }] }],
  });
  expect(new Set(drafts.map(({ order }) => order.id)).size).toBe(1);
});

test('placing an order waits for a change to its cart, and then sees it', async () => {
  const guest = await Shopper.guest(shop);
  const draft = await guest.draft({ pen: 1 });
  const { id } = await guest.cart();
  expect((await during(id, () => guest.place(draft.id), doubleQuantity(id))).code).toBe('ORDER_CHANGED');
});

test.each(['guest', 'customer'])(
  "a merge waits for a change to the %s's cart, and keeps it",
  async (whose) => {
    const shoppers = { guest: await Shopper.guest(shop), customer: await Shopper.customer(shop) };
    const { guest, customer } = shoppers;
    for (const shopper of [guest, customer]) await shopper.add('pen');
    const { id } = await shoppers[whose].cart();
    const merged = await during(id, () => guest.signInAs(customer), doubleQuantity(id));
    expect(contentsOf(await merged.cart())).toEqual([['pen', 3]]);
  },
);

test('clean-up spares a stale cart that its shopper is changing', async () => {
  const guest = await Shopper.guest(shop);
  const { id } = (await guest.add('pen')).cart;
  const touch = (time) => (db) =>
    db.updateTable('carts').set({ updated_at: time }).where('id', '=', id).execute();
  await shop.withStore(({ database }) => database.write(touch(0)));
  await during(id, removeAbandoned, touch(Date.now()));
  expect((await guest.cart()).id).toBe(id);
});

test("ending a customer's sign-ins takes in one that is being recorded", async () => {
  const customer = await Shopper.customer(shop);
  const { id } = (await customer.add('pen')).cart;
  const signIn = { id: 'late', shopper_id: customer.id, expires_at: Date.now() + 60_000 };
  await during(
    id,
    ({ database }) => database.write((db) => revokeShopper(db, customer.id)),
    (db) => db.insertInto('sign_ins').values(signIn).execute(),
  );
  const late = await shop.withStore(({ database }) =>
    database.read.selectFrom('sign_ins').selectAll().where('id', '=', 'late').executeTakeFirst(),
  );
  expect(late.revoked_at).toEqual(expect.any(Number));
});
