import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Caller } from '../shared/auth/caller.js';
import { defaultScope } from '../shared/channels/channels.js';
import type { Scope } from '../shared/channels/scope.js';
import { compressAnswers, createHttpApp } from '../shared/http/app.js';
import type { Platform } from '../shared/platform.js';
import { serveAdminApi } from './admin/admin-api.js';
import { configurationModules } from './admin/configuration/entries.js';
import { keysModule } from './admin/keys.js';
import { statusModule } from './admin/status.js';
import { asSubgraph } from './as-subgraph/as-subgraph.js';
import { campaignsModule } from './channels/campaigns.js';
import { channelRouting } from './channels/routing.js';
import { Documents } from './documents/documents.js';
import { loadTrustedDocuments } from './documents/trusted-documents.js';
import { FederatedGraph, type GraphOptions } from './graph/federated-graph.js';
import { serveConsole } from './http/console.js';
import { allowOrigins } from './http/cors.js';
import { leadToExplorer, serveExplorerFiles } from './http/explorer/explorer.js';
import { shedLoad } from './http/load-shedding.js';
import { limitRates } from './http/rate-limits.js';
import { addSecurityHeaders } from './http/response-headers.js';
import { joinedExecution } from './joined/joined-execution.js';
import { serveHealth } from './observability/health.js';
import { Metrics } from './observability/metrics.js';
import { observeRequests } from './observability/requests.js';
import { traceRequests } from './observability/tracing.js';
import { Traffic } from './observability/traffic.js';
import { servePublicGraph } from './public-graph.js';
import { proxyRoutes } from './upstreams/proxy.js';
import { subgraphSettings } from './upstreams/settings.js';
import { pollingPause } from './upstreams/upstream.js';
import { type BuiltIn, listUpstreams } from './upstreams/upstreams.js';

/** Adds the routes for what a browser gets at `/`. */
export type HomePages = (app: FastifyInstance, scopeOf: (request: FastifyRequest) => Scope) => Promise<void>;

export async function createGateway(
  builtIns: readonly BuiltIn[],
  platform: Platform,
  serveHome: HomePages = leadToExplorer,
): Promise<FastifyInstance> {
  const { adminKeys, callers, config, keystore, log } = platform;
  const upstreams = listUpstreams(builtIns, platform);
  const { serverOptions, admit, scopeOf } = await channelRouting(platform);
  const documents = new Documents(await loadTrustedDocuments(config));
  const [metrics, traffic] = [new Metrics(), new Traffic()];

  // CSRF needs cookies. Without them the check would only turn away plain GETs, such as urql's.
  const csrfPrevention = Object.values(config.get(subgraphSettings)).some((it) => it !== false && it.cookies);
  const graphOptions: GraphOptions<Caller> = {
    sources: upstreams.map((upstream) => {
      const execute = metrics.timed(upstream.name, upstream.graph);
      return { name: upstream.name, connect: async () => execute, pauseMs: pollingPause(upstream, config) };
    }),
    introspector: async (signal) => ({ ...(await callers.identify({}, defaultScope(config))), signal }),
    persistedQueries: documents,
    csrfPrevention,
    remote: upstreams.filter(({ inProcess }) => !inProcess).map(({ name }) => name),
    log,
  };
  const graph = await FederatedGraph.start(graphOptions);
  platform.onClose(() => graph.close());

  const app = createHttpApp(log, serverOptions);
  observeRequests(app, metrics, traffic);
  addSecurityHeaders(app);
  allowOrigins(app, config);
  shedLoad(app, config);
  limitRates(app, config);
  app.addHook('onRequest', admit);
  await traceRequests(app, platform);
  await compressAnswers(app);

  await serveExplorerFiles(app);
  await serveHome(app, scopeOf);
  const services = builtIns.flatMap(({ name, local }) =>
    local?.joinable ? { name, ...local.joinable } : [],
  );
  const answerJoined = joinedExecution({ graph, services, metrics, csrfPrevention }, platform);
  const answerAsSubgraph = asSubgraph(graph, graphOptions, platform);
  servePublicGraph(
    app,
    { graph, answerJoined, answerAsSubgraph, upstreams, documents, metrics, scopeOf },
    platform,
  );
  serveHealth(app, { graph, upstreams, metrics }, platform);
  const modules = [
    keysModule(adminKeys),
    statusModule(graph, traffic),
    ...configurationModules(platform),
    campaignsModule(config),
  ];
  serveAdminApi(app, { modules, upstreams }, platform);
  await app.register(serveConsole);
  await app.register(proxyRoutes, { upstreams, keystore, scopeOf });
  return app;
}
