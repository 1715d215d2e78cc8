import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { keyFor } from '../../../support/console.js';
import { changeEmail, mailsTo, newCustomer, newEmail, setGroup } from '../../../support/customers.js';
import { StaffOrder } from '../../../support/orders.js';
import { eventually, openShop } from '../../../support/shop.js';
import { ADDRESS, Shopper, stocked } from '../../../support/shopper.js';
import { openStubServer } from '../../../support/stub-server.js';

let shop;
let books;
beforeAll(async () => {
  // Every webhook is refused, so that the events stay in the outbox.
  books = await openStubServer((_, response) => response.writeHead(500).end());
  shop = await openShop({
    feed: [stocked('lamp', 20, 100)],
    config: {
      webhooks: { books: { url: books.url, secret: Buffer.alloc(32).toString('base64') } },
      deliveries: { retryAfter: [] },
      discounts: { FIRST: { percent: 10, maxUsesPerCustomer: 1 } },
      mail: { notify: ['owner@shop.example'] },
    },
  });
});
afterAll(() => shop.close().then(() => books.close()));

const erase = async (customer, key = shop.adminKey) =>
  (await shop.admin(`mutation { eraseCustomer(customer: "${customer}") { hadAccount orders } }`, {}, key))
    .eraseCustomer;
const exportOf = async (customer) =>
  JSON.parse((await shop.admin(`{ exportCustomer(customer: "${customer}") }`)).exportCustomer);
const salesNow = () =>
  shop.admin(
    `{ sales(from: "${new Date().getUTCFullYear()}-01-01", days: 366) { orders total { amount } refunded { amount } } }`,
  );

/** Every row of every table, and every written mail. */
async function everythingStored() {
  const rows = await shop.withStore(async ({ database: { read } }) => {
    const tables = await read.introspection.getTables();
    return Promise.all(tables.map(({ name }) => read.selectFrom(name).selectAll().execute()));
  });
  const folder = join(shop.data, 'outbox');
  return (
    JSON.stringify(rows) +
    readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8').replaceAll('=\r\n', ''))
  );
}

test('a customer is exported, and erased from every table, event and mail, while the sums and other people stay', async () => {
  const key = await keyFor(shop, 'orders', 'Sam');
  const shipmentAddress = { address: { ...ADDRESS, lastName: 'Zelda', streetAddress: '9 Zelda Lane' } };
  const { id, who } = await newCustomer(shop, { email: 'zelda.old@example.com', lastName: 'Zelda' });
  const shopper = new Shopper(shop, who);
  await setGroup(shop, id, 'trade');
  await shopper.ask(
    'mutation($address: AddressInput!) { addCurrentCustomerAddress(addressInput: $address) { success } }',
    shipmentAddress,
  );
  const own = await StaffOrder.place(
    shop,
    { lamp: 2 },
    { shopper, email: 'zelda.old@example.com', shipmentAddress, codes: ['FIRST'], paid: false },
  );
  await own.step('recordOrderPayment', { reference: 'From Zelda' });
  await changeEmail(shop, who, 'zelda@example.com');
  await shopper.draft({ lamp: 1 }, { shipmentAddress });
  const asGuest = await StaffOrder.place(shop, { lamp: 1 }, { email: 'ZELDA@example.com', shipmentAddress });
  const stranger = await StaffOrder.place(shop, { lamp: 1 });
  await own.step('addOrderNote', { text: 'Zelda rang' });
  await own.step('shipOrder', { trackingNumber: 'ZELDA1' });
  await own.step('returnOrderItems', { lines: { lamp: 1 }, restock: true, reason: 'Zelda disliked it' });
  await own.refund({ lines: { lamp: 1 }, reason: 'For Zelda' });

  const exported = (await shop.admin(`{ exportCustomer(customer: "${id}") }`, {}, key)).exportCustomer;
  expect(JSON.parse(exported)).toMatchObject({
    account: {
      email: 'zelda@example.com',
      group: 'trade',
      formerEmails: ['zelda.old@example.com'],
      addresses: [{ lastName: 'Zelda' }],
    },
    orders: [{ number: own.number }, { status: 'DRAFT' }, { number: asGuest.number }],
    payments: [{ refunds: [{ reason: 'For Zelda' }] }, { state: 'SETTLED' }],
  });
  expect(exported).not.toMatch(/argon2|accessKey/);

  await expect(erase(id)).rejects.toThrow(`Order ${asGuest.number} still needs its address`);
  await asGuest.step('shipOrder');
  const waiting = async () =>
    (await shop.admin('{ deliveries(limit: 200) { deliveries { webhook subject } } }')).deliveries.deliveries;
  await eventually(async () => expect((await waiting()).filter(({ webhook }) => !webhook)).toEqual([]));
  const body = JSON.stringify({ to: 'zelda@example.com', subject: 'Stuck', text: 'Zelda' });
  const events = await waiting();
  await shop.withStore(({ database }) =>
    database.write((db) =>
      db
        .insertInto('outbox')
        .values({
          position: 9999,
          id: 'stuck',
          destination: '',
          subject: 'Stuck',
          body,
          attempts: 9,
          created_at: Date.now(),
        })
        .execute(),
    ),
  );
  const sales = await salesNow();
  expect(await everythingStored()).toMatch(/zelda/i);

  expect(await erase(id, key)).toEqual({ hadAccount: true, orders: 2 });
  expect((await everythingStored()).match(/.{0,80}zelda.{0,40}/gi)).toBeNull();
  expect([await salesNow(), await waiting()]).toEqual([sales, events]);
  expect(await own.read()).toMatchObject({
    total: { amount: 36 },
    refunded: { amount: 18 },
    shippingAddress: { country: 'US', city: null },
  });
  expect((await stranger.read()).email).toBe(stranger.email);
  expect(mailsTo(shop, stranger.email)).toHaveLength(3);
  await expect(shopper.orders()).rejects.toThrow();
  expect((await shop.admin('{ auditLog(limit: 4) { entries { action by } } }')).auditLog.entries).toEqual([
    { action: 'customer.erased', by: 'Sam' },
    { action: 'customer.exported', by: 'Sam' },
    { action: 'customer.grouped', by: 'root' },
    { action: 'key.issued', by: 'root' },
  ]);
});

test("a guest is erased by their address, which leaves a customer's order to that address alone", async () => {
  const guest = await StaffOrder.place(shop, { lamp: 1 });
  const gift = await StaffOrder.place(
    shop,
    { lamp: 1 },
    { shopper: await Shopper.customer(shop), email: guest.email },
  );
  await guest.step('shipOrder');
  expect(await erase(guest.email)).toEqual({ hadAccount: false, orders: 1 });
  expect([(await guest.read()).email, (await gift.read()).shippingAddress.city]).toEqual([null, 'Albany']);
  await expect(erase(guest.email)).rejects.toThrow(/No account, order or cart/);
  await expect(guest.step('addOrderNote', { text: 'She rang' })).rejects.toThrow(/has been erased/);
  await expect(guest.step('shipOrder', { trackingNumber: 'HERS1' })).rejects.toThrow(/has been erased/);
});

test("a guest's payment that names no order is exported and erased with them", async () => {
  const order = await StaffOrder.place(shop, { lamp: 1 });
  await order.step('shipOrder');
  const input = { moneyAmount: 5, idempotencyKey: 'yolanda-1', returnUrl: 'https://shop.example/yolanda' };
  const { id } = await order.shopper.pay({}, input);
  expect((await exportOf(order.email)).payments).toMatchObject([{ orderId: order.id }, { id }]);
  await erase(order.email);
  expect(await everythingStored()).not.toMatch(/yolanda/i);
});

test("signing up with a guest's address and moving on reaches none of their orders, mails or codes", async () => {
  const guest = await StaffOrder.place(shop, { lamp: 1 }, { codes: ['FIRST'] });
  await guest.step('shipOrder');
  const orderMails = () =>
    mailsTo(shop, guest.email).filter(
      (mail) => mail.includes(guest.id) && mail.includes(`To: ${guest.email}`),
    );
  await eventually(() => expect(orderMails()).toHaveLength(3));
  const { id, who } = await newCustomer(shop, { email: guest.email });
  await changeEmail(shop, who, newEmail());
  expect((await exportOf(id)).orders).toEqual([]);
  expect(await erase(id)).toEqual({ hadAccount: true, orders: 0 });
  expect((await guest.read()).email).toBe(guest.email);
  expect(orderMails()).toHaveLength(3);
  const redemption = await shop.withStore(({ database }) =>
    database.read.selectFrom('discount_redemptions').selectAll().where('order_id', '=', guest.id).execute(),
  );
  expect(redemption).toMatchObject([{ email_key: guest.email }]);
});
