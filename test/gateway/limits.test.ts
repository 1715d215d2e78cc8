import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import { gunzipSync } from 'node:zlib';
import { getIntrospectionQuery } from 'graphql';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { skewClock } from '../support/clock.js';
import { eventually, newShop, openShop, product, startShop } from '../support/shop.js';

const TOTAL = '{ findItemsByKeyword(text: "") { total } }';
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join(' ');
const byHash = (text) => ({
  persistedQuery: { version: 1, sha256Hash: createHash('sha256').update(text).digest('hex') },
});
const post = async (shop, body) => (await shop.request('POST', '/graphql', body)).json;

describe('with the default settings', () => {
  let shop;
  beforeAll(async () => {
    shop = await openShop({
      feed: [product('p1', { title: 'Kettle', price: 30, description: 'Boils. '.repeat(300) })],
    });
  });
  afterAll(() => shop.close());

  const doubling = `{ ...f0 } ${times(40, (n) => `fragment f${n} on Query { ...f${n + 1} ...f${n + 1} }`)} fragment f40 on Query { __typename }`;
  const link = `fragment link on Item { url(channel: "${'x'.repeat(50_000)}") }`;
  const ids = `fragment ids on Query { findItemsByIds(ids: [${times(4000, () => '"a"')}]) { total } }`;
  const wide = `variants { customAttrs { name values } varAttrs { name values } listPrice { moneyAmounts { amount } } }`;
  test.each([
    ['tokens', `{ ${times(11_000, () => '__typename')} }`],
    ['tokens', `{ ${times(30, (n) => `a${n}: findItemById(id: "p1") { ...link }`)} } ${link}`],
    ['tokens', `{ ...ids ${times(3, () => '...ids')} } ${ids}`],
    ['depth', `${times(21, () => '{ a')} ${'}'.repeat(21)}`],
    ['depth', `${times(3300, () => '{ a')} ${'}'.repeat(3300)}`],
    ['aliases', `{ ${times(101, (n) => `a${n}: __typename`)} }`],
    ['fields', `{ ${times(2001, () => '__typename')} }`],
    ['fields', doubling],
    ['fields', `{ __typename } fragment unused on Query { ${times(2001, () => '__typename')} }`],
    ['joins', `{ ${times(76, (n) => `a${n}: findItemById(id: "p1") { article { items { slug } } }`)} }`],
    ['overlaps', `{ ${times(400, () => '__typename')} }`],
    ['overlaps', `{ ${times(100, () => '... {')} ${times(100, () => '__typename')} ${'}'.repeat(100)} }`],
    ['overlaps', `{ ${times(90, () => `findItemById(id: "${'x'.repeat(5000)}") { slug }`)} }`],
    [
      'overlaps',
      `{ ${times(400, (n) => `...f${n}`)} } ${times(400, (n) => `fragment f${n} on Query { ...g }`)}`,
    ],
    [
      'cost',
      `{ ${times(90, (n) => `a${n}: findItemsByKeyword(text: "", limit: 200) { items { ${wide} } }`)} }`,
    ],
  ])('a document past limits.%s is refused by name: %#', async (limit, query) => {
    expect(await shop.attempt(query)).toMatchObject({
      status: 413,
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining(`limits.${limit} is`),
    });
  });

  test.each([
    ['a stray percent sign', '/graphql?query=DOCUMENT%23%'],
    ['a number sign before the query string', '/graphql#?query=DOCUMENT'],
  ])('a GET with %s is held to the limits too', async (_, url) => {
    const document = encodeURIComponent(`{ ${times(101, (n) => `a${n}: __typename`)} }`);
    expect((await shop.request('GET', url.replace('DOCUMENT', document))).status).toBe(413);
  });

  test('a body past its limit is refused, with the limit', async () => {
    const answer = await shop.attempt(TOTAL, {}, { 'content-length': 2_000_000 });
    expect(answer).toMatchObject({
      status: 413,
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('1048576 bytes'),
    });
  });

  test('variables nested without end are refused', async () => {
    const body = `{"query":"{ __typename }","variables":{"a":${'['.repeat(100_000)}${']'.repeat(100_000)}}}`;
    expect((await post(shop, body)).errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
  });

  test('introspection fits, and a cycle or a syntax error is reported as what it is', async () => {
    expect((await shop.query(getIntrospectionQuery())).__schema.queryType.name).toBe('Query');
    expect((await shop.attempt('{ ...a } fragment a on Query { ...a }')).code).toBe(
      'GRAPHQL_VALIDATION_FAILED',
    );
    expect((await shop.attempt('{ a')).code).toBe('GRAPHQL_PARSE_FAILED');
  });

  test('a document is registered by its hash, and then run by it alone', async () => {
    const query = '{ findItemById(id: "p1") { displayName } }';
    const extensions = byHash(query);
    const data = { findItemById: { displayName: 'Kettle' } };
    expect((await post(shop, { extensions })).errors[0].extensions.code).toBe('PERSISTED_QUERY_NOT_FOUND');
    expect(await post(shop, { query, extensions })).toEqual({ data });
    await eventually(async () => expect(await post(shop, { extensions })).toEqual({ data }));
  });

  test('answers are compressed, fresh or cached, and carry the security headers', async () => {
    for (const expected of ['miss', 'hit']) {
      const headers = { 'content-type': 'application/json', 'accept-encoding': 'gzip' };
      const request = http.request(`${shop.url}/graphql`, { method: 'POST', headers, agent: false });
      const [response] = await once(
        request.end('{"query":"{ findItemById(id: \\"p1\\") { description } }"}'),
        'response',
      );
      expect(gunzipSync(Buffer.concat(await response.toArray())).toString()).toContain('Boils.');
      expect(response.headers).toMatchObject({
        'storegraph-cache': expected,
        vary: expect.stringContaining('accept-encoding'),
        'x-content-type-options': 'nosniff',
        'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
      });
    }
  });
});

test('rate limits are stricter on /signin however it is spelt, spare the probes, and can be switched off', async () => {
  const shop = await startShop({ config: { limits: { rate: { requests: 3, signIns: 1 } } } });
  const statuses = async (method, ...paths) => {
    const seen = [];
    for (const path of paths)
      seen.push((await shop.request(method, path, method === 'POST' ? { query: TOTAL } : undefined)).status);
    return seen;
  };
  expect(await statuses('POST', '/signin', '//signin', '/signin/', '/a/../signin?x')).toEqual([
    200, 429, 429, 429,
  ]);
  expect(await statuses('POST', '/graphql', '/graphql', '/', '/graphql')).toEqual([200, 200, 200, 429]);
  expect(await statuses('GET', '/healthz', '/readyz')).toEqual([200, 200]);

  const { headers, json } = await shop.request(
    'POST',
    '/graphql',
    { query: TOTAL },
    { 'x-forwarded-for': '127.0.0.9' },
  );
  expect(Number(headers['retry-after'])).toBeGreaterThan(0);
  expect(json.errors).toEqual([
    { message: expect.stringContaining('limits.rate.requests'), extensions: { code: 'RATE_LIMITED' } },
  ]);

  shop.configure({ limits: { rate: false } });
  await eventually(async () =>
    expect(await statuses('POST', '/signin', '/signin', '/graphql')).toEqual([200, 200, 200]),
  );
});

test('a rate limit counts an IPv6 network as one client, and starts afresh after a minute', async () => {
  const limits = { rate: { requests: 1 }, eventLoopDelay: false };
  const shop = await startShop({ config: { limits, trustProxy: true } });
  const from = async (address) =>
    (await shop.request('POST', '/graphql', { query: TOTAL }, { 'x-forwarded-for': address })).status;
  const clock = skewClock();
  const addresses = [
    '2001:db8::1',
    '2001:db8:0:0:ffff::2',
    '2001:db8:0:1::1',
    '192.0.2.1',
    '::ffff:192.0.2.1',
  ];
  const seen = [];
  for (const address of addresses) seen.push(await from(address));
  expect(seen).toEqual([200, 429, 200, 200, 429]);
  clock.aheadMs = 60_000;
  expect([await from('192.0.2.1'), await from('192.0.2.1')]).toEqual([200, 429]);
});

describe('with settings of its own', () => {
  let shop;
  beforeAll(async () => {
    shop = await openShop({ config: { cors: { origins: ['https://shop.example/'] } } });
  });
  afterAll(() => shop.close());

  test('with a list of origins, only those may read answers', async () => {
    const allowed = async (origin) =>
      (await shop.request('POST', '/signin', {}, { origin })).headers['access-control-allow-origin'];
    expect([await allowed('https://shop.example'), await allowed('https://other.example')]).toEqual([
      'https://shop.example',
      undefined,
    ]);
  });

  test('a lowered limit also holds for a document that passed before', async () => {
    await shop.query(TOTAL);
    shop.configure({ limits: { depth: 1 } }, 'limits.yaml');
    await eventually(async () => expect((await shop.attempt(TOTAL)).code).toBe('LIMIT_EXCEEDED'));
  });
});

test.each([
  ['a list', [TOTAL]],
  ['a map', { total: TOTAL }],
  [
    "Apollo's manifest",
    { format: 'apollo-persisted-query-manifest', operations: [{ id: 'total', body: TOTAL }] },
  ],
])('with trusted documents given as %s, nothing else runs', async (_, documents) => {
  const shop = newShop();
  shop.file('config/documents.json', `\uFEFF${JSON.stringify(documents)}`);
  shop.configure({ trustedDocuments: './documents.json' });
  await shop.serve();

  const answer = { data: { findItemsByKeyword: { total: 0 } } };
  expect(await post(shop, { query: TOTAL.replaceAll(' ', '\n') })).toEqual(answer);
  expect(await post(shop, { extensions: byHash(TOTAL) })).toEqual(answer);
  const other = '{ __typename }';
  expect((await post(shop, { query: other, extensions: byHash(other) })).errors[0].extensions.code).toBe(
    'FORBIDDEN',
  );
  expect((await post(shop, { extensions: byHash(other) })).data).toBeUndefined();
  for (const path of ['/graphql', '/graphql#'])
    expect((await shop.request('GET', `${path}?query=${encodeURIComponent(other)}`)).status).toBe(403);
});
