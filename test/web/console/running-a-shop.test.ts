import { afterAll, beforeAll, expect, test } from 'vitest';
import { sharedBrowser } from '../../support/browser.js';
import {
  addTags,
  button,
  choose,
  expectAccessibleOnPhone,
  expectFocus,
  expectTitles,
  field,
  fill,
  holdRequests,
  returnToTab,
  storedEntries,
  submit,
  titles,
} from '../../support/console.js';
import { openShop, product } from '../../support/shop.js';

const pegs = Array.from({ length: 60 }, (_, n) =>
  product(`peg${n}`, {
    title: `Peg ${n}`,
    price: 1,
    category_paths: [[{ id: `aisle${n}`, name: `Aisle ${n}` }]],
  }),
);
const lamps = ['Amber', 'Blue', 'Sage'].map((color) =>
  product(color.toLowerCase(), { title: `${color} lamp`, color, price: 20 }),
);
const variants = {
  7001: { attributes: { size: 'S', inventory: 0 } },
  7002: { attributes: { size: 'M', inventory: 9 } },
};

const { open, openConsole } = sharedBrowser();
let shop;
beforeAll(async () => {
  const config = {
    rules: [{ id: 'basket', scope: { query: 'basket' }, redirect: '/cart' }],
    shop: { name: 'Ada’s "<b>" & Co' },
    discounts: { TEN: { percent: 10 } },
    orders: { require: ['phone'] },
  };
  const feed = [...pegs, ...lamps, product('coat', { title: 'Wool coat', price: 90 }, { variants })];
  shop = await openShop({ config, feed, storefront: true });
});
afterAll(() => shop.close());

const stored = (section) => storedEntries(shop, section);
const goTo = (page, name) => page.getByRole('link', { name, exact: true }).click();

test('the storefront sells the store’s own catalog, with a code, and leads back to an unpaid order', async () => {
  const page = await open(`${shop.url}/products/coat`, { expected: [/status of 401/] });
  await page.getByRole('radio', { name: 'S Sold out' }).waitFor();
  await page.getByRole('radio', { name: 'M', exact: true, checked: true }).waitFor();
  expect(await page.locator('body').innerText()).not.toMatch(/sample|for sale/i);
  await page.getByRole('link', { name: 'Ada’s "<b>" & Co' }).waitFor();
  await button(page, 'Add to cart').click();
  await page.getByRole('link', { name: 'Cart 1' }).waitFor();
  await page.goto(`${shop.url}/?q=basket`);
  await button(page, 'One more').waitFor();
  expect(new URL(page.url()).pathname).toBe('/cart');

  const release = await holdRequests(page);
  for (let press = 0; press < 3; press++) await button(page, 'One more').click();
  release();
  await page.getByRole('link', { name: 'Cart 4' }).waitFor();
  await addTags(page.getByLabel('Discount code'), 'nope');
  await page.getByRole('alert').waitFor();
  await addTags(page.getByLabel('Discount code'), 'ten');
  await page.getByText('−$36.00').waitFor();
  await expectAccessibleOnPhone(page);

  await goTo(page, 'Check out');
  await fill(page, {
    Email: 'a@example.com',
    'First name': 'A',
    'Last name': 'B',
    'Street address': '1 Road',
    City: 'Oslo',
    'Postal code': '0150',
  });
  await page.getByLabel('Phone').fill('+47 22 00 00 00');
  await page.getByLabel('Country').selectOption('Norway');
  await button(page, 'Continue to payment').click();
  await button(page, 'Pay $324.00').click();
  await page.getByText('Your payment is pending').waitFor();
  expect(await page.getByText('Test payment').count()).toBe(0);

  const [order] = (await shop.admin('{ orders { orders { id payments { id } } } }')).orders.orders;
  await shop.admin(`mutation { failPayment(id: "${order.payments[0].id}") { id } }`);
  await page.goto(`${shop.url}/cart`);
  await page.getByRole('link', { name: 'Pay for order' }).click();
  await button(page, 'Pay $324.00').waitFor();

  await shop.admin(`mutation { shipOrder(id: "${order.id}", trackingNumber: "NO123") { id } }`);
  await page.reload();
  await page.getByText('Tracking number: NO123').waitFor();
});

test('a rule that would empty the shop is counted, corrected from a list, and asked about', async () => {
  const page = await openConsole(shop, '/discounts');
  await goTo(page, 'Rules');
  await button(page, 'New rule').click();
  await field(page, 'Name').fill('green');
  await choose(page, field(page, 'Add an effect'), 'Include only');
  await button(page, 'Add products by attribute').click();
  await choose(page, field(page, 'Attribute'), 'color');
  await addTags(field(page, 'Is one of'), 'sage');
  await page.getByText('Matches 0 of 64 products').waitFor();
  await page.getByText('Did you mean “Sage”?').waitFor();
  await field(page, 'Name').click();
  await button(page, 'Save').click();
  await page
    .getByRole('dialog', { name: 'Save this change?' })
    .getByText('0 products, in place of 64')
    .waitFor();
  await expectAccessibleOnPhone(page);
  await button(page, 'Keep editing').click();
  expect(await stored('rules')).not.toHaveProperty('green');

  const asked = page.waitForEvent('dialog').then((dialog) => dialog.dismiss());
  await page.evaluate('history.back()');
  await asked;
  await field(page, 'Is one of').press('Backspace');
  await choose(page, field(page, 'Is one of'), 'Sage 1 product');
  await page.getByText('Matches 1 of 64 products').waitFor();
  await addTags(field(page, 'Searches'), 'sage');
  await submit(page, 'Save');
  expect((await stored('rules')).green.includeOnly).toEqual([{ where: { color: 'Sage' } }]);
  expect(new URL(page.url()).pathname).toBe('/admin/rules');
});

test('the workbench locks by dragging and by key, keeps the focus, and never shows old results as current', async () => {
  const page = await openConsole(shop, '/search?q=lamp', { expected: [/ERR_FAILED/] });
  const card = (name) => page.getByRole('listitem').filter({ hasText: name });
  await card('Sage lamp').dragTo(card('Amber lamp'));
  await expectTitles(page, ['Sage lamp', 'Amber lamp', 'Blue lamp']);
  await button(page, 'Move Sage lamp').press('ArrowRight');
  await expectTitles(page, ['Amber lamp', 'Sage lamp', 'Blue lamp']);
  await expectFocus(button(page, 'Move Sage lamp'));
  await button(page, 'Block Blue lamp').press('Enter');
  await expectFocus(button(page, 'Block Sage lamp'));
  await expectAccessibleOnPhone(page);

  await button(page, 'Sign out').click();
  await submit(page, 'Stay');
  await button(page, 'Save as a rule').press('Enter');
  await page.getByText('Saved the rule').waitFor();
  expect(await titles(page)).toEqual(['Amber lamp', 'Sage lamp']);
  await expectFocus(page.getByRole('list', { name: 'Products' }));
  expect((await stored('rules'))['search-lamp']).toMatchObject({ lock: { sage: 2 }, block: ['blue'] });

  await field(page, 'Search as a shopper').fill('');
  await field(page, 'Category page').fill('aisle 59');
  await page.getByRole('option', { name: 'Aisle 59' }).click();
  await expectTitles(page, ['Peg 59']);

  await page.route('**/graphql', (route) => route.abort());
  await returnToTab(page);
  await page.getByText('may be out of date').first().waitFor();
});

test('a code, shipping, tax, facets, a search setting and a category are set on their pages', async () => {
  const page = await openConsole(shop, '/discounts');
  await button(page, 'New code').click();
  await field(page, 'Code').fill('FIVE');
  await page.getByRole('radio', { name: 'An amount' }).check();
  await field(page, 'Amount in USD').fill('5.50');
  await field(page, 'Uses in all').fill('100');
  await expectAccessibleOnPhone(page);
  await submit(page, 'Save');
  expect((await stored('discounts')).FIVE).toEqual({ amount: 5.5, maxUses: 100 });
  await button(page, 'History of codes').click();
  await page.getByText('added “FIVE”').waitFor();
  await expectAccessibleOnPhone(page);
  await submit(page, 'Close');

  await goTo(page, 'Shipping and tax');
  await button(page, 'New shipping method').click();
  await field(page, 'Name').fill('Next day');
  await field(page, 'Price in USD').fill('4.90');
  await field(page, 'Countries').fill('norw');
  await page.getByRole('option', { name: 'Norway' }).click();
  await field(page, 'Description').click();
  await expectAccessibleOnPhone(page);
  await submit(page, 'Save');
  expect(await stored('shipping')).toEqual({
    'next-day': { name: 'Next day', price: 4.9, countries: ['NO'] },
  });
  await button(page, 'Edit tax settings').click();
  await button(page, 'Add rate').click();
  await field(page, 'Percent').fill('25');
  await expectAccessibleOnPhone(page);
  await button(page, 'Save').click();
  await page.getByText('The tax on new orders changes').waitFor();
  await submit(page, 'Save it');
  expect(await stored('taxes')).toEqual({ settings: { rates: [{ percent: 25 }] } });
  await expectAccessibleOnPhone(page);

  await goTo(page, 'Search settings');
  await button(page, 'Edit facet settings').click();
  await button(page, 'Add attribute').click();
  await choose(page, field(page, 'Attribute'), 'size');
  await page.getByLabel('A facet', { exact: true }).selectOption('Never');
  await expectAccessibleOnPhone(page);
  await submit(page, 'Save');
  expect(await stored('search')).toEqual({ settings: { attributes: { size: { facetable: false } } } });
  await button(page, 'New search setting').click();
  await page.getByLabel('Spelling', { exact: true }).selectOption('Do not correct');
  await expectAccessibleOnPhone(page);
  await submit(page, 'Save');
  expect(Object.values(await stored('searchSettings'))).toEqual([{ spellcorrect: 'off' }]);

  await goTo(page, 'Dynamic categories');
  await button(page, 'New category').click();
  await field(page, 'Name').fill('Warm things');
  await addTags(field(page, 'Add a product'), 'coat');
  await submit(page, 'Save');
  await expectAccessibleOnPhone(page);
  await goTo(page, 'See its page: Warm things');
  await expectTitles(page, ['Wool coat']);
});

test('a product’s price, visibility and count are changed on its page, but not from a stale form', async () => {
  const page = await openConsole(shop, '/catalog/product?id=coat');
  await button(page, 'Edit The product').click();
  await field(page, 'Price').fill('70');
  await shop.admin('mutation { editProduct(item: { productId: "coat" }, set: { price: 85 }) }');
  await button(page, 'Save').click();
  await page.getByText('The price is now 85, not 90.').waitFor();
  await expectAccessibleOnPhone(page);
  await submit(page, 'Cancel');

  await button(page, 'Edit M (7002)').click();
  await field(page, 'Sale price').fill('60');
  await page.getByRole('checkbox').uncheck();
  await submit(page, 'Save');
  await page.getByRole('row', { name: 'M (7002) 85.00 60.00 Hidden' }).waitFor();
  await button(page, 'Count S (7001)').click();
  await field(page, 'On hand').fill('12');
  await submit(page, 'Save');
  await page.getByRole('row', { name: 'S (7001) 12 0 12' }).waitFor();
  await page.getByText('units on hand from 0 to 12').waitFor();
  await expectAccessibleOnPhone(page);
});
