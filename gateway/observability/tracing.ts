import { context, propagation, ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import type { FastifyInstance } from 'fastify';
import { httpUrl } from '../../shared/config/section.js';
import type { Platform } from '../../shared/platform.js';
import { isProbe, pathOf } from '../http/paths.js';

const DEFAULT_ENDPOINT = 'http://localhost:4318';

/** Where spans go. Tracing is off until the environment names an endpoint, or the exporter `otlp`. */
export function tracesEndpoint({ env, log }: Pick<Platform, 'env' | 'log'>): string | undefined {
  if (env.OTEL_SDK_DISABLED?.trim().toLowerCase() === 'true') return undefined;
  const exporters: string[] = env.OTEL_TRACES_EXPORTER?.toLowerCase().match(/[^\s,]+/g) ?? [];
  const unknown = exporters.filter((name) => name !== 'otlp' && name !== 'none');
  if (unknown.length > 0) log.warn({ unknown }, 'OTEL_TRACES_EXPORTER may only be otlp or none');
  if (exporters.includes('none')) return undefined;

  const base =
    env.OTEL_EXPORTER_OTLP_ENDPOINT?.trim() || (exporters.includes('otlp') ? DEFAULT_ENDPOINT : '');
  const url =
    env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT?.trim() || (base && `${base.replace(/\/$/, '')}/v1/traces`);
  if (!url || httpUrl.safeParse(url).success) return url || undefined;
  log.warn('Tracing is off, since the OTLP endpoint is not an http:// or https:// URL');
  return undefined;
}

/**
 * Exports a span for each request, with Apollo's spans below it, when the environment names an OTLP endpoint.
 * Without one nothing is recorded, and the client's trace headers reach the subgraphs unchanged.
 */
export async function traceRequests(app: FastifyInstance, platform: Platform): Promise<void> {
  const url = tracesEndpoint(platform);
  if (!url) return;
  const { registerTracerProvider } = await import('./tracer-provider.js');
  registerTracerProvider(url, platform);
  const tracer = trace.getTracer('storegraph');

  app.addHook('preHandler', (request, reply, done) => {
    const { method, headers, routeOptions } = request;
    const path = pathOf(request);
    if (isProbe(path)) return done();

    const parent = propagation.extract(ROOT_CONTEXT, headers);
    const attributes = { 'http.request.method': method, 'url.path': path };
    const span = tracer.startSpan(
      `${method} ${routeOptions.url ?? ''}`,
      { kind: SpanKind.SERVER, attributes },
      parent,
    );
    reply.raw.once('close', () => {
      span.setAttribute('http.response.status_code', reply.statusCode);
      if (reply.statusCode >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
      span.end();
    });
    context.with(trace.setSpan(parent, span), done);
  });
}
