import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Sender } from '../../shared/auth/caller.js';
import type { Executor } from '../../shared/graphql/executor.js';
import type { SubgraphStatus } from '../graph/federated-graph.js';

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];

let processRegistry: Registry | undefined;

/** These start monitors that never stop, so a process has one set however many gateways it runs. */
function processMetrics(): Registry {
  if (!processRegistry) {
    processRegistry = new Registry();
    collectDefaultMetrics({ register: processRegistry });
  }
  return processRegistry;
}

/** Prometheus metrics. Every label has few values, and none that a caller chooses. */
export class Metrics {
  readonly #registry = Registry.merge([processMetrics()]);
  readonly #requests = new Histogram({
    name: 'storegraph_http_request_duration_seconds',
    help: 'The time to answer a request.',
    labelNames: ['route', 'status'],
    buckets: SECONDS,
    registers: [this.#registry],
  });
  readonly #calls = new Histogram({
    name: 'storegraph_subgraph_call_duration_seconds',
    help: 'The time of a call to a subgraph.',
    labelNames: ['subgraph', 'outcome'],
    buckets: SECONDS,
    registers: [this.#registry],
  });
  /** Since the last report. A labelled `inc` would be a measurable part of a cache hit. */
  readonly #unreported = { hit: 0, miss: 0 };
  readonly #lookups = new Counter({
    name: 'storegraph_response_cache_lookups_total',
    help: 'Lookups in the response cache.',
    labelNames: ['result'],
    registers: [this.#registry],
  });
  readonly #healthy = new Gauge({
    name: 'storegraph_subgraph_healthy',
    help: '1 when the subgraph is in the graph and has no problem.',
    labelNames: ['subgraph'],
    registers: [this.#registry],
  });
  readonly #writable = new Gauge({
    name: 'storegraph_database_writable',
    help: '1 when the store takes writes.',
    registers: [this.#registry],
  });

  readonly contentType = this.#registry.contentType;

  countRequest(route: string, status: number, ms: number): void {
    this.#requests.observe({ route, status }, ms / 1000);
  }

  countCacheLookup(hit: boolean): void {
    this.#unreported[hit ? 'hit' : 'miss'] += 1;
  }

  countCall(subgraph: string, outcome: 'ok' | 'errors' | 'failed', ms: number): void {
    this.#calls.observe({ subgraph, outcome }, ms / 1000);
  }

  timed<S extends Sender>(subgraph: string, execute: Executor<S>): Executor<S> {
    return async (request, sender) => {
      const start = performance.now();
      let outcome: 'ok' | 'errors' | 'failed' = 'failed';
      try {
        const result = await execute(request, sender);
        outcome = result.errors ? 'errors' : 'ok';
        return result;
      } finally {
        this.countCall(subgraph, outcome, performance.now() - start);
      }
    };
  }

  report(subgraphs: readonly SubgraphStatus[], writable: boolean): Promise<string> {
    for (const result of ['hit', 'miss'] as const) {
      this.#lookups.inc({ result }, this.#unreported[result]);
      this.#unreported[result] = 0;
    }
    this.#writable.set(Number(writable));
    for (const { name, composed, problems } of subgraphs) {
      this.#healthy.set({ subgraph: name }, Number(composed && problems.length === 0));
    }
    return this.#registry.metrics();
  }
}
