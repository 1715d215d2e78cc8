import { afterAll, beforeAll, expect, test } from 'vitest';
import { runCli } from '../../../support/cli.js';
import { openShop } from '../../../support/shop.js';
import { FURNITURE, idsInPreview, preview } from '../merchandising/furniture.js';

let shop;
beforeAll(async () => {
  const rules = [
    { id: 'recall', block: ['t1'] },
    {
      id: 'tables',
      scope: { query: 'table' },
      exclude: { margin: 40 },
      lock: { t3: 2 },
      bury: ['t3', 't4'],
      boostToTop: ['t1', 't4', 't6'],
    },
  ];
  shop = await openShop({ config: { rules, channels: { us: { view: 'us' } } }, feed: FURNITURE });
});
afterAll(() => shop.close());

const EFFECTS = 'effects { operation overruledBy { operation rule { id } } }';
const EXPLAIN = `query($search: SearchPreviewInput!, $id: String!) {
  explainProduct(search: $search, productId: $id) { verdict position rule { id } ${EFFECTS} }
}`;
const explain = async (id, search = {}, key = undefined) =>
  (await shop.admin(EXPLAIN, { id, search: { text: 'table', ...search } }, key)).explainProduct;

test('a preview has cards, the reading of the text, and the reason for each position', async () => {
  const fields = `text correction price { maxPrice } products {
    position summary card { id title purchasePrice currency } matchedFields { field words } ${EFFECTS}
  }`;
  const found = await preview(shop, { text: 'tabel under $60' }, fields);
  expect(found).toMatchObject({ text: 'table', correction: 'table', price: { maxPrice: 60 } });
  expect(found.products.map(({ card, summary }) => `${card.id}: ${summary}`)).toEqual([
    't6: Rule "tables" boosts it to the top.',
    't3: Rule "tables" locks it at position 2.',
    't2: It stands by how well it matches the text.',
    't4: Rule "tables" buries it.',
  ]);
  expect(found.products[1]).toMatchObject({
    position: 2,
    card: { title: 'Oak Table', purchasePrice: 30, currency: 'USD' },
    matchedFields: [{ field: 'title', words: ['table'] }],
    effects: [
      { operation: 'lock', overruledBy: null },
      { operation: 'bury', overruledBy: { operation: 'lock', rule: { id: 'tables' } } },
    ],
  });
});

test.each([
  ['t6', {}, 'ON_THIS_PAGE'],
  ['t6', { offset: 1 }, 'ON_AN_EARLIER_PAGE'],
  ['t4', { limit: 2 }, 'ON_A_LATER_PAGE'],
  ['nothing', {}, 'NOT_IN_CATALOG'],
  ['t6', { channel: 'us' }, 'NOT_IN_VIEW'],
  ['gone', {}, 'UNAVAILABLE'],
  ['t1', {}, 'BLOCKED'],
  ['w1', {}, 'TEXT_NOT_MATCHED'],
  ['lamp', { text: '', category: 'dining' }, 'NOT_IN_CATEGORY'],
  ['t5', {}, 'EXCLUDED'],
  ['t6', { text: 'table under $50' }, 'OUTSIDE_PRICE'],
  ['lamp', { params: 'query.precision=product_type_precision' }, 'OUTSIDE_PRECISION'],
  ['t3', { filters: [{ id: 'color', values: ['pink'] }] }, 'FILTERED'],
])('%s in %j is %s', async (id, search, verdict) =>
  expect((await explain(id, search)).verdict).toBe(verdict),
);

test('a blocked product names its rule, and what that overruled', async () => {
  expect(await explain('t1')).toMatchObject({
    rule: { id: 'recall' },
    effects: [{ operation: 'block' }, { operation: 'boostToTop', overruledBy: { rule: { id: 'recall' } } }],
  });
});

test('drafts replace and hide saved rules for one call', async () => {
  const drafts = { draftRules: [{ id: 'tables', boostToTop: ['t5'] }], hiddenRules: ['recall'] };
  expect(await idsInPreview(shop, { text: 'table', ...drafts })).toBe('t5 t1 t2 t3 t4 t6 lamp');
  expect(await idsInPreview(shop, { text: 'table' })).toBe('t6 t3 t2 lamp t4');
});

test('a merchandiser may ask, and a key for feeds may not', async () => {
  const keyFor = async (role) =>
    (await shop.admin(`mutation { issueAdminKey(name: "${role}", role: ${role}) { secret } }`)).issueAdminKey
      .secret;
  expect((await explain('t3', {}, await keyFor('merchandiser'))).position).toBe(2);
  await expect(explain('t3', {}, await keyFor('feed'))).rejects.toThrow(/FORBIDDEN/);
});

test('the command line explains a page, and a missing product', async () => {
  const [page, missing] = await Promise.all([
    runCli(shop, ['search', 'tables', '--explain']),
    runCli(shop, ['search', 'tables', '--product', 't1']),
  ]);
  expect(page.stdout).toContain('2. t3: Rule "tables" locks it at position 2.\n   title has tables\n');
  expect(page.stdout).toContain('Rule "tables" buries it, but the lock of rule "tables" overrules that.');
  expect(missing.stdout).toContain('t1: Rule "recall" blocks it.');
});
