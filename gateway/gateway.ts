import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Caller } from '../shared/caller.js';
import { compressAnswers, createHttpApp } from '../shared/http/app.js';
import type { Platform } from '../shared/platform.js';
import { defaultScope } from '../shared/scope/channels.js';
import type { Scope } from '../shared/scope/scope.js';
import { serveAdminApi } from './admin/admin-api.js';
import { keysModule } from './admin/keys.js';
import { statusModule } from './admin/status.js';
import { campaignsModule } from './channels/campaigns.js';
import { channelRouting } from './channels/routing.js';
import { configurationModules } from './configuration/entries.js';
import { serveConsole } from './console/console.js';
import { Documents } from './documents/documents.js';
import { loadTrustedDocuments } from './documents/trusted-documents.js';
import { allowOrigins } from './edge/cors.js';
import { shedLoad } from './edge/load-shedding.js';
import { limitRates } from './edge/rate-limits.js';
import { addSecurityHeaders } from './edge/security-headers.js';
import { leadToExplorer, serveExplorerFiles } from './explorer/explorer.js';
import { FederatedGraph } from './graph/federated-graph.js';
import { serveHealth } from './observability/health.js';
import { Metrics } from './observability/metrics.js';
import { observeRequests } from './observability/requests.js';
import { traceRequests } from './observability/tracing.js';
import { Traffic } from './observability/traffic.js';
import { proxyRoutes } from './proxy.js';
import { servePublicGraph } from './public-graph.js';
import { pollingPause } from './upstreams/polling.js';
import { subgraphSettings } from './upstreams/settings.js';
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

  const graph = await FederatedGraph.start<Caller>({
    members: upstreams.map((upstream) => {
      const execute = metrics.timed(upstream.name, upstream.graph);
      return { name: upstream.name, connect: async () => execute, pauseMs: pollingPause(upstream, config) };
    }),
    introspector: async (signal) => ({ ...(await callers.identify({}, defaultScope(config))), signal }),
    persistedQueries: documents,
    // A forged request rides on cookies. Without them the check would only turn away plain GETs, such as urql's.
    csrfPrevention: Object.values(config.get(subgraphSettings)).some(({ cookies }) => cookies),
    remote: upstreams.filter(({ inProcess }) => !inProcess).map(({ name }) => name),
    log,
  });
  platform.onClose(() => graph.close());

  const app = createHttpApp(log, serverOptions);
  observeRequests(app, metrics, traffic);
  addSecurityHeaders(app);
  allowOrigins(app, config);
  shedLoad(app, config);
  await limitRates(app, config);
  app.addHook('onRequest', admit);
  await traceRequests(app, platform);
  await compressAnswers(app);

  await serveExplorerFiles(app);
  await serveHome(app, scopeOf);
  servePublicGraph(app, { graph, upstreams, documents, metrics, scopeOf }, platform);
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
