import type { FastifyInstance, FastifyRequest } from 'fastify';
import { parse as parseJsonc } from 'jsonc-parser';
import { z } from 'zod';
import { limitSettings } from '../gateway/http/limit-settings.js';
import { requireRole } from '../shared/auth/roles.js';
import { validator } from '../shared/database/data-version.js';
import { adminGraph } from '../shared/graphql/admin-graph.js';
import { Budget } from '../shared/graphql/budget.js';
import { type GraphRequest, refused } from '../shared/graphql/executor.js';
import { compressAnswers, createHttpApp } from '../shared/http/app.js';
import { healthOf } from '../shared/http/health.js';
import { parseInput } from '../shared/http/input.js';
import type { Platform } from '../shared/platform.js';
import { SERVICE_HEADER, type Service, VALIDATOR_HEADER } from '../shared/service.js';

const graphRequest = z.object({
  query: z.string(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
});

const tallies = z.array(z.object({ observation: z.unknown(), count: z.int().min(1) }));
const validatorText = z
  .string()
  .transform((text) => parseJsonc(text))
  .pipe(validator);

/** A gateway's entity calls can be far larger than the client's request that caused them. */
const GRAPH_ROUTE = { bodyLimit: 32 * 1024 * 1024 };

const operationIn = ({ body }: FastifyRequest): GraphRequest => parseInput(graphRequest, body, 'The request');

/** A service's HTTP side: all of it when the service stands alone, and its REST routes behind a gateway. */
export async function serviceApp(
  name: string,
  service: Service,
  platform: Platform,
): Promise<FastifyInstance> {
  const { adminKeys, callers, config, database, dataVersion, log } = platform;
  const { graph, admin = adminGraph([], log), routes = [] } = service;
  const app = createHttpApp(log.child({ service: name }));

  for (const path of ['/graphql', '/']) {
    app.post(path, GRAPH_ROUTE, async (request, reply) => {
      const caller = await callers.identifyInSubgraph(request.headers, reply);
      const budget = new Budget(config.get(limitSettings), caller);
      const result = await graph({ ...operationIn(request), budget }, caller);
      budget.receive(result.data);
      return budget.refusal ? refused(budget.refusal) : result;
    });
  }
  app.post('/admin/graphql', GRAPH_ROUTE, async (request) => {
    const caller = await callers.identifyAdmin(request.headers, callers.scopeOf(request.headers));
    return admin(operationIn(request), caller);
  });
  app.post('/admin/observations', GRAPH_ROUTE, async ({ headers, body }, reply) => {
    requireRole(await adminKeys.authenticate(headers.authorization), []);
    service.observed?.(parseInput(tallies, body, 'The request'));
    return reply.code(204).send();
  });
  app.get('/healthz', ({ headers: { [VALIDATOR_HEADER]: asked } }, reply) => {
    if (asked && dataVersion.holds(parseInput(validatorText, asked, VALIDATOR_HEADER)))
      reply.header(VALIDATOR_HEADER, 'holds');
    return reply.header(SERVICE_HEADER, name).send(healthOf(database));
  });
  app.get('/readyz', () => ({ status: 'ready' }));
  // Calls between our own processes are not worth compressing. REST answers go on to clients.
  await compressAnswers(app);
  for (const add of routes) await app.register(async (scoped) => add(scoped));

  await app.ready();
  platform.onClose(() => app.close());
  return app;
}
