import { context, propagation, ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import type { FastifyInstance } from 'fastify';
import type { Platform } from '../../shared/platform.js';
import { isProbe, pathOf } from '../http/paths.js';

async function startExporting(url: string, { env, onClose, log }: Platform): Promise<void> {
  const { BatchSpanProcessor, NodeTracerProvider } = await import('@opentelemetry/sdk-trace-node');
  const { OTLPTraceExporter } = await import('@opentelemetry/exporter-trace-otlp-http');
  const { resourceFromAttributes } = await import('@opentelemetry/resources');

  const provider = new NodeTracerProvider({
    resource: resourceFromAttributes({ 'service.name': env.OTEL_SERVICE_NAME ?? 'storegraph' }),
    spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter({ url }))],
  });
  provider.register();
  onClose(() => provider.shutdown().catch((err) => log.warn({ err }, 'Could not export the last spans')));
}

/**
 * Exports a span for each request, with Apollo's spans below it, when the environment names an OTLP endpoint.
 * Without one nothing is recorded, and the client's trace headers reach the subgraphs unchanged.
 */
export async function traceRequests(app: FastifyInstance, platform: Platform): Promise<void> {
  const { OTEL_EXPORTER_OTLP_ENDPOINT: base, OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: exact } = platform.env;
  const url = exact || (base && `${base.replace(/\/$/, '')}/v1/traces`);
  if (!url) return;
  await startExporting(url, platform);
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
