import { context, SpanStatusCode, trace } from '@opentelemetry/api';
import type { FastifyRequest } from 'fastify';
import type { Caller } from '../../shared/auth/caller.js';
import type { BudgetLimits } from '../../shared/graphql/budget.js';
import type { Platform } from '../../shared/platform.js';
import type { FederatedGraph, GraphAnswer } from '../graph/federated-graph.js';
import type { Metrics } from '../observability/metrics.js';
import { alwaysFederateSetting } from '../upstreams/settings.js';
import { JoinedGraph } from './joined-graph.js';
import type { JoinedService } from './joined-schema.js';
import { readQueryRequest } from './query-request.js';

export interface JoinedParts {
  readonly graph: FederatedGraph<Caller>;
  readonly services: readonly JoinedService[];
  readonly metrics: Metrics;
  /** Apollo Server makes that check, so where it is on it gets every GET. */
  readonly csrfPrevention: boolean;
}

/** Gives undefined for a request that is Apollo's to answer. */
export type AnswerJoined = (
  request: FastifyRequest,
  text: string,
  caller: Caller,
  limits: BudgetLimits,
) => Promise<GraphAnswer> | undefined;

/** Runs queries whole where it can, over the current supergraph, with the metrics and the span of a federated one. */
export function joinedExecution(
  { graph, services, metrics, csrfPrevention }: JoinedParts,
  platform: Platform,
): AnswerJoined {
  const tracer = trace.getTracer('storegraph');
  let joined: JoinedGraph | undefined;

  async function observed(run: () => Promise<GraphAnswer>, operationName = ''): Promise<GraphAnswer> {
    const span = tracer.startSpan('gateway.joined', {
      attributes: { 'graphql.operation.name': operationName },
    });
    const start = performance.now();
    let answer: GraphAnswer | undefined;
    try {
      answer = await (span.isRecording() ? context.with(trace.setSpan(context.active(), span), run) : run());
      for (const { subgraph, result } of answer.calls)
        metrics.countCall(subgraph, result.errors ? 'errors' : 'ok', performance.now() - start);
      return answer;
    } finally {
      if (answer?.failed ?? true) span.setStatus({ code: SpanStatusCode.ERROR });
      span.end();
    }
  }

  return (request, text, caller, limits) => {
    if (services.length === 0 || platform.config.get(alwaysFederateSetting)) return undefined;
    const query = csrfPrevention && request.method !== 'POST' ? undefined : readQueryRequest(request, text);
    if (!query) return undefined;
    if (joined?.apiSchema !== graph.apiSchema)
      joined = new JoinedGraph(graph.apiSchema, graph.supergraphSchema, services, platform);
    const run = joined.accept(query);
    return run && observed(() => run(caller, limits), query.operationName);
  };
}
