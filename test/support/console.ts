import { expect } from 'vitest';
import { DESKTOP, expectAccessible, PHONE } from './browser.js';
import { eventually } from './shop.js';

/** If a page took this for HTML, it would gain a picture and ask for it. */
export const MARKUP = '<img src=injected onerror=alert(1)><b>bold</b>';

export async function expectNoMarkup(page) {
  expect(await page.locator('img[src=injected], a[href^="javascript:" i]').count()).toBe(0);
}

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });

/** A required field's label ends in an asterisk. */
export const field = (scope, label) =>
  scope.getByLabel(new RegExp(`^${label}( \\*)?$`)).and(scope.locator('input, textarea'));

export const press = (scope, name) => button(scope, name).click();

/** `fill(page, { City: 'Albany' })`. */
export async function fill(scope, fields) {
  for (const [label, value] of Object.entries(fields)) await field(scope, label).fill(value);
}

export const expectFocus = (locator) => locator.and(locator.page().locator(':focus')).waitFor();

/** The titles of the products on show, in the workbench or the storefront. */
export const titles = (page) =>
  page.getByRole('list', { name: 'Products' }).getByRole('heading').allTextContents();

export const expectTitles = (page, expected) =>
  eventually(async () => expect(await titles(page)).toEqual(expected));

/** Holds every request to the graph until the returned function is called. */
export async function holdRequests(page) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route('**/graphql', (route) => released.then(() => route.continue()));
  return release;
}

/** Makes the page load what it shows again, as it does when its tab is returned to. */
export const returnToTab = (page) => page.evaluate('dispatchEvent(new Event("visibilitychange"))');

/** The values of a section's entries, by id. */
export async function storedEntries(shop, section) {
  const query = 'query($section: String!) { configEntries(section: $section) { id value } }';
  const { configEntries } = await shop.admin(query, { section });
  return Object.fromEntries(configEntries.map(({ id, value }) => [id, value]));
}

export async function choose(page, input, option) {
  await input.click();
  await page.getByRole('option', { name: option, exact: true }).click();
}

export async function addTags(input, ...tags) {
  for (const tag of tags) {
    await input.fill(tag);
    await input.press('Enter');
  }
}

/** Presses a button of the topmost dialog, and waits for all dialogs to close. */
export async function submit(page, name) {
  await button(page.getByRole('dialog').last(), name).click();
  await expect.poll(() => page.getByRole('dialog').count(), { timeout: 30_000 }).toBe(0);
}

/** Scans at phone width, where the most can go wrong, and returns to the desktop. */
export async function expectAccessibleOnPhone(page) {
  await page.setViewportSize(PHONE);
  await expectAccessible(page);
  await page.setViewportSize(DESKTOP);
}

export async function keyFor(shop, role, name) {
  const issue =
    'mutation($name: String!, $role: Role!) { issueAdminKey(name: $name, role: $role) { secret } }';
  return (await shop.admin(issue, { name, role })).issueAdminKey.secret;
}
