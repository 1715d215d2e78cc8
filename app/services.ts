import type { Caller } from '../shared/auth/caller.js';
import { localExecutor } from '../shared/graphql/local-executor.js';
import { readSdlBelow } from '../shared/graphql/module.js';
import { versionPublicReads } from '../shared/graphql/public-reads.js';
import { compiled } from '../shared/graphql/runners.js';
import { withoutNames, YIELDING_NAMES } from '../shared/graphql/yielding-names.js';
import type { Platform } from '../shared/platform.js';
import type { Extension } from '../shared/plugins/extension.js';
import type { SchemaService, Service } from '../shared/service.js';
import type { Manifest } from '../shared/store.js';
import { articlesManifest } from '../subgraphs/articles/manifest.js';
import { startArticles } from '../subgraphs/articles/service.js';
import { paymentBackends } from '../subgraphs/commerce/connectors/registry.js';
import { commerceManifest } from '../subgraphs/commerce/manifest.js';
import { loadProviders } from '../subgraphs/commerce/payments/providers.js';
import { startCommerce } from '../subgraphs/commerce/service.js';
import { extensionsManifest } from '../subgraphs/extensions/manifest.js';
import { paymentsExtension } from '../subgraphs/extensions/payments/payments.js';
import { checkExtensions, startExtensions } from '../subgraphs/extensions/service.js';
import type { ServiceName, StoregraphOptions } from './options.js';

export interface ServiceDefinition {
  readonly name: Exclude<ServiceName, 'gateway'>;
  readonly manifest: Manifest;
  start(platform: Platform, options: StoregraphOptions): Promise<Service | SchemaService>;
  /** Throws what `start` would, for a service whose start calls other servers. */
  check?(platform: Platform, options: StoregraphOptions): Promise<unknown>;
}

/** What an extension's names must not clash with. */
const builtInSdl = () =>
  withoutNames(
    readSdlBelow(['../subgraphs/commerce', '../subgraphs/articles'], import.meta.url),
    YIELDING_NAMES,
  );

export const SERVICES: readonly ServiceDefinition[] = [
  { name: 'commerce', manifest: commerceManifest, start: startCommerce },
  { name: 'articles', manifest: articlesManifest, start: startArticles },
  {
    name: 'extensions',
    manifest: extensionsManifest,
    start: async (platform, { extensions = {}, demo }) =>
      startExtensions(platform, {
        extensions: [['payments', paymentsExtension], ...Object.entries<Extension>(extensions)],
        paymentBackends: await paymentBackends(platform, await loadProviders(platform, { demo })),
        builtInSdl: builtInSdl(),
      }),
    check: (platform) => checkExtensions(platform, builtInSdl()),
  },
];

export async function startService(
  definition: ServiceDefinition,
  platform: Platform,
  options: StoregraphOptions,
): Promise<Service> {
  const service = await definition.start(platform, options);
  if ('graph' in service) return service;
  const { schema, isPublic, itemVersion, ...rest } = service;
  const execute = localExecutor(schema, compiled, (caller: Caller) => caller, platform.log);
  return {
    ...rest,
    joinable: { schema, isPublic, itemVersion },
    graph: versionPublicReads(execute, isPublic, platform.dataVersion),
  };
}
