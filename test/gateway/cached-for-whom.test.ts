import { afterAll, beforeAll, expect, test } from 'vitest';
import { article, eventually, product, Shop } from '../support/shop.js';

/** Its one item has a numeric id, and another name at each call. */
const CONNECTOR = `let calls = 0;
const item = () => ({ itemId: { id: 7, code: 'MUG-7' }, displayName: 'Call ' + ++calls });
export default {
  signIn: () => ({ shopperId: 'guest' }),
  Query: { findItemById: item, findItemsByIds: () => ({ items: [item()] }) },
};`;
const ERP = { connector: 'erp' };

let shop;
beforeAll(async () => {
  shop = new Shop();
  shop.file('config/erp.mjs', CONNECTOR);
  shop.configure({
    connectors: { erp: { module: './erp.mjs' } },
    hostGroups: { all: { '127.0.0.1': { '/': 'default', '/outlet': 'default' } } },
  });
  await shop.import([
    product('mug', { title: 'Mug', price: 5 }),
    article('care', { title: 'Care', url: '/care', product_ids: ['mug', 'MUG-7'] }),
  ]);
  // A query with an extension's field is federated.
  await shop.serve({ extensions: { twin: { typeDefs: 'type Query { twin: Int }' } } });
});
afterAll(() => shop.close());

test("the local catalog's cached answer is not given to another connector's caller", async () => {
  const ask = (who) =>
    shop.request('POST', '/graphql', { query: '{ findItemById(id: "mug") { displayName } }' }, who);
  await eventually(async () => expect((await ask({})).headers['storegraph-cache']).toBe('hit'));
  expect((await ask(ERP)).json.data.findItemById.displayName).toMatch(/^Call/);
});

test("a connector's items are not cached, even when only an article leads to them", async () => {
  const ask = async () =>
    (await shop.query('{ findArticleById(id: "care") { items { displayName } } }', {}, ERP)).findArticleById;
  expect(await ask()).not.toEqual(await ask());
});

test("a connector's item has the same articles whole and federated", async () => {
  const ask = async (more) =>
    (await shop.query(`{ findItemById(id: "7") { itemId { id } articles { title } } ${more} }`, {}, ERP))
      .findItemById;
  const expected = { itemId: { id: '7' }, articles: [{ title: 'Care' }] };
  expect([await ask(''), await ask('twin')]).toEqual([expected, expected]);
});

test("an item's cached articles keep the links of each mount apart", async () => {
  const linkAt = async (path) =>
    (await shop.query('{ findItemById(id: "mug") { article { url } } }', {}, {}, path)).findItemById.article
      .url;
  expect([await linkAt('/graphql'), await linkAt('/outlet/graphql')]).toEqual([
    `${shop.url}/care`,
    `${shop.url}/outlet/care`,
  ]);
});
