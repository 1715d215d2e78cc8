import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { Client } from '../support/client.js';
import { badGateway, itemSubgraph, rootSubgraph, withHeaders } from '../support/federated-stub.js';
import { openShop, product, startShop, TOPOLOGIES } from '../support/shop.js';
import { openStubServer, stubServer } from '../support/stub-server.js';

const reviews = itemSubgraph({
  itemFields: 'review: String',
  entity: ({ itemId }) => ({ review: `On ${itemId.id}` }),
  queryFields: 'reviewCount: Int',
  rootValue: { reviewCount: 7 },
});
const feed = ['a', 'b', 'c'].map((id) => product(id, { title: 'Kettle', price: 30 }));
const REVIEWED =
  '{ findItemsByKeyword(text: "", sortFields: "displayName") { items { displayName review } } }';

describe('with an outside subgraph', () => {
  let shop;
  let service;
  beforeAll(async () => {
    service = await openStubServer(reviews);
    const config = { subgraphs: { reviews: { url: service.url } }, schemaPolling: { every: '1d' } };
    shop = await openShop({ feed, config });
  });
  beforeEach(() => {
    Object.assign(service, { requests: [], handle: reviews });
  });
  afterAll(() => shop.close().finally(service.close));

  test('root calls and entity calls carry connector and authorization, and no unlisted header', async () => {
    const guest = await shop.signIn();
    const headers = { ...guest, cookie: 'a=b', 'x-private': 'no' };
    await shop.query('{ reviewCount }', {}, headers);
    await shop.query(REVIEWED, {}, headers);

    expect(service.requests).toHaveLength(2);
    for (const request of service.requests) {
      expect(request.headers).toMatchObject(guest);
      expect(Object.keys(request.headers).filter((name) => /cookie|x-private/.test(name))).toEqual([]);
    }
  });

  test('a page of items costs one entity call', async () => {
    const { findItemsByKeyword } = await shop.query(REVIEWED);
    expect(findItemsByKeyword.items.map(({ review }) => review).sort()).toEqual(['On a', 'On b', 'On c']);
    expect(service.requests).toHaveLength(1);
  });

  test('a failing subgraph costs its own fields, and leaks nothing', async () => {
    service.handle = badGateway;
    const answer = await shop.attempt(REVIEWED);
    expect(answer.data.findItemsByKeyword.items).toEqual(
      Array(3).fill({ displayName: 'Kettle', review: null }),
    );
    expect(answer.code).toBe('UPSTREAM_FAILED');
    expect(JSON.stringify(answer)).not.toMatch(/upstream-secret|127\.0\.0\.1|stacktrace/);
  });
});

test("someone else's service under a built-in's name is never sent an admin key", async () => {
  const service = await stubServer(reviews);
  const shop = await startShop({ feed, config: { subgraphs: { articles: { url: service.url } } } });
  expect(await shop.admin('{ me { role } }')).toEqual({ me: { role: 'admin' } });
  expect(await shop.query('{ reviewCount }')).toEqual({ reviewCount: 7 });
  expect(JSON.stringify(service.requests)).not.toContain(shop.adminKey);
});

test('an entity that a page repeats is sent once, and its answer and errors reach every repeat', async () => {
  const links = itemSubgraph({
    itemFields: 'rank: Int',
    entity: () => ({}),
    queryFields: 'picks: [Item]',
    rootValue: { picks: ['a', 'b', 'a', 'b'].map((id) => ({ itemId: { id, code: null } })) },
  });
  const failsOnB = itemSubgraph({
    itemFields: 'review: String',
    entity: ({ itemId: { id } }) => ({ review: id === 'b' ? new Error('No review') : `On ${id}` }),
  });
  const [linker, reviewer] = [await stubServer(links), await stubServer(failsOnB)];
  const subgraphs = { links: { url: linker.url }, reviews: { url: reviewer.url } };
  const shop = await startShop({ feed, config: { subgraphs } });

  const { data, errors } = await shop.attempt('{ picks { displayName review } }');
  expect(data.picks).toEqual(
    ['On a', null, 'On a', null].map((review) => ({ displayName: 'Kettle', review })),
  );
  expect(errors.map(({ path }) => path.join('.'))).toEqual(['picks.1.review', 'picks.3.review']);
  expect(JSON.parse(reviewer.requests.at(-1).body).variables.representations).toHaveLength(2);
});

test('cookies pass both ways, intact, for the subgraphs that ask for them alone', async () => {
  const setting = (field, ...cookies) =>
    stubServer(
      withHeaders(
        { 'set-cookie': cookies },
        rootSubgraph(`type Query { ${field}: String }`, { [field]: (_, { cookie }) => cookie }),
      ),
    );
  const cookies = ['a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT', 'b=2; HttpOnly', 'c=3'];
  const subgraphs = {
    one: { url: (await setting('one', cookies[0], cookies[1])).url, cookies: true },
    two: { url: (await setting('two', cookies[2])).url, cookies: true },
    three: { url: (await setting('three', 'd=4')).url },
  };
  const shop = await startShop({ config: { subgraphs } });
  const { headers, json } = await shop.request(
    'POST',
    '/graphql',
    { query: '{ one two three }' },
    { cookie: 'z=9' },
  );
  expect(json.data).toEqual({ one: 'z=9', two: 'z=9', three: null });
  expect(headers['set-cookie'].sort()).toEqual(cookies);
});

describe.each(TOPOLOGIES)('%s', (topology) => {
  test('the scope comes from the gateway, and a caller cannot forge it', async () => {
    const echo = {
      typeDefs: 'type Query { currency: String }',
      resolvers: { Query: { currency: (_, __, { scope }) => scope.currency } },
    };
    const config = { channels: { default: { currency: 'eur' } } };
    const shop = await startShop({ topology, config, extensions: { echo } });
    const payload = Buffer.from('{"currency":"JPY","connector":"local"}').toString('base64url');

    for (const client of [shop, new Client(shop.services.extensions ?? shop.url)]) {
      expect(await client.query('{ currency }', {}, { 'storegraph-scope': `${payload}.AAAA` })).toEqual({
        currency: 'EUR',
      });
    }
  });
});
