import { expect, test } from 'vitest';
import { FURNITURE, idsInGraph } from '../../subgraphs/commerce/merchandising/furniture.js';
import { expectAccessible, sharedBrowser } from '../../support/browser.js';
import { addTags, expectAccessibleOnPhone, field, submit } from '../../support/console.js';
import { sendEvents } from '../../support/events.js';
import { eventually, startShop } from '../../support/shop.js';

const { openConsole } = sharedBrowser();

test('analytics show searches as text, by date, and lead to a synonym and to the workbench', async () => {
  const shop = await startShop({ feed: FURNITURE });
  for (const text of ['oak', 'oak', 'lammp', 'zzzz', '<b>bold</b>']) await idsInGraph(shop, text);
  await sendEvents(shop, [{ type: 'click', query: 'oak', itemId: 't3', position: 3 }]);
  await eventually(async () =>
    expect((await shop.admin('{ searchQueries { total } }')).searchQueries.total).toBe(5),
  );

  const page = await openConsole(shop, '/analytics');
  const panel = (name) => page.getByRole('region', { name, exact: true });
  await page.getByRole('img', { name: /^All: at most \d/ }).waitFor();
  const top = panel('Top searches').getByRole('row').nth(1).getByRole('cell');
  expect(await top.allTextContents()).toEqual(['oak', '2', '50%', '3.0', 'Add synonym']);
  await panel('Corrected searches').getByText('→ lamp').waitFor();
  await panel('Searches with no results').getByRole('link', { name: '<b>bold</b>', exact: true }).waitFor();
  await expectAccessible(page);
  await expectAccessibleOnPhone(page);

  await field(page, 'From').fill('2020-01-01');
  await field(page, 'To').fill('2020-01-31');
  await page.getByText('No searches on these days').waitFor();
  await page.getByRole('button', { name: '7 days' }).click();

  await panel('Searches with no results').getByRole('link', { name: 'Add synonym for zzzz' }).click();
  await addTags(field(page, 'Words and phrases'), 'lamp');
  await submit(page, 'Save');
  expect(await idsInGraph(shop, 'zzzz')).toBe('lamp');

  await page.goBack();
  await panel('Top searches').getByRole('link', { name: 'oak', exact: true }).click();
  await page.waitForURL('**/admin/search?q=oak');
});
