import { getIntrospectionQuery } from 'graphql';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { itemSubgraph, rootSubgraph } from '../../support/federated-stub.js';
import { variants } from '../../support/search.js';
import { article, openShop, product, startShop } from '../../support/shop.js';
import { stubServer } from '../../support/stub-server.js';

const MUG = 'findItemById(id: "mug")';
const feed = [
  product(
    'mug',
    { title: 'Mug', slug: 'the-mug', price: 5 },
    { variants: variants({ red: { color: 'red' } }) },
  ),
  article('care', { title: 'Care', product_ids: ['mug'] }),
];

describe.each([false, true])('on the built-in graph, with alwaysFederate: %s', (alwaysFederate) => {
  let shop;
  beforeAll(async () => {
    shop = await openShop({ feed, config: { alwaysFederate } });
  });
  afterAll(() => shop.close());

  test.each([
    [
      `{ ${MUG} { ...Tile variants { ...Tile } } }
       fragment Tile on ItemLike { displayName ... on Item { slug } ... on ItemVariant { master } }`,
      '{"findItemById":{"displayName":"Mug","slug":"the-mug","variants":[{"displayName":"Mug","master":true}]}}',
    ],
    [
      '{ page: findItemsByKeyword(text: "") { ... on PageResult { total ... on ItemsPageResult { items { slug } } } } }',
      '{"page":{"total":1,"items":[{"slug":"the-mug"}]}}',
    ],
    [`{ __proto__: ${MUG} { __proto__: slug } }`, '{"__proto__":{"__proto__":"the-mug"}}'],
    [
      `{ a: ${MUG} { itemId: slug viewId: slug article { title } } }`,
      '{"a":{"itemId":"the-mug","viewId":"the-mug","article":{"title":"Care"}}}',
    ],
    [
      `{ a: ${MUG} { itemId { id: code } itemId { code: id } article { id } } }`,
      '{"a":{"itemId":{"id":"mug","code":"mug"},"article":{"id":"care"}}}',
    ],
    [
      `query($toString: String, $representations: String = "default") { a: ${MUG} { url(channel: $toString) article { url(channel: $representations) } } }`,
      '{"a":{"url":null,"article":{"url":null}}}',
    ],
    [`{ a: ${MUG} { slug @skip(if: true) } }`, '{"a":{}}'],
    [
      '{ __type(name: "AddressInput") { __typename isOneOf } }',
      '{"__type":{"__typename":"__Type","isOneOf":false}}',
    ],
  ])('%s', async (query, data) => {
    expect((await shop.request('POST', '/graphql', { query })).text.trim()).toBe(`{"data":${data}}`);
  });

  test('introspection with every option is answered', async () => {
    const options = {
      descriptions: true,
      specifiedByUrl: true,
      directiveIsRepeatable: true,
      schemaDescription: true,
    };
    const { __schema } = await shop.query(
      getIntrospectionQuery({ ...options, inputValueDeprecation: true, oneOf: true }),
    );
    expect(__schema.types).toContainEqual(
      expect.objectContaining({ name: 'AddressInput', kind: 'INPUT_OBJECT' }),
    );
  });

  test('one document gives each value of its conditions its own answer', async () => {
    const query = `query($brief: Boolean = true) { ${MUG} { slug displayName @skip(if: $brief) } }`;
    expect((await shop.query(query)).findItemById).toEqual({ slug: 'the-mug' });
    expect((await shop.query(query, { brief: false })).findItemById).toEqual({
      slug: 'the-mug',
      displayName: 'Mug',
    });
    for (const brief of [null, 'yes'])
      expect(await shop.attempt(query, { brief })).toMatchObject({ status: 400, code: 'BAD_USER_INPUT' });
  });

  test("an error's path has the client's aliases", async () => {
    const { errors } = await shop.attempt('{ itemId: getCart { id } }');
    expect(errors).toMatchObject([{ path: ['itemId'], extensions: { code: 'UNAUTHENTICATED' } }]);
  });

  test('mutations under reserved aliases each run once, in order', async () => {
    const add = 'addToCart(addToCartInput: { itemId: "mug___red" })';
    const query = `mutation { id: ${add} { ...Done } code: ${add} { ...Done } }
      fragment Done on MutationResponse { ... on CartMutationResponse { cart { totalQuantity } } }`;
    expect(await shop.query(query, {}, await shop.signIn())).toEqual({
      id: { cart: { totalQuantity: 1 } },
      code: { cart: { totalQuantity: 2 } },
    });
  });
});

test("a subgraph's subscription is refused with a 400", async () => {
  const stub = await stubServer(rootSubgraph('type Query { a: Int } type Subscription { tick: Int }', {}));
  const shop = await startShop({ config: { subgraphs: { clock: { url: stub.url } } } });
  expect(await shop.attempt('subscription { tick }')).toMatchObject({
    status: 400,
    message: expect.stringContaining('no subscriptions'),
  });
});

test("a subgraph's null or mistyped value costs its own field, is in errors, and is not cached", async () => {
  const sdl = `enum Grade { GOOD } type Box { size: Int! }
    type Query { count: Int  grade: Grade  list: [Int]  box: Box  boxes: [Box] }`;
  let data;
  const stub = await stubServer(({ body }, response) => {
    response.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'public, max-age=600' });
    response.end(JSON.stringify({ data: body.includes('_service') ? { _service: { sdl } } : data }));
  });
  const shop = await startShop({ feed, config: { subgraphs: { odd: { url: stub.url } } } });

  for (const [selection, given, served, path] of [
    ['count', { count: 'many' }, { count: null }, ['count']],
    ['grade', { grade: 'BAD' }, { grade: null }, ['grade']],
    ['list', { list: 1 }, { list: null }, ['list']],
    ['list', { list: [1, 2.5] }, { list: [1, null] }, ['list', 1]],
    ['box { size }', { box: 'none' }, { box: null }, ['box']],
    ['box { size }', { box: {} }, { box: null }, ['box', 'size']],
    [
      'boxes { size }',
      { boxes: [{ size: 1 }, { size: null }] },
      { boxes: [{ size: 1 }, null] },
      ['boxes', 1, 'size'],
    ],
  ]) {
    data = given;
    const { json, headers } = await shop.request('POST', '/graphql', {
      query: `{ ${selection} ${MUG} { slug } }`,
    });
    expect(json.data).toEqual({ ...served, findItemById: { slug: 'the-mug' } });
    expect(json.errors).toMatchObject([{ path, extensions: { code: 'UPSTREAM_FAILED' } }]);
    expect(headers).toMatchObject({ 'storegraph-cache': 'miss', 'cache-control': 'private, no-store' });
  }
});

test("a mistyped field of an entity is reported at the item's path", async () => {
  const good = itemSubgraph({ itemFields: 'stars: Int', entity: () => ({}) });
  const stub = await stubServer((request, response) =>
    request.body.includes('_entities')
      ? response.end(JSON.stringify({ data: { _entities: [{ stars: 'five' }] } }))
      : good(request, response),
  );
  const shop = await startShop({ feed, config: { subgraphs: { reviews: { url: stub.url } } } });
  expect(await shop.attempt('{ findItemsByKeyword(text: "") { items { slug stars } } }')).toMatchObject({
    data: { findItemsByKeyword: { items: [{ slug: 'the-mug', stars: null }] } },
    errors: [
      {
        message: 'The subgraph "reviews" gave a value that is no Int for Item.stars.',
        path: ['findItemsByKeyword', 'items', 0, 'stars'],
      },
    ],
  });
});
