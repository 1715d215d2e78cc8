import { once } from 'node:events';
import http from 'node:http';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { CircuitBreaker } from '../../shared/async/circuit-breaker.js';
import { badGateway, rootSubgraph } from '../support/federated-stub.js';
import { eventually, openShop } from '../support/shop.js';
import { graphHandler, openStubServer } from '../support/stub-server.js';

const hangUp = (_, response) => response.destroy();
const answering = (status, body) => (_, response) => response.writeHead(status).end(JSON.stringify(body));

const opensAtOnce = { circuitBreaker: { failures: 1, openFor: '1h' } };

/** Each test has a service, and so a circuit breaker, of its own. A service's one query field has its name. */
const SERVICES = {
  subgraphs: {
    failing: { circuitBreaker: { failures: 100 } },
    hanging: {},
    varied: {},
    refusing: opensAtOnce,
    retried: {},
    broken: { circuitBreaker: { failures: 2, openFor: '1h' } },
    brokenByAlias: { failuresBeforeRest: 2, rest: '1h' },
    abandoned: opensAtOnce,
  },
  extensions: { refusingExtension: opensAtOnce },
};

let shop;
const services = {};
beforeAll(async () => {
  const config = { schemaPolling: { every: '1d' }, subgraphs: {}, extensions: {} };
  for (const [section, named] of Object.entries(SERVICES)) {
    for (const [name, settings] of Object.entries(named)) {
      const sdl = `type Query { ${name}: Int } type Mutation { ${name}Write: Int }`;
      const working = (section === 'subgraphs' ? rootSubgraph : graphHandler)(sdl, { [name]: 1 });
      services[name] = Object.assign(await openStubServer(working), { working });
      config[section][name] = { url: services[name].url, timeout: '1h', ...settings };
    }
  }
  shop = await openShop({ config });
  await eventually(() => shop.query(`{ ${Object.keys(services).join(' ')} }`));
  for (const { requests } of Object.values(services)) requests.length = 0;
});
afterAll(async () => {
  await shop.close();
  for (const service of Object.values(services)) service.close();
});

test('however a subgraph fails, the client gets partial data and a stable code, and no innards', async () => {
  const service = services.failing;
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
    const answer = await shop.attempt('{ failing findCategories { id } }');
    expect(answer).toMatchObject({ status: 200, data: { failing: null, findCategories: [] }, code });
    expect(JSON.stringify(answer)).not.toMatch(/upstream-secret|127\.0\.0\.1|stacktrace/);
  }
});

test('a subgraph that hangs costs its own fields, once its time is up', async () => {
  const service = services.hanging;
  // The hour passes only once the call has arrived, so no other call can run out of time.
  const timers = vi.spyOn(globalThis, 'setTimeout');
  service.handle = () => {
    const [expire] = timers.mock.calls.findLast(([, ms]) => ms === 3_600_000);
    expire();
  };
  expect(await shop.attempt('{ hanging findCategories { id } }')).toMatchObject({
    data: { hanging: null, findCategories: [] },
    code: 'UPSTREAM_TIMEOUT',
  });
  expect(service.requests).toHaveLength(1);
});

test('harmless variations of a good answer are good answers', async () => {
  const service = services.varied;
  const data = { varied: 1 };
  for (const handle of [
    answering(200, { data, errors: null, extensions: null }),
    answering(200, { data, errors: [], subgraphMeta: 'none' }),
    answering(203, { data, extensions: { cost: 3 } }),
    (_, response) => response.end(`\uFEFF${JSON.stringify({ data })}\r\n`),
  ]) {
    service.handle = handle;
    expect(await shop.query('{ varied }')).toEqual(data);
  }

  for (const errors of [[{ message: null }], 'upstream-secret']) {
    service.handle = answering(200, { data, errors });
    expect(await shop.attempt('{ varied }')).toMatchObject({ data, code: 'UPSTREAM_FAILED' });
  }
});

test.each([
  ['subgraphs', 'refusing'],
  ['extensions', 'refusingExtension'],
])("under %s, a caller's fault has a fitting code, is not retried, and locks no one out", async (_, name) => {
  const service = services[name];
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
    [500, { errors: [{ message: 'Sign in.', extensions: { code: 'UNAUTHENTICATED' } }] }, 'UNAUTHENTICATED'],
    [500, { data: null, errors: [{ ...secret, path: [name] }] }, 'UPSTREAM_FAILED'],
  ]) {
    service.requests.length = 0;
    service.handle = answering(status, body);
    const answer = await shop.attempt(`{ ${name} }`);
    expect([status, answer.code, service.requests.length]).toEqual([status, code, 1]);
    expect(JSON.stringify(answer)).not.toContain('upstream-secret');
  }
  service.handle = service.working;
  expect(await shop.query(`{ ${name} }`)).toEqual({ [name]: 1 });
});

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
  const service = services.retried;
  function failOnce() {
    service.requests.length = 0;
    service.handle = (...call) => (service.requests.length === 1 ? hangUp : service.working)(...call);
  }
  failOnce();
  expect(await shop.query('{ retried }')).toEqual({ retried: 1 });
  failOnce();
  expect([(await shop.attempt('mutation { retriedWrite }')).code, service.requests.length]).toEqual([
    'UPSTREAM_FAILED',
    1,
  ]);
});

test.each(['broken', 'brokenByAlias'])(
  'a subgraph that keeps failing opens its circuit breaker, and is then tried again: %s',
  async (name) => {
    const service = services[name];
    service.handle = badGateway;
    for (let call = 0; call < 2; call++) await shop.attempt(`mutation { ${name}Write }`);
    service.handle = service.working;
    expect([(await shop.attempt(`{ ${name} }`)).message, service.requests.length]).toEqual([
      expect.stringContaining('circuit breaker is open'),
      2,
    ]);

    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3_600_001 });
    onTestFinished(() => vi.useRealTimers());
    for (let call = 0; call < 2; call++) expect(await shop.query(`{ ${name} }`)).toEqual({ [name]: 1 });
  },
);

test('a call is cancelled when the client leaves, and is not held against the subgraph', async () => {
  const service = services.abandoned;
  let cancelled;
  service.handle = (_, response) => {
    cancelled = once(response, 'close');
  };
  const request = http.request(`${shop.url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
  });
  request.on('error', () => {}).end('{"query":"{ abandoned }"}');
  await eventually(() => expect(service.requests).toHaveLength(1));
  request.destroy();
  await cancelled;

  service.handle = service.working;
  expect([await shop.query('{ abandoned }'), service.requests.length]).toEqual([{ abandoned: 1 }, 2]);
});
