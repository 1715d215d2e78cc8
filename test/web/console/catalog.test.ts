import { afterAll, beforeAll, expect, test } from 'vitest';
import { expectAccessible, PHONE, sharedBrowser } from '../../support/browser.js';
import { expectTitles, press, titles } from '../../support/console.js';
import { openShop, product } from '../../support/shop.js';

const { openConsole } = sharedBrowser();

const SHOPIFY_EXPORT = `Handle,Title,Body (HTML),Vendor,Published,Option1 Name,Option1 Value,Variant Price
brass-anklet,Brass Anklet,<p>Hammered by hand.</p>,Tin Lark,true,Title,Default Title,18.00
gold-anklet,Gold Anklet,,Tin Lark,true,Title,Default Title,240.00
shell-anklet,Shell Anklet,,Tin Lark,true,Size,Short,32.00
shell-anklet,,,,,,Long,36.00
`;

let shop;
beforeAll(async () => {
  shop = await openShop({ demo: true });
});
afterAll(() => shop.close());

const choose = (page, name, content) =>
  page.locator('input[type=file]').setInputFiles(shop.file(name, content));
const counts = (page) => page.getByRole('definition').allTextContents();
const stored = async (id, catalog = 'default') =>
  (await shop.admin(`{ catalogRecord(id: "${id}", catalog: "${catalog}") }`)).catalogRecord;

test('from a Shopify export to a locked product in the storefront', async () => {
  const page = await openConsole(shop);
  await page.getByRole('link', { name: 'Catalog', exact: true }).click();
  await choose(page, 'products_export.csv', SHOPIFY_EXPORT);
  await page.getByText('This is a dry run').waitFor();
  expect(await counts(page)).toEqual(['3', '0', '0', '0', '0']);
  await page.getByRole('heading', { name: 'Read as: Shopify' }).waitFor();
  const cellsOf = (name) => page.getByRole('group', { name }).getByRole('cell').allTextContents();
  expect(await cellsOf('What each column became')).toEqual(
    expect.arrayContaining(['visibility', 'Published']),
  );
  expect(await cellsOf('Sample products')).toEqual(
    expect.arrayContaining([expect.stringContaining('Brass Anklet')]),
  );
  expect(await stored('shell-anklet')).toBeNull();
  await expectAccessible(page);

  await press(page, 'Apply');
  await page.getByRole('link', { name: 'Search it in the workbench' }).click();
  await page.getByRole('searchbox').fill('anklet under $50');
  await page.getByText('2 products for “anklet”').waitFor();
  const [first, second] = await titles(page);
  await press(page, `Lock ${second}`);
  await press(page, 'Lock');
  await press(page, 'Save as a rule');
  await page.getByText('Saved the rule').waitFor();

  const opened = page.context().waitForEvent('page');
  await page.getByRole('link', { name: 'See it in the storefront' }).click();
  const storefront = await opened;
  await expectTitles(storefront, [second, first]);
});

test('a bad row is reported by its line, and the file cannot be applied', async () => {
  const page = await openConsole(shop, '/catalog', { viewport: PHONE });
  await page.getByLabel('Remove them').check();
  await choose(page, 'bad.csv', 'id,title,price\ncup,Cup,4\njug,Jug,<b>dear</b>\n');
  await page.getByText('This file would be refused.').waitFor();

  const cells = await page.getByRole('group', { name: 'Errors' }).getByRole('cell').allTextContents();
  expect(cells.slice(0, 2)).toEqual(['3', expect.stringContaining('<b>dear</b>')]);
  expect(cells.at(-1)).toContain('1 of 2 records are bad');
  expect(await page.getByRole('button', { name: /^Apply|safety limits/ }).count()).toBe(0);
  await expectAccessible(page);
});

test('a dropped file that would remove most of a catalog needs a second yes', async () => {
  await shop.import(
    ['a', 'b', 'c'].map((id) => product(id, { title: id, price: 1 })),
    { catalog: 'outlet' },
  );
  const page = await openConsole(shop, '/catalog');
  await page.getByLabel('Into the catalog').fill('outlet');
  await page.getByLabel('Remove them').check();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['id,title,price\na,A,2\n'], 'one.csv'));
    return transfer;
  });
  await page.getByText('Drop a file here').dispatchEvent('drop', { dataTransfer });

  await press(page, 'Check again without the safety limits');
  await page.getByText('Applying it removes 2 records.').waitFor();
  expect(await stored('b', 'outlet')).not.toBeNull();
  await press(page, 'Apply');
  await page.getByText('now holds 1 record,').waitFor();
  expect(await stored('b', 'outlet')).toBeNull();

  await page.getByRole('row', { name: 'outlet Whole catalog Applied' }).getByRole('button').click();
  expect(await page.getByRole('dialog').getByRole('definition').first().textContent()).toBe('0');
});

test("a product's page sets its views side by side, and its markup and script link stay text", async () => {
  const attributes = { title: '<i>Coat</i>', price: 90, url: 'javascript:alert(1)' };
  const variants = { small: { attributes: { size: 'S' } }, large: { attributes: { size: 'L' } } };
  const views = { ae: { attributes: { price: 330 }, variants: { large: { exclude_from_view: true } } } };
  await shop.import([product('coat~11', attributes, { variants, views })]);
  const page = await openConsole(shop, '/catalog', { viewport: PHONE });
  await page.getByLabel('Name or id').fill('coat/1');
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: '<i>Coat</i>' }).waitFor();

  const row = (name) => page.getByRole('row', { name }).getByRole('cell').allTextContents();
  expect(await row(/^large /)).toEqual(['size: L', 'Excluded']);
  expect(await row(/^price /)).toEqual(['90', '330']);
  expect(await row(/^url /)).toEqual(['javascript:alert(1)', 'as base']);
  expect(await page.locator('main a[href*=alert]').count()).toBe(0);
  await expectAccessible(page);
});
