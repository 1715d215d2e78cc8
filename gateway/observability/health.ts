import type { FastifyInstance } from 'fastify';
import type { Caller } from '../../shared/auth/caller.js';
import { requireRole } from '../../shared/auth/roles.js';
import { healthOf } from '../../shared/http/health.js';
import type { Platform } from '../../shared/platform.js';
import type { FederatedGraph } from '../graph/federated-graph.js';
import type { Upstream } from '../upstreams/upstream.js';
import type { Metrics } from './metrics.js';

export interface HealthSources {
  readonly graph: FederatedGraph<Caller>;
  readonly upstreams: readonly Upstream[];
  readonly metrics: Metrics;
}

export function serveHealth(
  app: FastifyInstance,
  { graph, upstreams, metrics }: HealthSources,
  { adminKeys, database }: Platform,
): void {
  app.get('/healthz', () => {
    const troubled = graph.subgraphs.filter(({ problems }) => problems.length > 0).map(({ name }) => name);
    return healthOf(database, troubled);
  });

  // A gateway that runs alone waits for all the built-ins. Beside them, a replacement that is down stops nothing.
  const alone = upstreams.every(({ inProcess }) => !inProcess);
  const required = upstreams.filter((it) => (alone ? it.builtIn : it.inProcess)).map(({ name }) => name);
  app.get('/readyz', (_request, reply) => {
    const ready = graph.subgraphs.every(({ name, composed }) => composed || !required.includes(name));
    return reply.code(ready ? 200 : 503).send({ status: ready ? 'ready' : 'starting' });
  });

  app.get('/metrics', async ({ headers }, reply) => {
    requireRole(await adminKeys.authenticate(headers.authorization), ['metrics']);
    reply.type(metrics.contentType);
    return metrics.report(graph.subgraphs, database.writable());
  });
}
