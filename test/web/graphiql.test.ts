import { expect, test } from 'vitest';
import { sharedBrowser } from '../support/browser.js';
import { eventually, product, startShop } from '../support/shop.js';

const { open } = sharedBrowser();

test('GraphiQL loads under its policy, and runs each of its examples', async () => {
  const shop = await startShop({ demo: true });
  const page = await open(`${shop.url}/graphql`);
  const result = page.getByRole('region', { name: 'Result Window' });
  const answers = {
    Search: 'displayValue',
    Filter: 'salePriceRange',
    Categories: 'parentId',
    Pay: '"makePayment": {',
    Payments: '"payments": [',
  };
  await page.getByRole('tab').first().waitFor();
  expect(await page.getByRole('tab').count()).toBe(Object.keys(answers).length);
  for (const [name, answer] of Object.entries(answers)) {
    await page.getByRole('tab').getByRole('button', { name, exact: true }).click();
    await page.getByRole('button', { name: /^Execute query/ }).click();
    await result.getByText(answer).first().waitFor();
    expect(await result.textContent()).not.toContain('"errors"');
  }
});

test("its examples find the shop's own products, also in the tabs that an earlier visit saved", async () => {
  const shop = await startShop({ feed: [product('saw', { title: '"Tiger" Säge 2', price: 1200 })] });
  const page = await open(`${shop.url}/graphql`);
  async function expectExamplesToFind(text) {
    for (const name of ['Filter', 'Search']) {
      await page.getByRole('tab').getByRole('button', { name, exact: true }).click();
      await page.getByRole('button', { name: /^Execute query/ }).click();
      const result = page.getByRole('region', { name: 'Result Window' });
      await result.getByText(name === 'Search' ? 'displayValue' : 'salePriceRange').waitFor();
      expect(await result.textContent()).toContain(text);
    }
  }
  await expectExamplesToFind('Säge');
  await eventually(async () =>
    expect(await page.evaluate("localStorage['graphiql:tabState']")).toContain('säge'),
  );

  await shop.import([product('tea', { title: 'Green tea', price: 4.5 })], { full: true, force: true });
  await eventually(async () =>
    expect((await shop.query('{ findItemById(id: "tea") { slug } }')).findItemById).not.toBeNull(),
  );
  await page.reload();
  await expectExamplesToFind('Green tea');
});
