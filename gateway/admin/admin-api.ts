import type { FastifyInstance } from 'fastify';
import { type AdminCaller, adminGraph } from '../../shared/admin/admin-graph.js';
import type { GraphModule } from '../../shared/graph/module.js';
import type { Platform } from '../../shared/platform.js';
import { defaultScope } from '../../shared/scope/channels.js';
import { FederatedGraph } from '../graph/federated-graph.js';
import { pollingPause } from '../upstreams/polling.js';
import type { Upstream } from '../upstreams/upstream.js';

export interface AdminParts {
  /** The gateway's own part of the admin API. */
  readonly modules: readonly GraphModule[];
  readonly upstreams: readonly Upstream[];
}

async function startGraph(
  { modules, upstreams }: AdminParts,
  platform: Platform,
): Promise<FederatedGraph<AdminCaller>> {
  const { adminKeys, callers, config, log } = platform;
  const own = adminGraph(modules, log);
  const gateway = { name: 'gateway', admin: async () => own, inProcess: true, builtIn: true };
  const asRoot = { authorization: `Bearer ${adminKeys.root}` };

  const graph = await FederatedGraph.start<AdminCaller>({
    members: [gateway, ...upstreams].map((it) => ({
      name: it.name,
      connect: it.admin,
      pauseMs: pollingPause(it, config),
    })),
    introspector: async (signal) => ({
      ...(await callers.identifyAdmin(asRoot, defaultScope(config))),
      signal,
    }),
    log,
  });
  platform.onClose(() => graph.close());
  return graph;
}

/** Serves /admin/graphql: a second federated graph, which shares no schema with the public one. */
export function serveAdminApi(app: FastifyInstance, parts: AdminParts, platform: Platform): void {
  const { callers, config } = platform;
  let starting: Promise<FederatedGraph<AdminCaller>> | undefined;

  app.post('/admin/graphql', async (request, reply) => {
    const admin = await callers.identifyAdmin(request.headers, defaultScope(config));
    // Composed on first use, which keeps it out of the start-up time.
    starting ??= startGraph(parts, platform);
    const { status, headers, body } = await (await starting).answer(request, admin);
    return reply.code(status).headers(headers).send(body);
  });
}
