import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { baggageUtils, ExportResultCode } from '@opentelemetry/core';
import { JsonTraceSerializer, ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import type { ReadableSpan, SpanExporter } from '@opentelemetry/sdk-trace-node';
import { withRetries } from '../../shared/async/retry.js';
import type { Environment } from '../../shared/config/yaml/variables.js';
import { quote } from '../../shared/errors.js';
import { createAgents } from '../../shared/http/agents.js';
import { type OutboundResponse, send } from '../../shared/http/outbound.js';
import { retryAfterOf } from '../../shared/http/retry-after.js';
import type { Log } from '../../shared/log.js';

const ENCODINGS = new Map([
  ['http/json', { serializer: JsonTraceSerializer, type: 'application/json' }],
  ['http/protobuf', { serializer: ProtobufTraceSerializer, type: 'application/x-protobuf' }],
]);

/** The only statuses that OTLP/HTTP allows a client to retry. */
const RETRYABLE = [429, 502, 503, 504];
const DEFAULT_TIMEOUT_MS = 10_000;

const retryAfterMs = (answer: OutboundResponse) =>
  RETRYABLE.includes(answer.status) ? retryAfterOf(answer) : undefined;

/** Reads a list of `key=value` pairs with percent-encoded values. The specification drops a malformed list whole. */
export function pairsIn(variable: string, env: Environment, log: Log): Record<string, string> {
  try {
    return baggageUtils.parseKeyPairsIntoRecord(env[variable]);
  } catch {
    log.warn(`${variable} is ignored, since it is not percent-encoded`);
    return {};
  }
}

/** The exporter's settings. The specification has a bad one reported and ignored, so that it never stops a start. */
function settingsIn(env: Environment, log: Log) {
  const setting = (name: string) =>
    env[`OTEL_EXPORTER_OTLP_TRACES_${name}`]?.trim() ||
    env[`OTEL_EXPORTER_OTLP_${name}`]?.trim() ||
    undefined;
  function file(name: string): Buffer | undefined {
    const path = setting(name);
    try {
      return path === undefined ? undefined : readFileSync(path);
    } catch (err) {
      log.warn({ err }, `OTEL_EXPORTER_OTLP_${name} is ignored`);
      return undefined;
    }
  }

  const protocol = setting('PROTOCOL')?.toLowerCase() ?? 'http/json';
  const encoding = ENCODINGS.get(protocol);
  if (!encoding)
    log.warn(`The OTLP protocol ${quote(protocol)} is not supported. Spans are sent as http/json`);
  const timeoutMs = Number(setting('TIMEOUT'));
  return {
    ...(encoding ?? { serializer: JsonTraceSerializer, type: 'application/json' }),
    compresses: setting('COMPRESSION')?.toLowerCase() === 'gzip',
    timeoutMs: timeoutMs > 0 ? timeoutMs : DEFAULT_TIMEOUT_MS,
    headers: {
      ...pairsIn('OTEL_EXPORTER_OTLP_HEADERS', env, log),
      ...pairsIn('OTEL_EXPORTER_OTLP_TRACES_HEADERS', env, log),
    },
    tls: { ca: file('CERTIFICATE'), cert: file('CLIENT_CERTIFICATE'), key: file('CLIENT_KEY') },
  };
}

/** OTLP/HTTP over our own outbound calls, because the stock exporter knows no proxy. */
export function otlpExporter(url: string, env: Environment, log: Log): SpanExporter {
  const { serializer, type, compresses, timeoutMs, tls, ...settings } = settingsIn(env, log);
  const peer = 'The OTLP endpoint';
  const headers = {
    ...settings.headers,
    'content-type': type,
    ...(compresses && { 'content-encoding': 'gzip' }),
  };
  const agents = createAgents(tls);
  const underWay = new Set<Promise<void>>();

  async function post(spans: ReadableSpan[]): Promise<void> {
    const encoded = Buffer.from(serializer.serializeRequest(spans) ?? []);
    const body = compresses ? await promisify(gzip)(encoded) : encoded;
    const deadline = performance.now() + timeoutMs;
    const policy = { retries: 5, deadline, backoffMs: 1000, isTransient: () => true, retryAfterMs };
    const { status } = await withRetries(policy, () =>
      send({
        peer,
        url,
        method: 'POST',
        headers,
        body,
        agents,
        timeoutMs: Math.ceil(deadline - performance.now()),
      }),
    );
    if (status < 200 || status > 299) throw new Error(`${peer} answered with status ${status}.`);
  }

  return {
    export(spans, done) {
      const posting = post(spans)
        .then(
          () => done({ code: ExportResultCode.SUCCESS }),
          (error) => {
            log.warn({ err: error, spans: spans.length }, 'Could not export spans');
            done({ code: ExportResultCode.FAILED, error });
          },
        )
        .finally(() => underWay.delete(posting));
      underWay.add(posting);
    },
    async shutdown() {
      await Promise.all(underWay);
    },
  };
}
