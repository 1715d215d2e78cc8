import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { sharedBrowser } from '../../support/browser.js';
import {
  button,
  choose,
  expectAccessibleOnPhone,
  expectNoMarkup,
  field,
  holdRequests,
  keyFor,
  MARKUP,
  press,
  returnToTab,
  submit,
} from '../../support/console.js';
import { StaffOrder } from '../../support/orders.js';
import { booksOf, shopWithProviders } from '../../support/payments.js';
import { openShop, startShop } from '../../support/shop.js';
import { ADDRESS, Shopper, stocked, unitsShown } from '../../support/shopper.js';
import { stubServer } from '../../support/stub-server.js';

const { openConsole } = sharedBrowser();
let shop;
beforeAll(async () => {
  shop = await openShop({ feed: [stocked('lamp', 19.99, 10), stocked('rug', 50, 3)] });
});
afterAll(() => shop.close());

async function pendingOrder(items, address = ADDRESS) {
  const shopper = await Shopper.guest(shop);
  const order = await shopper.buy(items, { shipmentAddress: { address } });
  await shopper.pay(order);
  return { shopper, order };
}

test('an order is found, settled and shipped, and its address stays text', async () => {
  const { shopper, order } = await pendingOrder(
    { 'lamp-1': 2 },
    { ...ADDRESS, lastName: MARKUP, streetAddress: MARKUP },
  );
  const page = await openConsole(shop, '/orders');
  await page.getByText(`Ada ${MARKUP}`).waitFor();
  await expectAccessibleOnPhone(page);
  await field(page, 'Search orders').fill('nobody');
  await page.getByText('No order matches').waitFor();
  await field(page, 'Search orders').fill('ada');
  await page.getByRole('link', { name: order.orderNumber }).click();
  await page.getByRole('row', { name: 'Total $39.98', exact: true }).waitFor();
  await expectNoMarkup(page);
  await expectAccessibleOnPhone(page);

  await button(page, 'Settle').click();
  await submit(page, 'Settle');
  await button(page, 'Ship').click();
  await field(page, 'Tracking number').fill('1Z 999');
  await submit(page, 'Ship');
  await page.getByText('Order shipped').waitFor();
  expect(await shopper.order(order.id)).toMatchObject({
    status: 'SHIPPED',
    paymentState: 'PAID',
    trackingNumber: '1Z 999',
  });
});

test('a payment fails with a message, and the next is refunded once its order is cancelled', async () => {
  const { shopper, order } = await pendingOrder({ 'rug-1': 1 });
  const page = await openConsole(shop, '/payments');
  const row = page.getByRole('row', { name: `for order ${order.orderNumber}` });
  await row.waitFor();
  await expectAccessibleOnPhone(page);
  await button(row, 'Fail').click();
  await field(page, 'Message for the shopper').fill('The cheque bounced.');
  await submit(page, 'Mark as failed');
  expect(await shopper.payments()).toMatchObject([{ state: 'FAILED', message: 'The cheque bounced.' }]);

  await shopper.pay(order);
  await choose(page, field(page, 'State'), 'Pending');
  await button(row, 'Settle').click();
  await submit(page, 'Settle');
  await choose(page, field(page, 'State'), 'Failed');
  await row.getByRole('link').click();
  await button(page, 'Cancel order').click();
  await submit(page, 'Cancel order');
  await page.getByText('Refund its payment.').waitFor();
  await button(page, 'Refund').click();
  await submit(page, 'Refund');
  expect(await shopper.order(order.id)).toMatchObject({ status: 'CANCELLED', paymentState: 'REFUNDED' });
  expect(await unitsShown(shop, 'rug')).toBe(3);
});

test('a stale tab is told what changed, and overwrites nothing', async () => {
  const order = await StaffOrder.place(shop, { lamp: 2 });
  const page = await openConsole(shop, `/orders/${order.id}`);
  await button(page, 'Ship').click();
  await field(page, 'Quantity of lamp').fill('1');
  await field(page, 'Tracking number').fill('SECOND');
  await order.step('shipOrder', { lines: { lamp: 1 }, trackingNumber: 'FIRST' });
  await button(page.getByRole('dialog'), 'Ship').click();
  await page.getByText('has changed meanwhile (order partly shipped by root)').waitFor();
  expect((await order.read()).parcels).toMatchObject([{ trackingNumber: 'FIRST' }]);

  await order.step('updateParcel', { parcelId: (await order.read()).parcels[0].id, carrier: 'Post' });
  await returnToTab(page);
  await page.getByText('Post FIRST').waitFor();
  await button(page.getByRole('dialog'), 'Ship').click();
  await page.getByText(/has changed meanwhile \((?!order partly shipped)/).waitFor();

  await submit(page, 'Ship');
  await button(page, 'Edit tracking of parcel 2').click();
  await field(page, 'Tracking number').fill('THIRD');
  await submit(page, 'Save');
  expect((await order.read()).parcels).toMatchObject([
    { trackingNumber: 'FIRST' },
    { trackingNumber: 'THIRD' },
  ]);
});

test('Escape and a link ask before they lose what was typed', async () => {
  const order = await StaffOrder.place(shop, { lamp: 1 });
  const page = await openConsole(shop, `/orders/${order.id}`);
  const answers = ['dismiss', 'accept', 'dismiss', 'accept'];
  page.on('dialog', (question) => question[answers.shift()]());

  await button(page, 'Ship').click();
  await field(page, 'Tracking number').press('Escape');
  await button(page, 'Ship').click();
  await field(page, 'Tracking number').fill('1Z');
  await page.keyboard.press('Escape');
  expect(await field(page, 'Tracking number').inputValue()).toBe('1Z');
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });

  await field(page, 'Note').fill('Ring the');
  await page.getByRole('link', { name: 'Skip to the content' }).press('Enter');
  expect(answers).toHaveLength(2);
  await page.getByRole('link', { name: 'All orders' }).click();
  expect(await field(page, 'Note').inputValue()).toBe('Ring the');
  await page.getByRole('link', { name: 'Customers' }).press('Enter');
  await field(page, 'Search customers').waitFor();
  expect(answers).toEqual([]);
});

test('a refused refund can be tried again, and is reported even if its dialog has been closed', async () => {
  const answers = ['No funds.', 'Still no funds.'].map((message) => ({ state: 'FAILED', message }));
  const own = await shopWithProviders({
    bank: { partialRefunds: true, refund: async () => answers.shift() ?? { state: 'SUCCEEDED' } },
  });
  onTestFinished(() => own.close());
  const { guest, order } = await own.ordered();
  await guest.pay(order, { provider: 'bank', token: 'SETTLED' });

  // The list has one page, so an address past its end leads back to it.
  const page = await openConsole(own, '/payments?offset=40');
  await press(page, 'Refund');
  const release = await holdRequests(page);
  await press(page.getByRole('dialog'), 'Refund');
  await submit(page, 'Go back');
  release();
  await page.getByText('The refund failed. No funds.').waitFor();

  await press(page, 'Refund');
  await press(page.getByRole('dialog'), 'Refund');
  await page.getByRole('dialog').getByText('Still no funds.').waitFor();
  await submit(page, 'Refund');
  expect((await booksOf(own, order)).paymentState).toBe('REFUNDED');
});

test('a key is issued and revoked by keyboard, and the audit log tells of it', async () => {
  const page = await openConsole(shop, '/staff');
  await button(page, 'Issue a key').press('Enter');
  await field(page, 'Name').fill('Sam');
  await expectAccessibleOnPhone(page);
  await field(page, 'Name').press('Enter');
  const key = await field(page, 'Key').inputValue();
  await submit(page, 'Done');
  expect((await shop.admin('{ me { name role } }', {}, key)).me).toEqual({ name: 'Sam', role: 'orders' });
  await expectAccessibleOnPhone(page);

  await button(page, 'Revoke Sam').press('Enter');
  await submit(page, 'Revoke');
  await page.getByText('Key revoked').waitFor();
  await expect(shop.admin('{ me { name } }', {}, key)).rejects.toThrow(/not known/);
});

test('the role orders finds a failed webhook from the overview, and resends it', async () => {
  const erp = await stubServer((_, response) => response.writeHead(500).end());
  const webhooks = {
    erp: { url: erp.url, secret: Buffer.alloc(32).toString('base64'), events: ['order.placed'] },
  };
  const own = await startShop({
    feed: [stocked('lamp', 5, 9)],
    config: { webhooks, deliveries: { retryAfter: [] } },
  });
  await StaffOrder.place(own, { lamp: 1 });
  await expect
    .poll(async () => (await own.admin('{ deliveries(failed: true) { total } }')).deliveries.total, {
      timeout: 30_000,
    })
    .toBe(1);

  const page = await openConsole(own, '/overview', { key: await keyFor(own, 'orders', 'Sam') });
  await page.getByRole('link', { name: '1 webhook or mail has failed' }).click();
  await page.getByText('answered with status 500').waitFor();
  await expectAccessibleOnPhone(page);
  erp.handle = (_, response) => response.end();
  await button(page, 'Resend order.placed, to the webhook erp').click();
  await page.getByText('Nothing has failed').waitFor();
  expect(erp.requests).toHaveLength(2);
});

test('a list that cannot load says so, and recovers', async () => {
  const page = await openConsole(shop, '/orders/none', { expected: [/ERR_FAILED/] });
  await page.getByText('There is no such order').waitFor();
  await page.route('**/admin/graphql', (route) => route.abort(), { times: 1 });
  await page.getByRole('link', { name: 'All orders' }).click();
  await button(page, 'Try again').click();
  await page.getByText('The server does not answer').waitFor({ state: 'detached' });
  await page.getByRole('table').or(page.getByText('No orders yet')).waitFor();
});
