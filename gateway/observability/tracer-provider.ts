import { Resource } from '@opentelemetry/resources';
import { BatchSpanProcessor, NodeTracerProvider } from '@opentelemetry/sdk-trace-node';
import type { Platform } from '../../shared/platform.js';
import { otlpExporter, pairsIn } from './otlp-exporter.js';

/**
 * The SDK reads the variables for sampling, propagation, batching and limits itself. It is the version that Apollo
 * Gateway depends on, and package.json pins semantic-conventions to that version's, so the build bundles one copy of each.
 */
export function registerTracerProvider(url: string, { env, onClose, log }: Platform): void {
  const attributes = pairsIn('OTEL_RESOURCE_ATTRIBUTES', env, log);
  const name = env.OTEL_SERVICE_NAME || attributes['service.name'] || 'storegraph';
  const provider = new NodeTracerProvider({
    resource: new Resource({ ...attributes, 'service.name': name }),
    spanProcessors: [new BatchSpanProcessor(otlpExporter(url, env, log))],
  });
  provider.register();
  // The exporter has logged any failure.
  onClose(() => provider.shutdown().catch(() => {}));
}
