import type { DocumentNode, GraphQLSchema } from 'graphql';
import type { Caller } from '../../shared/auth/caller.js';
import { defaultScope } from '../../shared/channels/channels.js';
import { quote } from '../../shared/errors.js';
import type { Executor } from '../../shared/graphql/executor.js';
import { httpExecutor } from '../../shared/graphql/http-executor.js';
import { localExecutor } from '../../shared/graphql/local-executor.js';
import { graphServer, pollingSettings } from '../../shared/graphql/remote-settings.js';
import { interpreted } from '../../shared/graphql/runners.js';
import { type SchemaWatch, watchSchema } from '../../shared/graphql/schema-watch.js';
import type { Platform } from '../../shared/platform.js';
import type { PaymentBackend } from '../../shared/plugins/payment-backend.js';
import type { Service } from '../../shared/service.js';
import { extensionContexts, extensionDatabase } from './context.js';
import { openEnrichment } from './enrichment/enrichment.js';
import { extensionSettings } from './manifest.js';
import { mergeExtensions, type NamedExtension } from './merge.js';
import { loadModules } from './modules.js';
import { namesInSdl } from './name-conflicts.js';
import { remoteSchemaOf } from './remote.js';

export interface ExtensionSources {
  /** Merged ahead of those in the configuration, and so never displaced by them. */
  readonly extensions: readonly NamedExtension[];
  /** By connector name. */
  readonly paymentBackends: ReadonlyMap<string, PaymentBackend>;
  /** The SDL of the other built-in subgraphs, whose names are taken. */
  readonly builtInSdl: DocumentNode;
}

interface MergedGraph {
  readonly remotes: readonly (GraphQLSchema | undefined)[];
  readonly execute: Executor<Caller>;
  readonly problems: readonly string[];
}

function watchRemotes({ config, keystore, log, onClose }: Platform): SchemaWatch<GraphQLSchema>[] {
  return Object.entries(config.get(extensionSettings)).flatMap(([name, { url, ...settings }]) => {
    if (url === undefined) return [];
    const server = graphServer(`The extension ${quote(name)}`, { ...settings, url });
    const introspect = remoteSchemaOf(server.peer, httpExecutor(server, keystore));
    const watch = watchSchema(
      {
        name,
        fetch: (signal) => introspect({ headers: {}, scope: defaultScope(config), signal }),
        pauseMs: (reached) => config.get(pollingSettings)[reached ? 'every' : 'untilReached'],
      },
      log,
    );
    onClose(watch.stop);
    return watch;
  });
}

/** Loads what a start loads. It runs no `setup`, whose SQL may be for another database, and calls no remote. */
export async function checkExtensions(platform: Platform, builtInSdl: DocumentNode): Promise<void> {
  openEnrichment(platform, builtInSdl);
  await loadModules(platform.config);
}

export async function startExtensions(platform: Platform, sources: ExtensionSources): Promise<Service> {
  const { config, log } = platform;
  const enrichment = openEnrichment(platform, sources.builtInSdl);
  const modules = [...sources.extensions, ...(await loadModules(config))];
  for (const [, extension] of modules) await extension.setup?.({ database: extensionDatabase(platform) });
  const watches = watchRemotes(platform);
  await Promise.all(watches.map(({ firstPoll }) => firstPoll));
  const contextFor = extensionContexts(platform, sources.paymentBackends);

  function merge(): MergedGraph {
    const reached = watches.flatMap(({ name, schema }): NamedExtension[] =>
      schema ? [[name, { schema }]] : [],
    );
    const { schema, problems } = mergeExtensions([...modules, ...reached], namesInSdl(enrichment.takenSdl));
    for (const problem of problems) log.error(problem);
    return {
      remotes: watches.map((it) => it.schema),
      execute: localExecutor(schema, interpreted, contextFor, log),
      problems,
    };
  }

  let current = merge();
  const graph: Executor<Caller> = async (request, caller) => {
    if (watches.some(({ schema }, index) => schema !== current.remotes[index])) current = merge();
    const problems = [...current.problems, ...watches.flatMap(({ failure }) => failure ?? [])];
    const result = await current.execute(request, caller);
    return result.data?._service ? { ...result, subgraphMeta: { problems } } : result;
  };
  return { graph: enrichment.addTo(graph) };
}
