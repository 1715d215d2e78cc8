import type { FastifyInstance } from 'fastify';
import { createGateway } from '../gateway/gateway.js';
import { subgraphSettings } from '../gateway/upstreams/settings.js';
import type { BuiltIn } from '../gateway/upstreams/upstreams.js';
import type { Stop } from '../shared/async/periodic-task.js';
import { openPlatform, type Platform } from '../shared/platform.js';
import { connectorNames } from '../subgraphs/commerce/connectors/registry.js';
import { shopNameOf } from '../subgraphs/commerce/mail/settings.js';
import { loadDemo, serveDemoFiles } from './demo.js';
import { listen } from './listener.js';
import { DEFAULTS, type StoregraphOptions } from './options.js';
import { serviceApp } from './service-app.js';
import { SERVICES, type ServiceDefinition, startService } from './services.js';
import { openStore } from './store.js';
import { storefrontPages } from './storefront.js';

/** A running Storegraph. */
export interface Storegraph {
  /** Where it listens, with no trailing slash: `http://127.0.0.1:4999`. */
  readonly url: string;
  /** Finishes the requests under way, then releases the port and the store. */
  close(): Promise<void>;
}

async function builtIn(
  definition: ServiceDefinition,
  platform: Platform,
  options: StoregraphOptions,
): Promise<BuiltIn> {
  const { name, manifest } = definition;
  const claims = (url: URL) => manifest.claims?.(url) ?? false;
  const runsElsewhere =
    options.only === 'gateway' || Object.hasOwn(platform.config.get(subgraphSettings), name);
  if (runsElsewhere) return { name, claims };

  const service = await startService(definition, platform, options);
  const { routing } = await serviceApp(name, service, platform);
  return {
    name,
    claims,
    local: { ...service, handle: routing },
  };
}

/** Starts one service alone, or the gateway with every service that does not run elsewhere. */
async function assemble(platform: Platform, options: StoregraphOptions): Promise<FastifyInstance> {
  const alone = SERVICES.find(({ name }) => name === options.only);
  if (alone) return serviceApp(alone.name, await startService(alone, platform, options), platform);

  const builtIns: BuiltIn[] = [];
  for (const definition of SERVICES) builtIns.push(await builtIn(definition, platform, options));
  const { demo = false, storefront } = options;
  const gateway = await createGateway(
    builtIns,
    platform,
    demo || storefront
      ? storefrontPages({ isDemo: demo, shopName: () => shopNameOf(platform.config) })
      : undefined,
  );
  if (options.demo) await serveDemoFiles(gateway);
  await gateway.ready();
  platform.onClose(() => gateway.close());
  return gateway;
}

/** Starts Storegraph, and resolves once it answers requests. */
export async function createStoregraph(options: StoregraphOptions = {}): Promise<Storegraph> {
  const listener = await listen(options.host ?? DEFAULTS.host, options.port ?? DEFAULTS.port);
  const stops: Stop[] = [];
  let closing: Promise<void> | undefined;

  async function shutDown(): Promise<void> {
    await listener.close();
    for (const stop of stops.reverse()) await stop();
  }

  try {
    const store = await openStore(options);
    stops.push(() => store.database.close());
    const platform = await openPlatform(store, connectorNames(store.config), (stop) => stops.push(stop));
    if (options.demo) await loadDemo(store);
    const storefrontUrl = options.demo || options.storefront ? listener.url : undefined;
    const running = { ...options, storefrontUrl };
    listener.serve((await assemble(platform, running)).routing);
  } catch (error) {
    await shutDown();
    throw error;
  }
  return { url: listener.url, close: () => (closing ??= shutDown()) };
}
