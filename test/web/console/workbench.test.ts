import { afterAll, beforeAll, expect, test } from 'vitest';
import { expectAccessible, PHONE, sharedBrowser } from '../../support/browser.js';
import { expectTitles, press, titles } from '../../support/console.js';
import { eventually, openShop, product } from '../../support/shop.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const { openConsole } = sharedBrowser();

const trio = (noun) =>
  ['Amber', 'Blue', 'Coral'].map((color, index) =>
    product(`${color}-${noun}`.toLowerCase(), { title: `${color} ${noun}`, color, price: 20 * (index + 1) }),
  );

let shop;
beforeAll(async () => {
  shop = await openShop({
    feed: [
      ...['Mug', 'Vase', 'Lamp'].flatMap(trio),
      product('odd', { title: `Odd ${MARKUP}`, brand: MARKUP, price: 5, thumb_image: 'javascript:alert(1)' }),
    ],
    config: {
      channels: { uk: { currency: 'GBP' } },
      rules: [{ id: 'recalled', scope: { query: 'vase' }, block: ['blue-vase'] }],
      campaigns: [{ id: 'winter', start: '2090-01-01', end: '2090-01-31' }],
    },
  });
});
afterAll(() => shop.close());

async function shopperSees(text) {
  const data = await shop.query(
    'query ($text: String!) { findItemsByKeyword(text: $text) { items { displayName } } }',
    { text },
  );
  return data.findItemsByKeyword.items.map(({ displayName }) => displayName);
}

test('changes are previewed, can be undone, and reach shoppers only once saved', async () => {
  const page = await openConsole(shop, '/search?q=mug');
  await press(page, 'Bury Amber Mug');
  await expectTitles(page, ['Blue Mug', 'Coral Mug', 'Amber Mug']);
  await press(page, 'Boost Coral Mug');
  await press(page, 'Block Blue Mug');
  await expectTitles(page, ['Coral Mug', 'Amber Mug']);
  await page.getByRole('button', { name: 'Undo: Block Blue Mug' }).click();
  await expectTitles(page, ['Coral Mug', 'Blue Mug', 'Amber Mug']);
  await expectAccessible(page);
  expect(await shopperSees('mug')).toEqual(['Amber Mug', 'Blue Mug', 'Coral Mug']);

  await page.keyboard.press('Control+s');
  await page.getByText('Saved the rule “search-mug”.').waitFor();
  expect(await shopperSees('mug')).toEqual(['Coral Mug', 'Blue Mug', 'Amber Mug']);

  await press(page, 'Why Amber Mug');
  await page.getByText('It is at position 3 of 3. Rule "search-mug" buries it.').waitFor();
  await expectAccessible(page);
});

test('a missing product is explained, and can be unblocked or added', async () => {
  const page = await openConsole(shop, '/search?q=vase', { viewport: PHONE });
  await press(page, 'Why is a product missing?');
  await page.getByLabel('Product name or id').fill('blue vase');
  await page.getByRole('button', { name: 'Blue Vase blue-vase' }).click();
  await page.getByRole('status').getByText('Rule "recalled" blocks it.').waitFor();
  await expectAccessible(page);
  await press(page, 'Unblock it');

  await page.getByLabel('Product name or id').fill('amber-lamp');
  await page.keyboard.press('Enter');
  await press(page, 'Add it to this search');
  await page.getByText('It is at position 4 of 4.').waitFor();
  await page.keyboard.press('Escape');
  await expectAccessible(page);
  await press(page, 'Save as a rule');
  await page.getByText('Saved the rule “recalled”.').waitFor();

  expect((await shopperSees('vase')).sort()).toEqual(['Amber Lamp', 'Amber Vase', 'Blue Vase', 'Coral Vase']);
});

test('a change under a campaign is saved in it, shows on its dates, and can be taken back there', async () => {
  const page = await openConsole(shop, '/search?q=lamp&campaign=winter');
  await press(page, 'Lock Coral Lamp');
  await page.getByLabel('Position').fill('2');
  await page.keyboard.press('Enter');
  await press(page, 'Save as a rule');
  await page.getByText('Saved the rule “winter-search-lamp”.').waitFor();

  await page.getByLabel('Campaign').selectOption('As scheduled');
  await expectTitles(page, ['Amber Lamp', 'Blue Lamp', 'Coral Lamp']);
  await page.getByLabel('Date').fill('2090-01-15T12:00');
  await expectTitles(page, ['Amber Lamp', 'Coral Lamp', 'Blue Lamp']);

  await press(page, 'Lock Coral Lamp');
  await press(page, 'Release from its rules');
  await expectTitles(page, ['Amber Lamp', 'Blue Lamp', 'Coral Lamp']);
  await press(page, 'Save as a rule');
  await page.getByText('Removed the rule “winter-search-lamp”').waitFor();
});

test('a price phrase is read, facets filter, and a search without words can be tuned too', async () => {
  const page = await openConsole(shop, '/search?channel=uk');
  await press(page, 'Boost Coral Vase');
  await eventually(async () => expect((await titles(page))[0]).toBe('Coral Vase'));

  await page.getByRole('searchbox').fill('under 50');
  await page.getByText('Up to £50.00').waitFor();
  await page.getByRole('checkbox', { name: 'Blue' }).click();
  await expectTitles(page, ['Blue Lamp', 'Blue Mug', 'Blue Vase']);
  await press(page, 'Boost Blue Vase');
  await expectTitles(page, ['Blue Vase', 'Blue Lamp', 'Blue Mug']);

  await page.getByRole('searchbox').fill('zebra');
  await page.getByText('Shoppers find nothing here').waitFor();
});

test('markup in a feed or a query stays text, and a refused search says why', async () => {
  const page = await openConsole(
    shop,
    `/search?${new URLSearchParams({ q: `odd ${MARKUP}`, channel: 'gone' })}`,
  );
  await page.getByRole('alert').getByText('"gone"').waitFor();

  await page.getByLabel('Channel').selectOption('default');
  await expectTitles(page, [`Odd ${MARKUP}`]);
  await page.getByRole('checkbox', { name: MARKUP }).waitFor();
  expect(await page.locator('main img').count()).toBe(0);
});
