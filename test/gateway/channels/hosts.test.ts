import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { scopeAt, scopeProbe } from '../../support/scope-probe.js';
import { eventually, openShop, startShop, TOPOLOGIES } from '../../support/shop.js';

const config = {
  channels: {
    us: { view: 'us' },
    jp: { catalog: 'asia', articleCatalog: 'news', view: 'jp', currency: 'JPY', locale: 'ja-JP' },
    ca: {},
    quebec: {},
    partner: {},
  },
  hostGroups: {
    prod: {
      'example.com': { scheme: 'https' },
      'www.example.com': { '/': 'us', '/jp': 'jp', '/ca': 'ca', '/ca/fr': 'quebec' },
      'outlet.example.com': { '/ca': 'ca', contextPath: '/shop' },
      '*.example.com': { '/': 'partner' },
      '*.jp.example.com': { '/': 'jp' },
      'Bücher.example': { '/': 'ca' },
    },
    dev: { '192.0.2.7': { '/': 'jp' }, '2001:db8::1': { '/': 'ca' } },
  },
};
const PUT_HOST = `mutation($id: String!, $value: JSON!) {
  putConfigEntry(section: "hostGroups", id: $id, value: $value) { id } }`;

describe.each(TOPOLOGIES)('%s', (topology) => {
  let shop;
  beforeAll(async () => {
    shop = await openShop({ config, topology, extensions: scopeProbe });
  });
  afterAll(() => shop.close());

  test.each([
    ['www.example.com', 'us'],
    ['WWW.Example.com.:8080', 'us'],
    ['www.example.com/ca', 'ca'],
    ['www.example.com/ca/fr', 'quebec'],
    ['www.example.com//ca//fr/', 'quebec'],
    ['outlet.example.com/shop/ca', 'ca'],
    ['outlet.example.com/ca', 'ca'],
    ['outlet.example.com', 'partner'],
    ['a.b.example.com', 'partner'],
    ['a.jp.example.com', 'jp'],
    ['xn--bcher-kva.example', 'ca'],
    ['192.0.2.7:4999', 'jp'],
    ['[2001:db8:0::1]:4999', 'ca'],
    ['example.com', 'default'],
    ['notexample.com', 'default'],
    ['not a host', 'default'],
  ])('%s is the channel %s', async (place, channel) => {
    expect((await scopeAt(shop, place)).channel).toBe(channel);
  });

  test('the whole of the channel reaches the subgraph', async () => {
    expect(await scopeAt(shop, 'www.example.com/jp')).toEqual({
      ...config.channels.jp,
      channel: 'jp',
      connector: 'local',
      hostGroup: 'prod',
      baseUrl: 'https://www.example.com/jp',
    });
  });

  test('public routes work under a mount, and the admin API does not', async () => {
    const ask = (method, path, body = undefined, headers = {}) =>
      shop.request(method, path, body, { host: 'www.example.com', ...headers });
    const query = { query: '{ __typename }' };
    expect((await ask('POST', '/jp/signin', {})).json).toHaveProperty('authorization');
    expect((await ask('POST', '/jp', query)).json.data).toEqual({ __typename: 'Query' });
    expect((await ask('GET', '/jp/graphiql/page.js')).status).toBe(200);
    expect((await ask('GET', '/ca/fr')).headers.location).toBe('fr/graphql');
    expect((await ask('GET', '/ca/fr/')).headers.location).toBe('graphql');
    for (const path of ['/jpx/graphql', '/jp/admin/graphql', '/jp/%61dmin/graphql']) {
      expect((await ask('POST', path, query, { authorization: `Bearer ${shop.adminKey}` })).status).toBe(404);
    }
  });

  test('a host added while running is served at once', async () => {
    expect((await scopeAt(shop, 'new.example.com')).channel).toBe('partner');
    await shop.admin(PUT_HOST, { id: 'prod/new.example.com', value: { '/': 'jp' } });
    expect(await scopeAt(shop, 'new.example.com')).toMatchObject({
      channel: 'jp',
      baseUrl: 'https://new.example.com',
    });
  });

  test.each([
    ['prod/x.example', { '/admin': 'us' }, 'may not start with the name of a route'],
    ['prod/x.example', { '/': 'us', contextPath: '/admin' }, 'contextPath: A path may not start'],
    ['prod/x.example', { jp: 'us' }, 'jp: Expected a mount that starts with /'],
    ['prod/x.example', { '/': 'nowhere' }, 'There is no channel "nowhere"'],
    ['prod/x.example:8080', { '/': 'us' }, 'neither scheme nor port'],
    ['x.example', { '/': 'us' }, 'of the form group/name'],
    ['test/WWW.example.com', { '/jp/': 'us' }, 'already mounted by "prod/www.example.com"'],
  ])('the host %s with %j is refused', async (id, value, cause) => {
    await expect(shop.admin(PUT_HOST, { id, value })).rejects.toThrow(cause);
  });
});

test('forwarded headers count only from a configured proxy', async () => {
  const shop = await startShop({ config: { ...config, trustProxy: ['10.0.0.0/8'] }, extensions: scopeProbe });
  const forwarded = { 'x-forwarded-host': 'www.example.com, 192.0.2.7', 'x-forwarded-proto': 'https' };
  expect((await scopeAt(shop, 'internal', forwarded)).channel).toBe('default');

  shop.configure({ ...config, trustProxy: ['loopback'] });
  await eventually(async () =>
    expect(await scopeAt(shop, 'internal', forwarded)).toMatchObject({
      channel: 'jp',
      baseUrl: 'https://192.0.2.7',
    }),
  );
});

test('neither a mount named /payments nor an unmatched host hides the routes that a payment provider calls', async () => {
  const hostGroups = { prod: { 'www.example.com': { '/payments': 'default' } } };
  const shop = await startShop({ config: { hostGroups, unmatchedHost: 'notFound' } });
  for (const host of ['www.example.com', 'other.example']) {
    expect((await shop.request('GET', '/payments/return', undefined, { host })).status).toBe(200);
    const { text } = await shop.request('POST', '/payments/callback/none', {}, { host });
    expect(text).toContain('No payment provider');
  }
  const graph = await shop.request(
    'POST',
    '/payments/graphql',
    { query: '{ __typename }' },
    { host: 'www.example.com' },
  );
  expect(graph.json.data).toEqual({ __typename: 'Query' });
});

test('where unmatched hosts are refused, operators still get in', async () => {
  const shop = await startShop({ config: { ...config, unmatchedHost: 'notFound' } });
  expect(await shop.attempt('{ __typename }', {}, { host: 'other.example' })).toMatchObject({
    status: 404,
    code: 'NOT_FOUND',
    message: 'No channel is served at "http://other.example/graphql".',
  });
  for (const path of ['/signin', '/dataconnect/../signin', '/healthz/%2E%2e/signin', '/readyz/..\\signin'])
    expect([path, (await shop.request('POST', path, {})).status]).toEqual([path, 404]);
  expect((await shop.request('GET', '/readyz')).status).toBe(200);
  expect(await shop.admin('{ me { role } }')).toEqual({ me: { role: 'admin' } });
});
