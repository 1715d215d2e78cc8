import { afterAll, beforeAll, expect, test } from 'vitest';
import { mailSettings } from '../../../../subgraphs/commerce/mail/settings.js';
import { expireOrders } from '../../../../subgraphs/commerce/orders/life-cycle.js';
import { Client } from '../../../support/client.js';
import { mailsTo, newEmail } from '../../../support/customers.js';
import { StaffOrder } from '../../../support/orders.js';
import { eventually, openShop } from '../../../support/shop.js';
import { ADDRESS, Shopper, stocked } from '../../../support/shopper.js';

let shop;
beforeAll(async () => {
  shop = await openShop({
    feed: [stocked('lamp', 20, 100)],
    config: {
      shop: { name: 'Oak & Ash', url: 'https://shop.example' },
      channels: { at: { locale: 'de-AT' } },
      hostGroups: { any: { '*': { '/': 'default', '/at': 'at' } } },
      mail: {
        notify: ['owner@shop.example'],
        templates: {
          de: {
            orderPlaced: {
              subject: 'Bestellung {{sequence}}',
              text: 'Danke {{firstName}} {{orderUrl}}',
              html: '<i>{{firstName}}</i>',
            },
          },
        },
      },
    },
  });
});
afterAll(() => shop.close());

async function mailsOf({ email }, count) {
  await eventually(() => expect(mailsTo(shop, `To: ${email}`)).toHaveLength(count));
  return mailsTo(shop, `To: ${email}`);
}
const subjectsOf = (mails) =>
  mails.map((mail) => mail.match(/^Subject: (.*)/m)[1].replace(/\d{4}/, 'N')).sort();
const keyIn = (mail) => mail.match(/#key=([\w-]+)/)[1];

test("each step is mailed in the shop's name, as text and HTML, and the shop is told of the order", async () => {
  const address = { ...ADDRESS, company: '<b>http://evil.example</b>' };
  const order = await StaffOrder.place(shop, { lamp: 2 }, { shipmentAddress: { address } });
  await order.step('shipOrder');
  await order.refund({ amount: 5 });
  const mails = await mailsOf(order, 4);
  expect(subjectsOf(mails)).toEqual([
    'A refund for your order N',
    'Your order N',
    'Your order N is on its way',
    'Your order N is paid',
  ]);
  for (const mail of mails)
    expect(mail).toMatch(/From: "?Oak & Ash.*text\/plain.*text\/html.*Oak &amp; Ash/s);
  expect(mails.join()).toContain('refunded $5.00');
  expect(mails.join()).toContain('&lt;b&gt;http://evil.example&lt;/b&gt;');
  const notice = mailsTo(shop, 'To: owner@shop.example').find((mail) => mail.includes(order.email));
  expect(notice).toContain(`Subject: New order ${order.number}: $40.00`);
});

test('cancelling and expiry are mailed', async () => {
  const [cancelled, expired] = [
    await StaffOrder.place(shop, { lamp: 1 }, { paid: false }),
    await StaffOrder.place(shop, { lamp: 1 }, { paid: false }),
  ];
  await cancelled.step('cancelOrder');
  await shop.withStore(async (store) => {
    await store.database.write((db) =>
      db.updateTable('orders').set({ pay_by: 1 }).where('id', '=', expired.id).execute(),
    );
    await expireOrders(store);
  });
  expect(subjectsOf(await mailsOf(cancelled, 2))).toContain('Your order N is cancelled');
  expect(subjectsOf(await mailsOf(expired, 2))).toContain('Your order N has expired');
});

test("a language's template serves its regions, and the link keeps the channel but not the host that was asked", async () => {
  const mounted = new Client();
  mounted.request = (method, path, ...rest) => shop.request(method, `/at${path}`, ...rest);
  const shopper = await Shopper.guest(mounted);
  const address = { ...ADDRESS, firstName: '<Ada>' };
  const order = await StaffOrder.place(
    shop,
    { lamp: 1 },
    { shopper, paid: false, shipmentAddress: { address } },
  );
  const [mail] = await mailsOf(order, 1);
  for (const text of [
    `Subject: Bestellung ${order.number}`,
    `Danke <Ada> https://shop.example/at/orders/${order.id}#key=`,
    '<i>&lt;Ada&gt;</i>',
  ])
    expect(mail).toContain(text);
});

test("the link's key opens that order alone, until the order's email address is corrected", async () => {
  const [order, other] = [
    await StaffOrder.place(shop, { lamp: 1 }, { paid: false }),
    await StaffOrder.place(shop, { lamp: 1 }),
  ];
  const key = keyIn((await mailsOf(order, 1))[0]);
  const open = async ({ id }, accessKey) =>
    (await shop.query(`{ getOrderById(id: "${id}", accessKey: "${accessKey}") { orderNumber } }`))
      .getOrderById;
  expect([await open(order, key), await open(other, key), await open(order, 'é')]).toEqual([
    { orderNumber: order.number },
    null,
    null,
  ]);

  const email = newEmail();
  await order.step('correctOrder', { correction: { email } });
  const renewed = keyIn((await mailsOf({ email }, 1))[0]);
  expect([await open(order, key), await open(order, renewed)]).toEqual([null, { orderNumber: order.number }]);
});

test.each([
  ['{{#lines}}{{nmae}}{{/lines}}', /no variable "nmae"/],
  ['{{#lines}}', /Unclosed section/],
  ['{{{address}}}', /unescaped/],
])('the template %s is a mistake in the configuration', (text, message) => {
  const { error } = mailSettings.schema.safeParse({
    templates: { de: { orderPaid: { subject: 'Bezahlt', text } } },
  });
  expect(error.issues[0].message).toMatch(message);
});
