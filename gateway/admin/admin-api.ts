import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { AdminCaller } from '../../shared/auth/caller.js';
import { defaultScope } from '../../shared/channels/channels.js';
import { adminGraph } from '../../shared/graphql/admin-graph.js';
import type { GraphModule } from '../../shared/graphql/module.js';
import type { Platform } from '../../shared/platform.js';
import { createAdmission } from '../documents/admission.js';
import { FederatedGraph } from '../graph/federated-graph.js';
import type { Upstream } from '../upstreams/upstream.js';
import { pollingPause } from '../upstreams/upstream.js';

export interface AdminParts {
  /** The gateway's own part of the admin API. */
  readonly modules: readonly GraphModule[];
  readonly upstreams: readonly Upstream[];
}

const withQuery = z.object({ query: z.string() });

/** A key holder may send and fetch much. These only keep a document from taking minutes to validate or plan. */
const ADMIN_LIMITS = {
  ...{ depth: 100, joins: 1000, fields: 20_000, overlaps: 1_000_000 },
  ...{
    tokens: Infinity,
    aliases: Infinity,
    cost: Infinity,
    values: Infinity,
    entities: Infinity,
    textLength: Infinity,
  },
};

async function startGraph(
  { modules, upstreams }: AdminParts,
  platform: Platform,
): Promise<FederatedGraph<AdminCaller>> {
  const { adminKeys, callers, config, log } = platform;
  const own = adminGraph(modules, log);
  const gateway = { name: 'gateway', admin: async () => own, inProcess: true, builtIn: true };
  const asRoot = { authorization: `Bearer ${adminKeys.root}` };

  const graph = await FederatedGraph.start<AdminCaller>({
    sources: [gateway, ...upstreams].map((it) => ({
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
  const admit = createAdmission();
  let starting: Promise<FederatedGraph<AdminCaller>> | undefined;

  app.post('/admin/graphql', async (request, reply) => {
    const admin = await callers.identifyAdmin(request.headers, defaultScope(config));
    // Composed on first use, which keeps it out of the start-up time.
    starting ??= startGraph(parts, platform);
    const graph = await starting;
    const text = withQuery.safeParse(request.body).data?.query;
    if (text !== undefined) admit(text, graph.apiSchema, ADMIN_LIMITS);
    const { status, headers, body } = await graph.answer(request, admin, ADMIN_LIMITS);
    return reply.code(status).headers(headers).send(body.toBuffer());
  });
}
