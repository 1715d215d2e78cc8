import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { newCustomer, setGroup } from '../support/customers.js';
import { rootSubgraph, withHeaders } from '../support/federated-stub.js';
import { eventually, newShop, openShop, product, startShop } from '../support/shop.js';
import { stubServer } from '../support/stub-server.js';

const PRIVATE = { control: 'private, no-store', etag: undefined };
const priceOf = (id) => `{ findItemById(id: "${id}") { purchasePrice { moneyAmounts { amount } } } }`;
const PRICE = priceOf('bolt');

const feed = [
  product('bolt', { title: 'Bolt', price: 10 }, { views: { trade: { attributes: { price: 6 } } } }),
  product('nut', { title: 'Nut', price: 1, description: 'Fits any bolt. '.repeat(100) }),
];

const cachingOf = ({ headers }) => ({ control: headers['cache-control'], etag: headers.etag });
const get = (shop, query, headers = {}) =>
  shop.request('GET', `/graphql?${new URLSearchParams({ query })}`, undefined, headers);

/** Asks twice, so that the second answer comes from the response cache if any does. */
async function expectPrivate(ask) {
  expect([cachingOf(await ask()), cachingOf(await ask())]).toEqual([PRIVATE, PRIVATE]);
}

describe.each([
  ['on', {}, 'in process'],
  ['off', false, 'over HTTP'],
])('with the response cache %s', (_, responseCache, topology) => {
  let shop;
  beforeAll(async () => {
    const config = {
      responseCache,
      httpCache: { maxAge: '1m' },
      restrictedViews: { trade: { groups: ['wholesale'] } },
      cors: { origins: ['https://shop.example'] },
    };
    shop = await openShop({ topology, feed, config });
  });
  afterAll(() => shop.close());

  test.each(['identity', 'gzip'])('a public GET has a lifetime, an ETag and Vary (%s)', async (encoding) => {
    const query = `{ ${encoding}: findItemById(id: "nut") { description } }`;
    const url = `${shop.url}/graphql?${new URLSearchParams({ query })}`;
    const ask = async (headers) => {
      const response = await fetch(url, { headers: { 'accept-encoding': encoding, ...headers } });
      const seen = ['cache-control', 'etag', 'vary'].map((name) => response.headers.get(name));
      return { status: response.status, text: await response.text(), seen, headers: response.headers };
    };
    const [first, second] = [await ask(), await ask()];
    expect(first.seen).toEqual([
      'public, max-age=60',
      expect.stringMatching(/^W\/"[\w-]+"$/),
      'Origin, accept, accept-encoding, authorization, connector, storegraph-preview-key',
    ]);
    expect(second).toMatchObject({ status: 200, text: first.text, seen: first.seen });
    expect(second.headers.get('storegraph-cache')).toBe(responseCache ? 'hit' : 'miss');
    expect(second.headers.get('content-encoding') ?? 'identity').toBe(encoding);

    const [, etag] = first.seen;
    for (const held of [etag, `"other", ${etag.slice(2)}`, '*']) {
      expect(await ask({ 'if-none-match': held })).toMatchObject({ status: 304, text: '', seen: first.seen });
    }
  });

  test('an ETag holds while its answer does, whatever else changes', async () => {
    const [bolt, nut] = [await get(shop, PRICE), await get(shop, priceOf('nut'))];
    const revalidate = (query, { headers }) => get(shop, query, { 'if-none-match': headers.etag });
    await shop.import([{ op: 'add', path: '/products/nut/attributes/price', value: 2 }]);
    await eventually(async () =>
      expect((await revalidate(priceOf('nut'), nut)).text).toContain('"amount":2'),
    );
    await eventually(async () => expect((await revalidate(PRICE, bolt)).status).toBe(304));
  });

  test('HEAD gives the headers of GET', async () => {
    const url = `${shop.url}/graphql?${new URLSearchParams({ query: '{ findCategories { key } }' })}`;
    const [head, whole] = [await fetch(url, { method: 'HEAD' }), await fetch(url)];
    expect([head.status, head.headers.get('etag')]).toEqual([200, whole.headers.get('etag')]);
  });

  test('each media type has an ETag of its own', async () => {
    const other = await get(shop, PRICE, { accept: 'application/graphql-response+json' });
    expect((await get(shop, PRICE, { 'if-none-match': other.headers.etag })).status).toBe(200);
  });

  test('the empty authorization that clients send before a sign-in is none', async () => {
    expect(cachingOf(await get(shop, PRICE, { authorization: '' })).control).toBe('public, max-age=60');
  });

  test("a cart, and a customer group's price, are private", async () => {
    const { id, who } = await newCustomer(shop);
    await setGroup(shop, id, 'wholesale');
    const ask = () => get(shop, PRICE, { ...who, 'if-none-match': '*' });
    await eventually(async () => expect((await ask()).text).toContain('"amount":6'));
    await expectPrivate(ask);
    await expectPrivate(() => get(shop, '{ getCart { id } }', who));
    await expectPrivate(() => shop.request('GET', '/api/v1/core/?q=bolt&fl=pid,price', undefined, who));
  });

  test.each([
    '{ findItemById(id: "bolt", queryHint: { viewId: "trade" }) { slug } }',
    '{ findCategories { id } getCart { id } }',
    '{ nothing }',
  ])('an answer with errors is private: %s', async (query) => {
    expect((await get(shop, query)).json.errors).toHaveLength(1);
    await expectPrivate(() => get(shop, query));
  });

  test('an unknown persisted query is not public, though its status is 200', async () => {
    const extensions = JSON.stringify({ persistedQuery: { version: 1, sha256Hash: '0'.repeat(64) } });
    await expectPrivate(() => shop.request('GET', `/graphql?${new URLSearchParams({ extensions })}`));
  });

  test('a POST, a preview, a sign-in, a refusal and the admin API are private', async () => {
    const asAdmin = { authorization: `Bearer ${shop.adminKey}` };
    await expectPrivate(() => shop.request('POST', '/graphql', { query: PRICE }));
    await expectPrivate(() => get(shop, PRICE, { 'storegraph-preview-key': shop.adminKey }));
    await expectPrivate(() => get(shop, PRICE, { connector: 'unknown' }));
    await expectPrivate(() => shop.request('POST', '/signin', {}));
    await expectPrivate(() => shop.request('POST', '/admin/graphql', { query: '{ __typename }' }, asAdmin));
    await expectPrivate(() => shop.request('GET', '/metrics', undefined, asAdmin));
  });
});

test('by default a public answer is revalidated each time, and settings change that while running', async () => {
  const shop = await startShop({ feed });
  expect(cachingOf(await get(shop, PRICE)).control).toBe('public, max-age=0');

  shop.configure({ trustProxy: true });
  await eventually(async () => expect((await get(shop, PRICE)).headers.vary).toContain('x-forwarded-host'));

  shop.configure({ requireToken: true });
  await eventually(async () => expect((await get(shop, PRICE)).json.errors).toBeDefined());
  await expectPrivate(() => get(shop, '{ __typename }'));
});

test('nothing is public where a selector picks the campaign, even when it picks none', async () => {
  const shop = newShop();
  const module = shop.file('selector.mjs', 'export default ([it], { headers }) => headers.cookie && it;');
  shop.configure({ campaignSelector: { module }, campaigns: [{ id: 'members' }] });
  await shop.serve();
  for (const headers of [{}, { cookie: 'member=1' }]) await expectPrivate(() => get(shop, PRICE, headers));
});

test("an outside subgraph's word decides whether its answer is public, and for how much longer", async () => {
  const serving = (field, control) =>
    stubServer(withHeaders({ 'cache-control': control }, rootSubgraph(`type Query { ${field}: Int }`, {})));
  const subgraphs = {
    weather: { url: (await serving('weather', 'public, max-age=100')).url },
    points: { url: (await serving('points', 'max-age=100')).url },
    greeting: { url: (await serving('greeting', 'public, max-age=100')).url, cookies: true },
  };
  const shop = await startShop({ config: { subgraphs, httpCache: { maxAge: '1h' } } });
  const ask = (query) => get(shop, query, { 'apollo-require-preflight': 'true' });
  await expectPrivate(() => ask('{ weather points }'));
  await expectPrivate(() => ask('{ weather greeting }'));

  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  expect(cachingOf(await ask('{ weather }')).control).toBe('public, max-age=100');
  vi.setSystemTime(Date.now() + 30_000);
  expect(cachingOf(await ask('{ weather }')).control).toBe('public, max-age=70');
});
