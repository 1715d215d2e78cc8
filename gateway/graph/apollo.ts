import { ApolloGateway } from '@apollo/gateway';
import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { buildSchema, type DocumentNode, type GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Sender } from '../../shared/auth/caller.js';
import type { Executor } from '../../shared/graphql/executor.js';
import type { Log } from '../../shared/log.js';
import { nameCampaign, requireOperation } from './apollo-plugins.js';
import { type CheckValues, valueChecker } from './check-values.js';
import { ForwardingDataSource, type GraphContext } from './data-source.js';
import { operationRunner, type RunOperation } from './run-operation.js';

/** Documents by hash, for automatic persisted queries. */
export interface PersistedQueryCache {
  get(key: string): Promise<string | undefined>;
  set(key: string, text: string): Promise<void>;
  delete(key: string): Promise<boolean>;
}

export interface ApolloOptions {
  readonly persistedQueries?: PersistedQueryCache;
  /** Refuses requests that a browser sends without a preflight. On unless told otherwise. */
  readonly csrfPrevention?: boolean;
  /** The subgraphs in other processes, whose answers may not fit their schemas. */
  readonly remote?: readonly string[];
}

export interface Apollo<S extends Sender> {
  readonly server: ApolloServer<GraphContext<S>>;
  apiSchema(): GraphQLSchema;
  supergraphSchema(): GraphQLSchema;
  /** Swaps the supergraph. Operations under way finish on the old one. */
  update(supergraphSdl: string): void;
}

/**
 * Apollo's own store measures a document by its JSON, which leaves out the text and the tokens that it keeps alive.
 * A parsed document takes about a hundred bytes for each character of its text.
 */
function documentStore() {
  const documents = new LRUCache<string, DocumentNode>({
    maxSize: 300_000,
    sizeCalculation: ({ loc }) => (loc?.source.body.length ?? 0) + 1,
  });
  return {
    get: async (key: string) => documents.get(key),
    set: async (key: string, document: DocumentNode) => void documents.set(key, document),
    delete: async (key: string) => documents.delete(key),
  };
}

/** Starts Apollo Server over Apollo Gateway, behaving the same in every environment and reporting to no one. */
export async function startApollo<S extends Sender>(
  supergraphSdl: string,
  executorOf: (subgraph: string) => Executor<S>,
  { persistedQueries: cache, csrfPrevention = true, remote = [] }: ApolloOptions,
  log: Log,
): Promise<Apollo<S>> {
  const logger = log.child({}, { level: log.isLevelEnabled('info') ? 'warn' : log.level });
  let update: Apollo<S>['update'] | undefined;
  let supergraph: GraphQLSchema;
  let run: RunOperation;
  let checkValues: CheckValues;

  function dataSourceFor(name: string): ForwardingDataSource<S> {
    const execute = executorOf(name);
    const checked: Executor<S> = async (request, sender) =>
      checkValues(name, request.query, await execute(request, sender));
    return new ForwardingDataSource(name, remote.includes(name) ? checked : execute);
  }

  // Left on, Apollo Gateway probes cloud metadata addresses and reports to Apollo. It has no option for this.
  process.env.APOLLO_TELEMETRY_DISABLED = 'true';
  const gateway = new ApolloGateway({
    async supergraphSdl(hooks) {
      update = hooks.update;
      return { supergraphSdl };
    },
    buildService: ({ name }) => dataSourceFor(name),
    __exposeQueryPlanExperimental: false,
    logger,
  });
  const planAndExecute = gateway.executor;
  gateway.executor = (request) => run(request);
  gateway.onSchemaLoadOrUpdate(({ apiSchema, coreSupergraphSdl }) => {
    supergraph = buildSchema(coreSupergraphSdl, { assumeValid: true, noLocation: true });
    run = operationRunner(apiSchema, supergraph, planAndExecute);
    checkValues = valueChecker(supergraph);
  });

  const server = new ApolloServer<GraphContext<S>>({
    gateway,
    logger,
    csrfPrevention,
    introspection: true,
    documentStore: documentStore(),
    persistedQueries: cache ? { cache } : false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    plugins: [
      requireOperation(),
      nameCampaign(),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await server.start();
  return {
    server,
    apiSchema() {
      if (!gateway.schema) throw new Error('Apollo Gateway started without a schema.');
      return gateway.schema;
    },
    supergraphSchema: () => supergraph,
    update: (sdl) => update?.(sdl),
  };
}
