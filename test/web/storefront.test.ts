import { afterAll, beforeAll, expect, test } from 'vitest';
import { expectAccessible, PHONE, sharedBrowser } from '../support/browser.js';
import { addTags, button, fill, holdRequests, press, returnToTab } from '../support/console.js';
import { orders, teach } from '../support/events.js';
import { article, eventually, openShop, product } from '../support/shop.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const ODD_ID = 'odd id/100%';
const ODD_BRAND = `A/B 100% ${MARKUP}`;

const { open } = sharedBrowser();
let shop;

beforeAll(async () => {
  const shipping = {
    post: { name: 'Post', price: { USD: 5, GBP: 0 } },
    courier: { name: 'Courier', price: 15 },
  };
  shop = await openShop({ demo: true, config: { shipping } });
  const odd = { title: `Oddity ${MARKUP}`, brand: ODD_BRAND, price: 5, thumb_image: 'javascript:alert(1)' };
  const description = `<p>Soft &amp; warm</p><script>alert(1)</script>${MARKUP}<p>Hand wash</p>`;
  await shop.import([product(ODD_ID.replace('/', '~1'), { ...odd, description })]);
  const story = { title: MARKUP, description: MARKUP, body: MARKUP, url: 'javascript:alert(1)' };
  await shop.import([article('odd', { ...story, publication_date: '2026-03-01', product_ids: [ODD_ID] })]);
});
afterAll(() => shop.close());

const follow = (page, name) => page.getByRole('link', { name }).first().click();
const heading = (page, name) => page.getByRole('heading', { name, level: 1 }).waitFor();
const cards = (page) => page.getByRole('list', { name: 'Products' }).getByRole('listitem');
const pathOf = (page) => page.url().slice(shop.url.length);

async function firstIdOf(text) {
  const query = `{ findItemsByKeyword(text: "${text}", limit: 1) { items { itemId { id } } } }`;
  return (await shop.query(query)).findItemsByKeyword.items[0].itemId.id;
}

test('a shopper goes from a search to a paid order, signing up and being declined on the way', async () => {
  const page = await open(`${shop.url}/`, { expected: [/status of 401/] });
  await page.getByRole('combobox', { name: 'Search the shop' }).fill('fig and ced');
  await page.getByRole('option', { name: 'Fig and Cedar Candle', exact: true }).click();
  await page.getByRole('radio', { name: 'Large' }).click();
  await press(page, 'Add to cart');
  await page.getByRole('link', { name: 'Cart 1' }).waitFor();
  await expectAccessible(page);

  await follow(page, 'Sign in');
  await fill(page, { Email: 'ada@example.com', Password: 'a long passphrase' });
  await press(page, 'Sign in');
  await page.getByRole('alert').waitFor();
  await press(page, 'I am new here');
  await fill(page, { 'First name': 'Ada', 'Last name': 'Byron' });
  await expectAccessible(page);
  await press(page, 'Create account');
  await heading(page, 'Hello, Ada');

  await page.setViewportSize(PHONE);
  await follow(page, 'Cart 1');
  await press(page, 'One more');
  await page.getByRole('link', { name: 'Cart 2' }).waitFor();
  await expectAccessible(page);
  await follow(page, 'Check out');
  await fill(page, { 'Street address': '1 Main St', City: 'Albany', 'Postal code': '12207' });
  await expectAccessible(page);
  await press(page, 'Continue to payment');
  await follow(page, 'Change the address');
  await fill(page, { City: 'Troy' });
  await press(page, 'Continue to payment');
  await page.getByText('1 Main St Troy').waitFor();
  await page.getByRole('radio', { name: 'Courier' }).click();
  await page.getByRole('radio', { name: 'Decline' }).check();
  await press(page, 'Pay $99.00');
  await page.getByText('Test payment declined').waitFor();
  await expectAccessible(page);

  await page.reload();
  await press(page, 'Pay $99.00');
  await heading(page, 'Thank you for your order');
  const data = await shop.admin(
    '{ orders(filter: { channel: "default" }) { orders { paymentState total { amount } payments { state } } } }',
  );
  const [order, ...others] = data.orders.orders;
  expect([order.paymentState, order.total.amount, others]).toEqual(['PAID', 99, []]);
  expect(order.payments.map(({ state }) => state).sort()).toEqual(['FAILED', 'SETTLED']);

  await follow(page, 'Account');
  await page.getByText('$99.00, paid').waitFor();
  await expectAccessible(page);
  await press(page, 'Sign out');
  await heading(page, 'Sign in');
});

test('a search is made by keyboard, shared by its URL and freed of its price phrase, in a channel', async () => {
  const page = await open(`${shop.url}/eu`, { viewport: PHONE });
  await page.getByRole('combobox', { name: 'Search the shop' }).fill('candl');
  await page.getByRole('option').first().waitFor();
  await page.keyboard.press('ArrowDown');
  const suggested = await page.getByRole('option', { selected: true }).first().textContent();
  await page.keyboard.press('Enter');
  await heading(page, `Results for “${suggested}”`);

  await page.getByRole('combobox', { name: 'Search the shop' }).fill('candle under 25');
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'Remove Up to €25' }).waitFor();
  await press(page, 'Filters');
  await page.getByRole('checkbox', { name: 'Green' }).press('Space');
  await page.getByRole('link', { name: 'Remove Green' }).waitFor();
  expect(pathOf(page)).toBe('/eu/browse/color/Green?q=candle+under+25');

  await page.reload();
  await cards(page).filter({ hasText: 'Fig and Cedar Candle€23.00' }).waitFor();
  await expectAccessible(page);
  await follow(page, 'Remove Up to €25');
  expect(pathOf(page)).toBe('/eu/browse/color/Green?q=candle');
});

test('a category narrows the one above it, and a card opens the variant that the filters matched', async () => {
  const page = await open(`${shop.url}/browse/color/Green`);
  await page.getByRole('checkbox', { name: 'Candles & Fragrance' }).click();
  await page.getByRole('checkbox', { name: 'Dinner Candles' }).click();
  expect(pathOf(page)).toBe('/browse/category/dinner-candles/color/Green');
  await expectAccessible(page);
  await follow(page, 'Festive Taper Candles');
  await page.getByRole('radio', { name: 'Green', checked: true }).waitFor();

  await page.goto(`${shop.url}/?q=fig+cedar+candle+over+30`);
  await cards(page).filter({ hasText: 'Fig and Cedar Candle$42.00' }).waitFor();
});

test('a guest whose cart changed after checkout sees the new total before paying it', async () => {
  const page = await open(`${shop.url}/uk/products/fig-and-cedar-candle`);
  await press(page, 'Add to cart');
  await follow(page, 'View your cart');
  await follow(page, 'Check out');
  await fill(page, { Email: 'guest@example.com', 'First name': 'A', 'Last name': 'Guest' });
  await fill(page, { 'Street address': '1 High St', City: 'Leeds', 'Postal code': 'LS1 1AA' });
  await press(page, 'Continue to payment');
  await page.getByRole('button', { name: 'Pay £19.50' }).waitFor();
  await follow(page, 'Cart 1');
  await press(page, 'One more');
  await page.getByRole('link', { name: 'Cart 2' }).waitFor();
  await page.goBack();
  await press(page, 'Pay £19.50');
  await page.getByText('Check the new total').waitFor();
  await press(page, 'Pay £39.00');
  await heading(page, 'Thank you for your order');
});

test('an address needs a postal code only in a country that has them', async () => {
  const page = await open(`${shop.url}/uk/products/fig-and-cedar-candle`);
  await press(page, 'Add to cart');
  await follow(page, 'View your cart');
  await follow(page, 'Check out');
  await fill(page, { Email: 'guest@example.com', 'First name': 'A', 'Last name': 'Guest' });
  await fill(page, { 'Street address': '1 Nathan Rd', City: 'Kowloon' });
  await press(page, 'Continue to payment');
  await press(page, 'Pay £19.50');
  await page.getByText('Give a postal code first.').waitFor();

  await follow(page, 'Change the address');
  await page.locator('input[value="Kowloon"]').waitFor();
  await page.getByRole('combobox', { name: 'Country' }).selectOption('HK');
  await press(page, 'Continue to payment');
  await press(page, /^Pay £/);
  await heading(page, 'Thank you for your order');
});

test('markup in feeds, articles and queries stays text, and a javascript: link is left out', async () => {
  const page = await open(`${shop.url}/?q=oddity`, { timezoneId: 'America/Los_Angeles' });
  await eventually(async () =>
    expect((await shop.query('{ findArticleById(id: "odd") { id } }')).findArticleById).not.toBeNull(),
  );
  await page.reload();
  await page.getByRole('checkbox', { name: ODD_BRAND }).click();
  await page.reload();
  await page.getByRole('link', { name: `Remove ${ODD_BRAND}` }).waitFor();
  await follow(page, `Oddity ${MARKUP}`);
  await heading(page, `Oddity ${MARKUP}`);
  expect(await page.locator('.prose').textContent()).toBe('Soft & warm\nHand wash');

  await follow(page, 'Read the article');
  await page.getByRole('heading', { name: 'In this article' }).waitFor();
  expect(await page.getByText(MARKUP, { exact: true }).count()).toBe(3);
  expect(await page.locator('article .muted').textContent()).toBe('March 1, 2026');
  expect(await page.locator('img, [href^="javascript:"]').count()).toBe(0);
  await expectAccessible(page);

  await page.goto(`${shop.url}/?q=${encodeURIComponent(MARKUP)}`);
  await heading(page, `Results for “${MARKUP}”`);
});

test('a page says when it is loading, has failed or is empty, and a spoilt token is replaced', async () => {
  const page = await open(`${shop.url}/products/gone`, { expected: [/ERR_FAILED|status of 40[13]/] });
  await heading(page, 'This product is not in the shop');

  let fail;
  const failing = new Promise((resolve) => (fail = resolve));
  await page.route('**/graphql', (route) => failing.then(() => route.abort()));
  await follow(page, 'Browse the shop');
  await page.getByText('Loading…').waitFor();
  fail();
  await page.getByText('The shop cannot be reached').waitFor();
  await expectAccessible(page);
  await page.unroute('**/graphql');
  await press(page, 'Try again');
  await cards(page).first().waitFor();

  await page.evaluate('localStorage.setItem("storefront-token", "spoilt")');
  await page.goto(`${shop.url}/?q=zzzzqqqq`);
  await page.getByText('Nothing found').waitFor();
  await follow(page, 'Cart');
  await heading(page, 'Your cart is empty');
});

test('it sends clicks and cart events with their search, and shows what is bought together', async () => {
  await teach(shop, orders(2, [ODD_ID, await firstIdOf('mug')]));
  const page = await open(`${shop.url}/?q=oddity`, { expected: [/status of 401/] });
  await cards(page).getByRole('link').first().click();
  await press(page, 'Add to cart');

  const report = '{ searchAnalytics { texts(limit: 1000) { text figures { clickPosition carts } } } }';
  await eventually(async () => {
    const { texts } = (await shop.admin(report)).searchAnalytics;
    expect(texts.find(({ text }) => text === 'oddity')?.figures).toMatchObject({
      clickPosition: 1,
      carts: 1,
    });
  });
  await page.getByRole('list', { name: 'Often bought together' }).getByText(/mug/i).waitFor();
  await expectAccessible(page);
});

test('a search is sent once, and is credited only with the clicks that open its own results', async () => {
  const page = await open(`${shop.url}/cart`, { expected: [/status of 401/] });
  const [searches, clicks] = [[], []];
  page.on('request', (request) => {
    const { query = '', variables, events = [] } = JSON.parse(request.postData() ?? '{}');
    if (query.includes('query FindItems')) searches.push(variables.text);
    clicks.push(...events.filter(({ type }) => type === 'click').map((it) => [it.query, it.position]));
  });
  const searchFor = (text) => addTags(page.getByRole('combobox', { name: 'Search the shop' }), text);
  const card = cards(page).getByRole('link').nth(1);

  await searchFor('candle');
  await card.dispatchEvent('auxclick', { button: 2 });
  await card.click();
  await press(page, 'Add to cart');
  await page.getByRole('link', { name: 'View your cart' }).waitFor();
  await page.goBack();
  await heading(page, 'Results for “candle”');
  await returnToTab(page);

  const release = await holdRequests(page);
  await searchFor('sofa');
  await heading(page, 'Results for “sofa”');
  await card.click();
  release();
  await button(page, 'Add to cart').waitFor();
  expect({ searches, clicks }).toEqual({
    searches: ['candle', 'sofa'],
    clicks: [
      ['candle', 2],
      [undefined, undefined],
    ],
  });
});
