import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { buildSchema } from 'graphql';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { config, feed } from '../../subgraphs/commerce/catalog/sample.js';
import { generateOperation } from '../../support/operation-generator.js';
import { referenceExecutor } from '../../support/reference-executor.js';
import { article, openShop } from '../../support/shop.js';

const schema = buildSchema(readFileSync('schema.graphql', 'utf8'));

const articles = [
  article('care', {
    title: 'Care',
    description: 'Trim the wick.',
    url: '/care',
    product_ids: ['jar', 'pillar'],
  }),
  article('fit', {
    title: 'Fit',
    publication_date: '2026-01-02',
    mood: ['calm'],
    product_ids: ['tee', 'jar'],
  }),
];

const ROOT_FIELDS = {
  findItemById: [
    { id: 'tee' },
    { id: 'jar' },
    { id: 'none' },
    { id: 'tee', queryHint: { customAttrFields: ['brand'] } },
  ],
  findItemBySlug: [{ slug: 'the-jar' }],
  findItemsByIds: [{ ids: ['tee', 'pillar'] }],
  findItemsByKeyword: [
    { text: '' },
    { text: 'candel under 30', limit: 2, offset: 1 },
    {
      text: '',
      sortFields: '-purchasePrice',
      queryHint: { facetFieldFilters: [{ id: 'color', values: ['red'] }] },
    },
  ],
  findItemsByCategory: [{ categoryId: 'home' }],
  findSuggestions: [{ text: 'can' }],
  findCategories: [{}],
  findArticleById: [{ id: 'care' }, { id: 'fit' }],
  findArticles: [{}, { text: 'wick', limit: 1 }],
  getCart: [{}],
  findWishlists: [{}],
  payments: [{}],
};

describe.each([
  ['run whole', 'in process', false],
  ['federated in process', 'in process', true],
  ['federated over HTTP', 'over HTTP', true],
])('%s', (_, topology, alwaysFederate) => {
  let shop;
  let shopper;
  beforeAll(async () => {
    shop = await openShop({
      config: { ...config, alwaysFederate, responseCache: false, limits: { cost: 1e12, aliases: 1000 } },
      feed: [...feed, ...articles],
      topology,
    });
    shopper = await shop.signIn();
    const add = (itemId) => `addToCart(addToCartInput: { itemId: "${itemId}" }) { success }`;
    const filled = await shop.query(
      `mutation { a: ${add('tee___TS-1')} b: ${add('jar')} makePayment(paymentInput: { moneyAmount: 5 }) { id } }`,
      {},
      shopper,
    );
    expect([filled.a, filled.b]).toEqual([{ success: true }, { success: true }]);
  });
  afterAll(() => shop.close());

  test('generated operations get the answer that graphql-js gives, key for key and in order', async () => {
    const expected = referenceExecutor(schema, (query, variables) => shop.query(query, variables, shopper));
    const operations = fc
      .noShrink(fc.noBias(fc.integer()))
      .map((seed) => generateOperation(schema, ROOT_FIELDS, seed));
    const property = fc.asyncProperty(operations, async (operation) => {
      const { status, text } = await shop.request('POST', '/graphql', operation, shopper);
      expect([status, text.trim()]).toEqual([200, JSON.stringify(await expected(operation))]);
    });
    await fc.assert(property, { numRuns: alwaysFederate ? 120 : 400 });
  });
});
