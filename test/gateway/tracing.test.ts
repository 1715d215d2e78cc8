import { once } from 'node:events';
import { createServer } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { expect, onTestFinished, test, vi } from 'vitest';
import { otlpExporter } from '../../gateway/observability/otlp-exporter.js';
import { tracesEndpoint } from '../../gateway/observability/tracing.js';
import { stubServer } from '../support/stub-server.js';

const OTEL_EXPORTER_OTLP_ENDPOINT = 'http://collector.test/base/';
const TRACES = 'http://collector.test/base/v1/traces';

test.each([
  [{}, TRACES, 0],
  [{ OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: 'http://traces.test/' }, 'http://traces.test/', 0],
  [{ OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: '', OTEL_SDK_DISABLED: 'false' }, TRACES, 0],
  [{ OTEL_SDK_DISABLED: 'TRUE' }, undefined, 0],
  [{ OTEL_TRACES_EXPORTER: 'none' }, undefined, 0],
  [{ OTEL_TRACES_EXPORTER: 'zipkin' }, TRACES, 1],
  [{ OTEL_EXPORTER_OTLP_ENDPOINT: '' }, undefined, 0],
  [{ OTEL_EXPORTER_OTLP_ENDPOINT: '', OTEL_TRACES_EXPORTER: 'otlp' }, 'http://localhost:4318/v1/traces', 0],
  [{ OTEL_EXPORTER_OTLP_ENDPOINT: 'collector:4318' }, undefined, 1],
])('under %j the endpoint is %s', (variables, url, warnings) => {
  const log = { warn: vi.fn() };
  expect(tracesEndpoint({ env: { OTEL_EXPORTER_OTLP_ENDPOINT, ...variables }, log })).toBe(url);
  expect(log.warn).toHaveBeenCalledTimes(warnings);
});

async function exportSpan(url, env = {}) {
  const memory = new InMemorySpanExporter();
  const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(memory)] });
  provider.getTracer('test').startSpan('checkout').end();
  const log = { warn: vi.fn() };
  const exporter = otlpExporter(url, env, log);
  await new Promise((done) => exporter.export(memory.getFinishedSpans(), done));
  return log.warn.mock.calls.map((call) => call.at(-1));
}

test('the protocol, compression and headers follow the environment, and those for traces win', async () => {
  const received = [];
  const collector = createServer(async (request, response) => {
    received.push({ headers: request.headers, body: gunzipSync(Buffer.concat(await request.toArray())) });
    response.end();
  });
  await once(collector.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => collector.close().closeAllConnections());

  await exportSpan(`http://127.0.0.1:${collector.address().port}`, {
    OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc',
    OTEL_EXPORTER_OTLP_TRACES_PROTOCOL: 'http/protobuf',
    OTEL_EXPORTER_OTLP_COMPRESSION: 'gzip',
    OTEL_EXPORTER_OTLP_HEADERS: 'authorization=Basic%20YQ==, team=all',
    OTEL_EXPORTER_OTLP_TRACES_HEADERS: 'team=traces',
  });
  const [{ headers, body }] = received;
  expect(headers).toMatchObject({
    'content-type': 'application/x-protobuf',
    'content-encoding': 'gzip',
    authorization: 'Basic YQ==',
    team: 'traces',
  });
  // A span's name is its field 5, with its length.
  expect(body.includes('\x2a\x08checkout')).toBe(true);
});

test('a busy collector is asked again, and a refusal is logged and not retried', async () => {
  const statuses = [503, 400];
  const collector = await stubServer((_, response) => response.writeHead(statuses.shift()).end());
  const env = { OTEL_EXPORTER_OTLP_TIMEOUT: '100000', OTEL_EXPORTER_OTLP_HEADERS: 'key=100%' };
  expect(await exportSpan(collector.url, env)).toEqual([
    'OTEL_EXPORTER_OTLP_HEADERS is ignored, since it is not percent-encoded',
    'Could not export spans',
  ]);
  expect(collector.requests).toHaveLength(2);
});
