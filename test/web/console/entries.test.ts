import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { expectAccessible, sharedBrowser } from '../../support/browser.js';
import {
  addTags,
  button,
  choose,
  expectAccessibleOnPhone,
  expectFocus,
  expectNoMarkup,
  field,
  holdRequests,
  MARKUP,
  storedEntries,
  submit,
} from '../../support/console.js';
import { article, eventually, openShop, product } from '../../support/shop.js';

const EVERYTHING = {
  id: 'everything',
  description: MARKUP,
  scope: {
    query: ['lamp', MARKUP],
    match: 'broad',
    channel: 'jp',
    view: '${VIEW:-jp}',
    customerGroup: ['trade'],
  },
  start: '2001-02-09T09:00:30+09:00',
  block: [MARKUP],
  includeOnly: { brand: ['Acme', 'Bolt'] },
  exclude: [{ where: { color: 'Pink' } }],
  addToRecall: ['oak'],
  sequence: [{ group: 'best' }],
  lock: { oak: 2 },
  slots: [{ positions: [3, 5], products: { brand: 'Acme' } }],
  bury: ['pine'],
  boostToTop: ['oak', 'pine'],
  softBoost: [{ products: ['oak'], strength: 20 }],
  softBury: [{ products: [{ group: 'best' }], strength: 12.5 }],
  numericBoost: { margin: -20 },
  redirect: '/lamps',
};

const now = new Date();
const nextMonth = (day) => new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() + 1, day));
const iso = (date) => date.toISOString().slice(0, 10);
const shown = (date) => date.toLocaleDateString('en', { dateStyle: 'medium', timeZone: 'UTC' });

const { openConsole } = sharedBrowser();
let shop;
beforeAll(async () => {
  const config = {
    channels: { jp: { currency: 'JPY' } },
    productGroups: { best: ['oak'] },
    rules: [EVERYTHING],
    synonyms: [['sofa', 'couch']],
    campaigns: [{ id: 'season', channel: 'jp', labels: { region: 'north' } }],
  };
  const feed = ['elm', 'oak', 'pine'].map((id) => product(id, { title: `${id} table`, price: 10 }));
  shop = await openShop({
    config,
    feed: [...feed, article('care', { title: 'Table care', description: 'Oil it.' })],
  });
});
afterAll(() => shop.close());

const stored = async (section, id) => (await storedEntries(shop, section))[id];

test('a rule built in the form reorders the search, after a refusal that lost nothing', async () => {
  const page = await openConsole(shop, '/rules');
  await button(page, 'New rule').click();
  await field(page, 'Name').fill(MARKUP);
  await addTags(field(page, 'Searches'), 'table');
  await choose(page, field(page, 'Add an effect'), 'Boost to top');
  await addTags(field(page, 'Add a product'), 'elm');
  await field(page, 'Add a product').fill('pine');
  await page.getByRole('option', { name: 'pine table' }).click();
  await button(page, 'Move pine up').click();

  await button(page, 'Save').click();
  await page.getByRole('alert').getByText('Expected a name').waitFor();
  await field(page, 'Name').fill('everything');
  await button(page, 'Save').click();
  await page.getByText('already has the entry').waitFor();
  await field(page, 'Name').fill('tables');
  await submit(page, 'Save');

  expect(await stored('rules', 'tables')).toEqual({
    id: 'tables',
    scope: { query: 'table' },
    boostToTop: ['pine', 'elm'],
  });
  const { findItemsByKeyword } = await shop.query(
    '{ findItemsByKeyword(text: "table") { items { itemId { id } } } }',
  );
  expect(findItemsByKeyword.items.map(({ itemId }) => itemId.id)).toEqual(['pine', 'elm', 'oak']);
});

test('an edit changes only what was touched, and markup in a rule stays text', async () => {
  const page = await openConsole(shop, '/rules');
  await page.getByText(MARKUP, { exact: true }).waitFor();
  await expectAccessibleOnPhone(page);
  await button(page, 'everything').click();
  await field(page, 'Position').fill('4');
  await field(page, 'End date').fill('2099-01-31');
  await expectAccessibleOnPhone(page);
  await expectNoMarkup(page);
  await submit(page, 'Save');
  expect(await stored('rules', 'everything')).toEqual({ ...EVERYTHING, lock: { oak: 4 }, end: '2099-01-31' });

  await button(page, 'Revert everything').click();
  await submit(page, 'Revert');
  expect(await stored('rules', 'everything')).toEqual(EVERYTHING);
});

test("a form warns before it replaces someone else's edit", async () => {
  const page = await openConsole(shop, '/rules');
  await button(page, 'best').click();
  await addTags(field(page, 'Add a product'), 'elm');
  await shop.admin(
    'mutation { putConfigEntry(section: "productGroups", id: "best", value: ["pine"]) { id } }',
  );
  await button(page, 'Save').click();
  await page.getByText('Someone has changed this product group').waitFor();
  expect(await stored('productGroups', 'best')).toEqual(['pine']);
  await submit(page, 'Save anyway');
  expect(await stored('productGroups', 'best')).toEqual(['oak', 'elm']);
});

test('what is typed while a save waits for its review is reviewed too, and a discarded form is not saved', async () => {
  const page = await openConsole(shop, '/channels');
  await button(page, 'jp').click();
  let release = await holdRequests(page);
  await button(page, 'Save').click();
  await field(page, 'Product catalog').fill('nowhere');
  release();
  await page.getByRole('dialog', { name: 'Save this change?' }).getByText('0 products').waitFor();
  await button(page, 'Keep editing').click();

  await field(page, 'Product catalog').clear();
  await field(page, 'Locale').fill('ja-JP');
  release = await holdRequests(page);
  await button(page, 'Save').click();
  await button(page, 'Cancel').click();
  await submit(page, 'Discard');
  release();
  await button(page, 'History of channels').click();
  await page.getByRole('dialog').getByRole('status').waitFor({ state: 'detached' });
  expect(await stored('channels', 'jp')).toEqual({ currency: 'JPY' });
});

test('synonyms are added by keyboard alone, and leaving an unsaved form asks first', async () => {
  const page = await openConsole(shop, '/synonyms');
  await button(page, 'New synonym group').press('Enter');
  await expectFocus(field(page, 'Words and phrases'));
  await page.keyboard.type('lamp,light,');
  await page.keyboard.press('Escape');
  await button(page, 'Keep editing').press('Enter');
  await expectFocus(field(page, 'Words and phrases'));
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await button(page, 'lamp, light').waitFor();
  await expectFocus(button(page, 'New synonym group'));

  await button(page, 'Delete sofa, couch').click();
  await submit(page, 'Delete');
  await button(page, 'Restore sofa, couch').click();
  await button(page, 'sofa, couch').waitFor();
});

test('a synonym group can be made to run one way', async () => {
  const page = await openConsole(shop, '/synonyms?new=shoes');
  await page.getByRole('switch', { name: /One way/ }).press('Space');
  await field(page, 'Also finds').pressSequentially('boots,clogs,');
  await submit(page, 'Save');
  await button(page, 'shoes → boots, clogs').waitFor();
});

test('the timeline shows a short campaign being served in place of a long one', async () => {
  const page = await openConsole(shop, '/campaigns');
  await page.getByText('The channel jp now serves “season”.').waitFor();
  await button(page, 'New campaign').click();
  await field(page, 'Campaign name').fill('sale');
  await choose(page, field(page, 'Channel'), 'jp');
  const [start, end] = [nextMonth(9), nextMonth(14)];
  await field(page, 'Start date').fill(iso(start));
  await field(page, 'End date').fill(iso(end));
  await button(page, 'Add rule').click();
  await field(page, 'Name').fill('oak first');
  await choose(page, field(page, 'Add an effect'), 'Lock');
  await field(page, 'Product').fill('oak');
  await submit(page, 'Save');

  const rules = [{ id: 'oak first', lock: { oak: 1 } }];
  expect(await stored('campaigns', 'sale')).toEqual({
    id: 'sale',
    channel: 'jp',
    start: iso(start),
    end: iso(end),
    rules,
  });
  const bars = (name) => page.getByRole('list', { name }).getByRole('listitem').allTextContents();
  const days = `${shown(start)} to ${shown(end)}`;
  expect(await bars('sale')).toEqual([`Served: ${days}`]);
  expect(await bars('season')).toEqual([
    expect.stringMatching(/^Served/),
    `Not served: ${days}`,
    expect.stringMatching(/^Served/),
  ]);
  await expectAccessibleOnPhone(page);
});

test('a channel is mounted on a host, cannot then be deleted, and is exported', async () => {
  const page = await openConsole(shop, '/channels');
  await page.getByText('No hosts yet').waitFor();
  await page.getByRole('switch', { name: 'Export automatically' }).click();
  await eventually(async () =>
    expect((await shop.admin('{ configExport { enabled } }')).configExport.enabled).toBe(true),
  );
  await button(page, 'New channel').click();
  await field(page, 'Name').fill('de');
  await field(page, 'Locale').fill('de-DE');
  await choose(page, field(page, 'Article catalog'), 'default');
  await submit(page, 'Save');

  await button(page, 'New host').click();
  await field(page, 'Host name').fill('shop.example');
  await field(page, 'Group').fill('prod');
  await button(page, 'Add mount').click();
  await field(page, 'Path').last().fill('/');
  await page.getByText('This is in the list twice.').first().waitFor();
  await field(page, 'Path').last().fill('/de');
  await choose(page, field(page, 'Channel').last(), 'de');
  await expectAccessible(page);
  await submit(page, 'Save');
  expect(await stored('hostGroups', 'prod/shop.example')).toEqual({ '/': 'default', '/de': 'de' });
  expect(readFileSync(join(shop.config, 'shop.yaml'), 'utf8')).toContain('de-DE');

  await button(page, 'Delete de').click();
  await button(page, 'Delete').click();
  await page.getByText('That would break /hostGroups/prod/shop.example').waitFor();
});
