import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Client, cacheExchange, fetchExchange } from '@urql/core';
import { buildSchema, isAbstractType, isObjectType } from 'graphql';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { rootSubgraph } from '../support/federated-stub.js';
import { article, openShop, product, startShop } from '../support/shop.js';
import { stubServer } from '../support/stub-server.js';

const require = createRequire(import.meta.url);
const MANUAL = readFileSync('docs/clients.md', 'utf8');

/** Runs the manual's own block of code, with the given class. */
function cacheFromManual(InMemoryCache) {
  const [, code] = /^```js\n(const cache = new InMemoryCache.*?)^```/ms.exec(MANUAL);
  return new Function('InMemoryCache', `${code}; return cache;`)(InMemoryCache);
}

const NAME = '{ findItemById(id: "mug") { displayName } }';
const ADD = 'mutation { addToCart(addToCartInput: { itemId: "jug" }) { cart { id totalQuantity } } }';

let shop;
beforeAll(async () => {
  const under = (name) => ({
    category_paths: [
      [
        { id: 'home', name },
        { id: 'jugs', name: 'Jugs' },
      ],
    ],
  });
  const variants = { red: { attributes: { color: 'red' } }, blue: { attributes: { color: 'blue' } } };
  shop = await openShop({
    feed: [
      product('mug', { title: 'Clay mug', price: 5 }, { variants }),
      product(
        'jug',
        { title: 'Clay jug', price: 45, color: 'red', ...under('Home') },
        { views: { de: { attributes: under('Heim') } } },
      ),
      article(
        'care',
        { title: 'Clay care', author: 'Ada', publication_date: '2020-01-01' },
        { views: { de: { attributes: { title: 'Pflege' } } } },
      ),
      article('kiln', { title: 'Clay kiln', author: 'Ada', publication_date: '2022-01-01' }),
    ],
    config: { search: { ranges: { purchasePrice: { gap: 10 } } } },
  });
});
afterAll(() => shop.close());

describe('urql', () => {
  const urql = ({ url }, options = {}) =>
    new Client({ url: `${url}/graphql`, exchanges: [cacheExchange, fetchExchange], ...options });

  test('queries by GET with its defaults', async () => {
    const sent = vi.spyOn(globalThis, 'fetch');
    const { data, error } = await urql(shop).query(NAME, {});
    expect([error, data.findItemById.displayName]).toEqual([undefined, 'Clay mug']);
    expect(sent.mock.calls.map(([, { method }]) => method)).toEqual(['GET']);
  });

  test('mutates with a token', async () => {
    const { data } = await urql(shop, { fetchOptions: { headers: await shop.signIn() } }).mutation(ADD, {});
    expect(data.addToCart.cart.totalQuantity).toBe(1);
  });

  test('needs the preflight header once a subgraph takes cookies, even for a cached answer', async () => {
    const { url } = await stubServer(rootSubgraph('type Query { greeting: String }', {}));
    const guarded = await startShop({ config: { subgraphs: { greeting: { url, cookies: true } } } });
    const ask = (headers) => urql(guarded, { fetchOptions: { headers } }).query(NAME, {});
    expect((await ask({ 'apollo-require-preflight': 'true' })).error).toBeUndefined();
    for (const headers of [{}, { 'apollo-require-preflight': '' }]) {
      expect((await ask(headers)).error.message).toMatch(/CSRF/);
    }
  });
});

describe.each([
  [3, '@apollo/client'],
  [4, 'apollo-client-4'],
])('Apollo Client %i', (_, name) => {
  const { ApolloClient, HttpLink, InMemoryCache, gql } = require(name);
  const apollo = (cache, options = {}) =>
    new ApolloClient({ cache, link: new HttpLink({ uri: `${shop.url}/graphql`, ...options }) });

  const FACETS = 'facetResult { fields { id values { id count } } ranges { id values { start count } } }';
  const CATEGORIES = 'categories { id path parent { id path } }';
  const PAIRS = {
    variants: ['mug', 'jug'].map(
      (id) => `{ findItemById(id: "${id}") { itemId { id code } variants { itemId { id code } } } }`,
    ),
    facets: ['clay', 'jug'].map((text) => `{ findItemsByKeyword(text: "${text}") { ${FACETS} } }`),
    'article facets': ['clay', 'kiln'].map((text) => `{ findArticles(text: "${text}") { ${FACETS} } }`),
    categories: ['', 'viewId: "de"'].map(
      (view) => `{ findItemById(id: "jug", queryHint: { ${view} }) { ${CATEGORIES} } }`,
    ),
    articles: ['', 'viewId: "de"'].map((view) => `{ findArticleById(id: "care" ${view}) { id title } }`),
  };

  /** What two components show once both of their queries have been answered. */
  async function shown(cache, queries) {
    const client = apollo(cache);
    for (const query of queries) await client.query({ query: gql(query) });
    return queries.map((query) => client.readQuery({ query: gql(query) }));
  }

  test.each(Object.keys(PAIRS))(
    "shows the right %s with the manual's cache, unlike a plain one",
    async (kind) => {
      const answers = await Promise.all(PAIRS[kind].map((query) => shop.query(query)));
      expect(await shown(cacheFromManual(InMemoryCache), PAIRS[kind])).toMatchObject(answers);
      // A plain cache warns of some of what it overwrites.
      vi.spyOn(console, 'warn').mockImplementation(() => {});
      expect(await shown(new InMemoryCache(), PAIRS[kind])).not.toMatchObject(answers);
    },
  );

  test('reads a fragment on an interface, by GET', async () => {
    const query = gql('{ findItemById(id: "mug") { ...Tile } } fragment Tile on ItemLike { displayName }');
    const client = apollo(cacheFromManual(InMemoryCache), { useGETForQueries: true });
    await client.query({ query });
    expect(client.readQuery({ query }).findItemById.displayName).toBe('Clay mug');
  });

  test("updates a cart from a mutation's answer", async () => {
    const client = apollo(cacheFromManual(InMemoryCache), { headers: await shop.signIn() });
    const query = gql('{ getCart { id totalQuantity } }');
    await client.mutate({ mutation: gql(ADD) });
    await client.query({ query });
    await client.mutate({ mutation: gql(ADD) });
    expect(client.readQuery({ query }).getCart.totalQuantity).toBe(2);
  });
});

test("the manual's cache covers every interface, and every type whose id is not a unique key", () => {
  const identities = `Address AddressGroup Cart CartEntry CustomPayment Customer Order OrderItem
    OrderParcel Wishlist WishlistEntry`.split(/\s+/);
  const { typePolicies, possibleTypes } = cacheFromManual(Object);
  const schema = buildSchema(readFileSync('schema.graphql', 'utf8'));
  const types = Object.values(schema.getTypeMap());
  const namesOf = (some) => some.map(({ name }) => name).sort();

  const withId = types.filter((type) => isObjectType(type) && 'id' in type.getFields());
  expect([...Object.keys(typePolicies), ...identities].sort()).toEqual(namesOf(withId));
  expect(possibleTypes).toEqual(
    Object.fromEntries(
      types.filter(isAbstractType).map((it) => [it.name, namesOf(schema.getPossibleTypes(it))]),
    ),
  );
});

test('no request that a browser sends without a preflight runs a mutation', async () => {
  const who = await shop.signIn();
  const form = new URLSearchParams({ query: ADD }).toString();
  const as = (type) => ({ ...who, 'content-type': type });
  const answers = [
    await shop.request('GET', `/graphql?${form}`, undefined, who),
    await shop.request('POST', `/graphql?${form}`, undefined, who),
    await shop.request('POST', '/graphql', { query: ADD }, as('text/plain')),
    await shop.request('POST', '/graphql', form, as('application/x-www-form-urlencoded')),
    await shop.request('GET', '/admin/graphql?query={__typename}', undefined, {
      authorization: `Bearer ${shop.adminKey}`,
    }),
  ];
  expect(answers.map(({ status }) => status)).toEqual([405, 400, 400, 415, 404]);
  expect(await shop.query('{ getCart { id } }', {}, who)).toEqual({ getCart: null });
});

test.each([
  ['subscriptions', 'POST', { query: 'subscription { tick }' }, {}],
  ['WebSockets', 'GET', undefined, { connection: 'upgrade', upgrade: 'websocket' }],
  [
    '@defer',
    'POST',
    { query: '{ ... @defer { __typename } }' },
    { accept: 'multipart/mixed, application/json' },
  ],
  ['@stream', 'POST', { query: '{ findCategories @stream { id } }' }, {}],
  ['Batching', 'POST', [{ query: NAME }, { query: NAME }], {}],
])('what is not offered is refused by name: %s', async (feature, method, body, headers) => {
  const { status, json } = await shop.request(method, '/graphql', body, headers);
  expect([status, json.errors[0].message]).toEqual([400, expect.stringContaining(feature)]);
});
