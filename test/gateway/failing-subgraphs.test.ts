import { once } from 'node:events';
import http from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CircuitBreaker } from '../../shared/async/circuit-breaker.js';
import { badGateway, rootSubgraph } from '../support/federated-stub.js';
import { eventually, startShop } from '../support/shop.js';
import { graphHandler, stubServer } from '../support/stub-server.js';

const working = rootSubgraph('type Query { count: Int } type Mutation { bump: Int }', { count: 1, bump: 2 });
const hangUp = (_, response) => response.destroy();
const answering = (status, body) => (_, response) => response.writeHead(status).end(JSON.stringify(body));

async function shopWith(settings = {}) {
  const service = await stubServer(working);
  const config = {
    schemaPolling: { every: '1d' },
    subgraphs: { counter: { url: service.url, timeout: '1h', ...settings } },
  };
  const shop = await startShop({ config });
  await eventually(() => shop.query('{ count }'));
  service.requests.length = 0;
  return { shop, service };
}

test('however a subgraph fails, the client gets partial data and a stable code, and no innards', async () => {
  const { shop, service } = await shopWith({ circuitBreaker: { failures: 100 } });
  const failures = [
    [badGateway, 'UPSTREAM_FAILED'],
    [hangUp, 'UPSTREAM_FAILED'],
    [answering(200, { data: null, errors: null }), 'UPSTREAM_FAILED'],
    [answering(200, { errors: ['upstream-secret'] }), 'UPSTREAM_FAILED'],
    [answering(200, ['upstream-secret']), 'UPSTREAM_FAILED'],
    [answering(500, { errors: [{ message: 'upstream-secret' }] }), 'UPSTREAM_FAILED'],
    [
      answering(200, {
        errors: [{ message: 'No.', extensions: { code: 'OWN', stacktrace: ['upstream-secret'] } }],
      }),
      'OWN',
    ],
  ];
  for (const [handle, code] of failures) {
    service.handle = handle;
    const answer = await shop.attempt('{ count findCategories { id } }');
    expect(answer).toMatchObject({ status: 200, data: { count: null, findCategories: [] }, code });
    expect(JSON.stringify(answer)).not.toMatch(/upstream-secret|127\.0\.0\.1|stacktrace/);
  }
});

test('a subgraph that hangs costs its own fields, once its time is up', async () => {
  const { shop, service } = await shopWith();
  // The hour passes only once the call has arrived, so no other call can run out of time.
  const timers = vi.spyOn(globalThis, 'setTimeout');
  service.handle = () => {
    const [expire] = timers.mock.calls.findLast(([, ms]) => ms === 3_600_000);
    expire();
  };
  expect(await shop.attempt('{ count findCategories { id } }')).toMatchObject({
    data: { count: null, findCategories: [] },
    code: 'UPSTREAM_TIMEOUT',
  });
  expect(service.requests).toHaveLength(1);
});

test('harmless variations of a good answer are good answers', async () => {
  const { shop, service } = await shopWith();
  const data = { count: 1 };
  for (const handle of [
    answering(200, { data, errors: null, extensions: null }),
    answering(200, { data, errors: [], subgraphMeta: 'none' }),
    answering(203, { data, extensions: { cost: 3 } }),
    (_, response) => response.end(`\uFEFF${JSON.stringify({ data })}\r\n`),
  ]) {
    service.handle = handle;
    expect(await shop.query('{ count }')).toEqual(data);
  }

  for (const errors of [[{ message: null }], 'upstream-secret']) {
    service.handle = answering(200, { data, errors });
    expect(await shop.attempt('{ count }')).toMatchObject({ data, code: 'UPSTREAM_FAILED' });
  }
});

test.each(['subgraphs', 'extensions'])(
  "under %s, a caller's fault has a fitting code, is not retried, and locks no one out",
  async (section) => {
    const handle =
      section === 'subgraphs' ? working : graphHandler('type Query { count: Int }', { count: 1 });
    const service = await stubServer(handle);
    const shop = await startShop({
      config: {
        schemaPolling: { every: '1d' },
        [section]: {
          counter: { url: service.url, timeout: '1h', circuitBreaker: { failures: 1, openFor: '1h' } },
        },
      },
    });
    await eventually(() => shop.query('{ count }'));
    const secret = { message: 'upstream-secret' };
    for (const [status, body, code] of [
      [401, secret, 'UNAUTHENTICATED'],
      [401, { errors: [{ message: 'Sign in.' }] }, 'UNAUTHENTICATED'],
      [403, undefined, 'FORBIDDEN'],
      [403, { errors: [{ message: 'No.', extensions: { code: 'OWN' } }] }, 'OWN'],
      [400, secret, 'BAD_REQUEST'],
      [413, secret, 'LIMIT_EXCEEDED'],
      [429, secret, 'RATE_LIMITED'],
      [404, secret, 'UPSTREAM_FAILED'],
      [302, secret, 'UPSTREAM_FAILED'],
      [
        500,
        { errors: [{ message: 'Sign in.', extensions: { code: 'UNAUTHENTICATED' } }] },
        'UNAUTHENTICATED',
      ],
      [500, { data: null, errors: [{ ...secret, path: ['count'] }] }, 'UPSTREAM_FAILED'],
    ]) {
      service.requests.length = 0;
      service.handle = answering(status, body);
      const answer = await shop.attempt('{ count }');
      expect([status, answer.code, service.requests.length]).toEqual([status, code, 1]);
      expect(JSON.stringify(answer)).not.toContain('upstream-secret');
    }
    service.handle = handle;
    expect(await shop.query('{ count }')).toEqual({ count: 1 });
  },
);

test('when the client of a trial call leaves, the next call is the trial', async () => {
  const breaker = new CircuitBreaker('It', { failures: 1, openFor: 3_600_000 });
  const fail = () => Promise.reject(new Error('Down'));
  await expect(breaker.call(fail)).rejects.toThrow('Down');
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3_600_001 });
  onTestFinished(() => vi.useRealTimers());
  await expect(breaker.call(fail, AbortSignal.abort())).rejects.toThrow('Down');
  expect(await breaker.call(async () => 'up')).toBe('up');
});

test('a query is retried once, and a mutation never', async () => {
  const { shop, service } = await shopWith();
  function failOnce() {
    service.requests.length = 0;
    service.handle = (...call) => (service.requests.length === 1 ? hangUp : working)(...call);
  }
  failOnce();
  expect(await shop.query('{ count }')).toEqual({ count: 1 });
  failOnce();
  expect([(await shop.attempt('mutation { bump }')).code, service.requests.length]).toEqual([
    'UPSTREAM_FAILED',
    1,
  ]);
});

test.each([{ circuitBreaker: { failures: 2, openFor: '1h' } }, { failuresBeforeRest: 2, rest: '1h' }])(
  'a subgraph that keeps failing opens its circuit breaker, and is then tried again: %j',
  async (settings) => {
    const { shop, service } = await shopWith(settings);
    service.handle = badGateway;
    for (let call = 0; call < 2; call++) await shop.attempt('mutation { bump }');
    service.handle = working;
    expect([(await shop.attempt('{ count }')).message, service.requests.length]).toEqual([
      expect.stringContaining('circuit breaker is open'),
      2,
    ]);

    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3_600_001 });
    onTestFinished(() => vi.useRealTimers());
    for (let call = 0; call < 2; call++) expect(await shop.query('{ count }')).toEqual({ count: 1 });
  },
);

test('a call is cancelled when the client leaves, and is not held against the subgraph', async () => {
  const { shop, service } = await shopWith({ circuitBreaker: { failures: 1, openFor: '1h' } });
  let cancelled;
  service.handle = (_, response) => {
    cancelled = once(response, 'close');
  };
  const request = http.request(`${shop.url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
  });
  request.on('error', () => {}).end('{"query":"{ count }"}');
  await eventually(() => expect(service.requests).toHaveLength(1));
  request.destroy();
  await cancelled;

  service.handle = working;
  expect([await shop.query('{ count }'), service.requests.length]).toEqual([{ count: 1 }, 2]);
});
