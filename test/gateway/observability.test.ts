import { expect, test } from 'vitest';
import { serveCli } from '../support/cli.js';
import { Client } from '../support/client.js';
import { rootSubgraph } from '../support/federated-stub.js';
import { eventually, newShop, startShop } from '../support/shop.js';
import { stubServer } from '../support/stub-server.js';

const TRACE_ID = '4bf92f3577b34da6a3ce929d0e0e4736';
const traceparent = `00-${TRACE_ID}-00f067aa0ba902b7-01`;
const counter = () => stubServer(rootSubgraph('type Query { count: Int }', { count: 1 }));

test('metrics need the right role, and count requests, subgraph calls and cache lookups', async () => {
  const shop = await startShop();
  for (let n = 0; n < 3; n++) await shop.query('{ findCategories { id } }');
  const scrape = async (role) => {
    const { issueAdminKey } = await shop.admin(
      `mutation { issueAdminKey(name: "Scraper", role: ${role}) { secret } }`,
    );
    return shop.request('GET', '/metrics', undefined, { authorization: `Bearer ${issueAdminKey.secret}` });
  };
  expect([(await shop.request('GET', '/metrics')).status, (await scrape('feed')).status]).toEqual([401, 403]);

  const { text } = await scrape('metrics');
  expect(text).toContain('storegraph_http_request_duration_seconds_count{route="/graphql",status="200"} 3');
  expect(text).toContain('storegraph_response_cache_lookups_total{result="hit"} 2');
  expect(text).toContain('storegraph_subgraph_healthy{subgraph="commerce"} 1');
  expect(text).toMatch(
    /storegraph_subgraph_call_duration_seconds_count\{subgraph="commerce",outcome="ok"\} [1-9]/,
  );

  const { traffic } = await shop.admin('{ traffic { requests } }');
  expect(traffic.reduce((sum, { requests }) => sum + requests, 0)).toBe(3);
});

test('the request id and the trace reach the subgraphs, and an id that is not plain is replaced', async () => {
  const service = await counter();
  const shop = await startShop({
    config: { schemaPolling: { every: '1d' }, subgraphs: { counter: { url: service.url } } },
  });
  const ask = (id) =>
    shop.request('POST', '/graphql', { query: '{ count }' }, { 'x-request-id': id, traceparent });

  expect((await ask('edge-17')).headers['x-request-id']).toBe('edge-17');
  expect(service.requests.at(-1).headers).toMatchObject({ 'x-request-id': 'edge-17', traceparent });
  const { headers } = await ask('"} injected');
  expect([headers['x-request-id'], service.requests.at(-1).headers['x-request-id']]).toEqual(
    Array(2).fill(expect.stringMatching(/^[\da-f-]{36}$/)),
  );
});

test('the log has a JSON line for each request and no secrets, and spans go to the OTLP endpoint', async () => {
  const [shop, service] = [newShop(), await counter()];
  const collector = await stubServer((_, response) => response.end('{}'));
  shop.configure({ schemaPolling: { every: '1d' }, subgraphs: { counter: { url: service.url } } });
  const server = await serveCli(shop, [], {
    LOG_LEVEL: 'debug',
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
    OTEL_RESOURCE_ATTRIBUTES: 'service.name=shop,region=eu%2C west',
    OTEL_TRACES_SAMPLER: 'parentbased_always_off',
    OTEL_PROPAGATORS: 'tracecontext,b3',
  });
  const client = new Client(server.url);

  const who = await client.signIn();
  await client.request('POST', '/signin', { username: 'ada@example.com', password: 'hush-password' });
  await client.attempt(
    'query($id: String!) { findItemById(id: $id) { slug } }',
    { id: { card: 'hush-variable' } },
    who,
  );
  await client.request('GET', '/graphql?query={count}&variables={"a":"hush-search"}');
  await client.query('{ count }', {}, { ...who, traceparent, 'x-request-id': 'last' });
  await eventually(() => expect(server.output.stderr).toContain('"last"'));
  server.child.kill('SIGTERM');
  const { stderr } = await server.finished;

  const lines = stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.find(({ reqId }) => reqId === 'last')).toMatchObject({
    method: 'POST',
    path: '/graphql',
    status: 200,
  });
  expect(stderr).not.toMatch(new RegExp(`hush|${who.authorization.slice(-20)}`));

  const spans = collector.requests.flatMap(({ body }) =>
    JSON.parse(body)
      .resourceSpans.flatMap((it) => it.scopeSpans)
      .flatMap((it) => it.spans),
  );
  const traced = spans.filter(({ traceId }) => traceId === TRACE_ID);
  expect(traced.map(({ name }) => name)).toEqual(expect.arrayContaining(['POST /graphql', 'gateway.fetch']));
  const fetchSpan = traced.find(({ name }) => name === 'gateway.fetch');
  expect(service.requests.at(-1).headers.traceparent).toBe(`00-${TRACE_ID}-${fetchSpan.spanId}-01`);
  expect(service.requests.at(-1).headers.b3).toContain(TRACE_ID);
  expect(spans).toEqual(traced);
  expect(JSON.parse(collector.requests[0].body).resourceSpans[0].resource.attributes).toEqual(
    expect.arrayContaining([
      { key: 'service.name', value: { stringValue: 'shop' } },
      { key: 'region', value: { stringValue: 'eu, west' } },
    ]),
  );
  expect(JSON.stringify(spans)).not.toContain('hush');
});
