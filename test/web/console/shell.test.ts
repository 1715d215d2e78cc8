import { afterAll, beforeAll, expect, test } from 'vitest';
import { expectAccessible, PHONE, sharedBrowser } from '../../support/browser.js';
import { openShop } from '../../support/shop.js';

const { open, openConsole } = sharedBrowser();

let shop;
beforeAll(async () => {
  shop = await openShop();
});
afterAll(() => shop.close());

async function issueKey(role) {
  const data = await shop.admin(
    `mutation { issueAdminKey(name: "Test", role: ${role}) { secret key { id } } }`,
  );
  return { secret: data.issueAdminKey.secret, id: data.issueAdminKey.key.id };
}

test('a key signs in by keyboard, sees what its role allows, and is signed out once revoked', async () => {
  const { secret, id } = await issueKey('metrics');
  const page = await open(`${shop.url}/admin/`, { expected: [/status of 401/] });
  await page.getByLabel('Admin key').fill('wrong');
  await page.keyboard.press('Enter');
  await page.getByRole('alert').waitFor();
  await expectAccessible(page);

  await page.getByLabel('Admin key').fill(secret);
  await page.keyboard.press('Enter');
  await page.getByText('Request rate').waitFor();
  expect(await page.getByRole('navigation').getByRole('link').allTextContents()).toEqual([
    'Overview',
    'GraphiQL',
  ]);
  expect(await page.getByRole('navigation').getByRole('heading').allTextContents()).toEqual(['Operations']);

  await page.goto(`${shop.url}/admin/search`);
  await page.getByText('There is no such page').waitFor();
  await shop.admin('mutation ($id: String!) { revokeAdminKey(id: $id) }', { id });
  await page.getByRole('link', { name: 'Overview' }).click();
  await page.getByLabel('Admin key').waitFor();
});

test('a link signs in and loses its key, and an empty shop points to the import', async () => {
  const page = await openConsole(shop, '/', { viewport: PHONE });
  await page.getByRole('link', { name: 'Import a file in the catalog' }).waitFor();
  expect(page.url()).toBe(`${shop.url}/admin/search`);

  await page.getByRole('button', { name: 'Menu' }).click();
  expect(await page.getByRole('navigation').getByRole('heading').allTextContents()).toEqual([
    'Merchandising',
    'Shop',
    'Selling',
    'Operations',
  ]);
  await page.getByRole('link', { name: 'Catalog', exact: true }).click();
  await page.getByText('The shop is empty').waitFor();
  await page.getByText('No jobs yet').waitFor();
  await expectAccessible(page);
});

test('the overview shows health and traffic', async () => {
  await shop.query('{ findItemsByKeyword(text: "lamp") { total } }');
  const page = await openConsole(shop, '/overview');

  await page.getByRole('img', { name: /^Requests: at most 0\.\d+ a second/ }).waitFor();
  expect(await page.getByText('Healthy').count()).toBe(3);
  await expectAccessible(page);
});

test('a page that cannot reach the server says so, and tries again', async () => {
  const page = await openConsole(shop, '/overview', { expected: [/ERR_FAILED/] });
  await page.getByText('Request rate').waitFor();
  await page.route('**/admin/graphql', (route) => route.abort());
  await page.getByRole('link', { name: 'Search workbench' }).click();
  await page.getByRole('heading', { name: 'Search workbench' }).waitFor();
  await page.getByText('The server does not answer.').waitFor();

  await page.unroute('**/admin/graphql');
  await page.getByRole('button', { name: 'Try again' }).click();
  await page.getByRole('searchbox').waitFor();
});
