import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { CatalogView } from '../../../subgraphs/commerce/catalog/catalog-view.js';
import { itemSubgraph } from '../../support/federated-stub.js';
import { article, openShop, product, startShop } from '../../support/shop.js';
import { graphHandler, stubServer } from '../../support/stub-server.js';

const feed = [
  product('mug', { title: 'Tässchen ☕ "1"', price: 5, url: '/mug' }),
  product('jug', { title: 'Jug', price: 9, url: '/jug' }),
  article('care', { title: 'Care', product_ids: ['mug', 'jug'] }),
];
const PAGE =
  '{ findItemsByKeyword(text: "", sortFields: "price") { items { displayName customAttrs { name } article { title } } } }';

async function commerceCalls(shop) {
  const { text } = await shop.request('GET', '/metrics', undefined, {
    authorization: `Bearer ${shop.adminKey}`,
  });
  return Number(
    /subgraph_call_duration_seconds_count\{subgraph="commerce",outcome="errors"\} (\d+)/.exec(text)?.[1] ?? 0,
  );
}

describe('beside Apollo Gateway', () => {
  let whole;
  let federated;
  beforeAll(async () => {
    const config = { responseCache: false, campaigns: [{ id: 'spring' }] };
    whole = await openShop({ feed, config });
    federated = await openShop({ feed, config: { ...config, alwaysFederate: true } });
  });
  afterAll(() => Promise.all([whole.close(), federated.close()]));

  async function expectSame(...request) {
    const [ours, theirs] = [await whole.request(...request), await federated.request(...request)];
    const seen = ({ status, text, headers }) => [
      status,
      text,
      headers['content-type'],
      headers['cache-control'],
      headers.etag,
    ];
    expect(seen(ours)).toEqual(seen(theirs));
    return ours;
  }

  test.each([
    [{ query: PAGE }],
    [{ query: '{ toString: getCart { id } findItemById(id: "mug") { slug } }' }],
    [{ query: '{ findItemsByKeyword(text: "", limit: -1) { total } findArticles(limit: -1) { total } }' }],
    [{ query: 'query A { __typename } query B { findCategories { id } }', operationName: 'B' }],
    [{ query: 'query A { __typename } query B { __typename }' }],
    [{ query: 'query($id: String!) { findItemById(id: $id) { slug } }', variables: { id: 7 } }],
    [{ query: PAGE, variables: [] }],
    [{ query: PAGE, extensions: { clientLibrary: { name: '@apollo/client' } } }],
    [{ query: '{ findItemById(id: "mug") { nothing } }' }],
  ])('the answer to %j is the same, byte for byte', (body) => expectSame('POST', '/graphql', body));

  test.each([
    'application/graphql-response+json, application/json',
    'application/json;q=0.1, */*',
    'image/png',
  ])('so is that to a GET that accepts %s', (accept) =>
    expectSame('GET', `/graphql?${new URLSearchParams({ query: PAGE, variables: '{}' })}`, undefined, {
      accept,
    }),
  );

  test("a service's errors are counted in its metrics", async () => {
    const before = await commerceCalls(whole);
    await whole.attempt('{ getCart { id } }');
    expect(await commerceCalls(whole)).toBe(before + 1);
  });

  test('an item is answered once, and then served as bytes, also to another operation', async () => {
    const read = vi.spyOn(CatalogView.prototype, 'withLink');
    const selection = '{ slug customAttrs { values } }';
    await whole.query(`{ findItemsByKeyword(text: "") { items ${selection} } }`);
    await whole.query(
      `{ findItemsByKeyword(text: "jug") { items ${selection} } findItemById(id: "mug") ${selection} }`,
    );
    expect(read).toHaveBeenCalledTimes(2);
  });

  test("an item's failure is reported at its path, and is not kept", async () => {
    const query = '{ findItemsByKeyword(text: "jug") { items { description customAttrs { name } } } }';
    const read = vi.spyOn(CatalogView.prototype, 'withLink').mockImplementation(() => {
      throw new Error('secret');
    });
    const { json } = await expectSame('POST', '/graphql', { query });
    expect(json.errors).toMatchObject([
      {
        path: ['findItemsByKeyword', 'items', 0, 'customAttrs'],
        extensions: { code: 'INTERNAL_SERVER_ERROR' },
      },
    ]);
    read.mockRestore();
    expect((await expectSame('POST', '/graphql', { query })).json.errors).toBeUndefined();
  });
});

test("an item's failure does not count the query twice against its limits", async () => {
  const shop = await startShop({ feed, config: { limits: { entities: 3 } } });
  vi.spyOn(CatalogView.prototype, 'withLink').mockImplementation(() => {
    throw new Error('secret');
  });
  const { code } = await shop.attempt('{ findItemsByKeyword(text: "") { items { customAttrs { name } } } }');
  expect(code).toBe('INTERNAL_SERVER_ERROR');
});

test('the item cache keeps within its size', async () => {
  const many = Array.from({ length: 60 }, (_, n) =>
    product(`p${n}`, { title: 'Mug', price: 5, url: '/mug' }),
  );
  const shop = await startShop({
    feed: many,
    config: { responseCache: false, itemCache: { megabytes: 0.015 } },
  });
  const page = (limit) =>
    shop.query(`{ findItemsByKeyword(text: "", limit: ${limit}) { items { customAttrs { name } } } }`);
  const read = vi.spyOn(CatalogView.prototype, 'withLink');
  for (const limit of [5, 5, 60]) await page(limit);
  expect(read).toHaveBeenCalledTimes(60);
  await page(5);
  expect(read).toHaveBeenCalledTimes(65);
});

test("a field that an outside subgraph adds or overrides is still that subgraph's to answer", async () => {
  const reviews = await stubServer(itemSubgraph({ itemFields: 'stars: Int', entity: () => ({ stars: 4 }) }));
  const sdl = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@override", "@shareable"])
    type ItemId @shareable { id: String! code: String }
    type Item @key(fields: "itemId { id code }") { itemId: ItemId!  slug: String @override(from: "commerce") }`;
  const slugs = await stubServer(
    graphHandler(
      `scalar _Any type _Service { sdl: String } union _Entity = Item type Item { slug: String }
       type Query { _service: _Service!  _entities(representations: [_Any!]!): [_Entity]! }`,
      {
        _service: { sdl },
        _entities: ({ representations }) => representations.map((item) => ({ ...item, slug: 'theirs' })),
      },
    ),
  );
  const shop = await startShop({
    feed,
    config: { subgraphs: { reviews: { url: reviews.url }, slugs: { url: slugs.url } } },
  });
  expect(await shop.query('{ findItemById(id: "mug") { stars } }')).toEqual({ findItemById: { stars: 4 } });
  expect(await shop.query('{ findItemById(id: "mug") { slug } }')).toEqual({
    findItemById: { slug: 'theirs' },
  });
});
