import { lexicographicSortSchema, printSchema } from 'graphql';
import type { AdminCaller, Caller } from '../../shared/auth/caller.js';
import { type GraphModule, readSdl } from '../../shared/graphql/module.js';
import type { Resolvers } from '../generated/admin.js';
import type { FederatedGraph } from '../graph/federated-graph.js';
import { SAMPLE_MS, type Traffic } from '../observability/traffic.js';

export function statusModule(graph: FederatedGraph<Caller>, traffic: Traffic): GraphModule {
  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      subgraphs: () => graph.subgraphs,
      traffic: () =>
        traffic.samples().map((sample) => ({
          ...sample,
          start: new Date(sample.start).toISOString(),
          seconds: SAMPLE_MS / 1000,
        })),
      apiSchema: () => printSchema(lexicographicSortSchema(graph.apiSchema)),
      supergraph: () => graph.supergraph ?? null,
    },
  };
  return { typeDefs: readSdl('./status.admin.graphql', import.meta.url), resolvers };
}
