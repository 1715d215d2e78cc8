import { expect, onTestFinished, test } from 'vitest';
import { expectAccessible, sharedBrowser } from '../support/browser.js';
import { fill, press } from '../support/console.js';
import { booksOf, refund, usd } from '../support/payments.js';
import { startShop } from '../support/shop.js';
import { StripeMock } from '../support/stripe/mock.js';

const { open } = sharedBrowser();

test("a shopper goes from a search, through Stripe's page, to a paid and part-refunded order", async () => {
  const stripe = await StripeMock.start();
  onTestFinished(() => stripe.close());
  const shop = await startShop({
    demo: true,
    config: { payments: { stripe: stripe.settings, lookUpAfter: '1h' } },
  });
  stripe.shopUrl = shop.url;
  const page = await open(`${shop.url}/`, { origins: [stripe.url] });
  const follow = (name) => page.getByRole('link', { name }).first().click();

  await page.getByRole('combobox', { name: 'Search the shop' }).fill('fig and ced');
  await page.getByRole('option', { name: 'Fig and Cedar Candle', exact: true }).click();
  await page.getByRole('radio', { name: 'Large' }).click();
  await press(page, 'Add to cart');
  await follow('View your cart');
  await follow('Check out');
  await fill(page, {
    Email: 'ada@example.com',
    'First name': 'Ada',
    'Last name': 'Byron',
    'Street address': '1 Main St',
    City: 'Albany',
    'Postal code': '12207',
  });
  await press(page, 'Continue to payment');
  await page.getByRole('radio', { name: 'Stripe', checked: true }).waitFor();
  await expectAccessible(page);
  await press(page, 'Pay $42.00');

  await page.getByText('1 × Fig and Cedar Candle').waitFor();
  await follow('Back');
  await follow('Cart');
  await follow('Pay for order');
  await page.getByRole('link', { name: 'Finish paying' }).waitFor();
  await press(page, 'Pay $42.00');
  await page.getByLabel('Card number').fill('4000000000000002');
  await press(page, 'Pay');
  await page.getByText('Your card was declined.').waitFor();
  await page.getByLabel('Card number').fill('4242424242424242');
  await press(page, 'Pay');

  // The shopper is back before Stripe's event.
  await page.getByText('Your payment is pending.').waitFor();
  await stripe.deliver();
  await page.getByRole('heading', { name: 'Thank you for your order' }).waitFor();

  const order = { id: page.url().split('/').at(-1) };
  const [payment] = (await booksOf(shop, order)).payments;
  await refund(shop, payment, 10.5, 'chipped');
  await stripe.deliver();
  await page.reload();
  await page.getByText('$10.50 has been refunded.').waitFor();
  await expectAccessible(page);
  expect(await booksOf(shop, order)).toMatchObject({
    paymentState: 'PAID',
    payments: [{ received: usd(4200), refunded: usd(1050), refunds: [{ state: 'SUCCEEDED' }] }],
  });
  expect([stripe.sessions.size, [...stripe.refunds.values()].map(({ amount }) => amount)]).toEqual([
    1,
    [1050],
  ]);
});
