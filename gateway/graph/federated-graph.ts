import { isDeepStrictEqual } from 'node:util';
import { HeaderMap } from '@apollo/server';
import type { FastifyRequest } from 'fastify';
import type { GraphQLSchema } from 'graphql';
import { createMutex } from '../../shared/async/mutex.js';
import type { Sender } from '../../shared/auth/caller.js';
import { messageOf, StoregraphError } from '../../shared/errors.js';
import { Budget, type BudgetLimits } from '../../shared/graphql/budget.js';
import type { Executor } from '../../shared/graphql/executor.js';
import { type SchemaWatch, watchSchema } from '../../shared/graphql/schema-watch.js';
import type { Log } from '../../shared/log.js';
import { ChunkedBody, encode } from '../http/chunked-body.js';
import { searchOf } from '../http/paths.js';
import { type Apollo, type ApolloOptions, startApollo } from './apollo.js';
import { compose, NOTHING_COMPOSED, rejectChanges, type Schemas } from './compose.js';
import type { SubgraphCall } from './data-source.js';
import { fetchSubgraphSchema, type SubgraphSchema, type SubgraphSource } from './subgraph-schema.js';

export interface GraphOptions<S extends Sender> extends ApolloOptions {
  readonly sources: readonly SubgraphSource<S>[];
  /** Gives the sender in whose name the sources are asked for their schemas. */
  introspector(signal: AbortSignal): Promise<S>;
  readonly log: Log;
}

export interface SubgraphStatus {
  readonly name: string;
  /** Whether some version of its schema is in the graph. */
  readonly composed: boolean;
  readonly problems: readonly string[];
}

export interface GraphAnswer {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: ChunkedBody;
  /** Whether the body has errors, whoever added them. */
  readonly failed: boolean;
  readonly calls: readonly SubgraphCall[];
}

/** Several subgraphs served as one graph, which follows their schemas. The public graph is one, the admin API another. */
export class FederatedGraph<S extends Sender> {
  readonly #options: GraphOptions<S>;
  readonly #exclusively = createMutex();
  #watches: readonly SchemaWatch<SubgraphSchema<S>>[] = [];
  #latest: Schemas = new Map();
  #composition = NOTHING_COMPOSED;
  #apollo: Apollo<S> | undefined;

  static async start<S extends Sender>(options: GraphOptions<S>): Promise<FederatedGraph<S>> {
    const { sources, introspector, log } = options;
    const graph = new FederatedGraph(options);
    const recompose = () =>
      graph.#recompose().catch((err) => log.error({ err }, 'Could not serve the new graph'));

    const watches = sources.map((source) => {
      const fetch = async (signal: AbortSignal) => fetchSubgraphSchema(source, await introspector(signal));
      return watchSchema({ name: source.name, pauseMs: source.pauseMs, fetch }, log, recompose);
    });
    // The graph sees its sources only after each one's first poll, and so composes once.
    await Promise.all(watches.map(({ firstPoll }) => firstPoll));
    graph.#watches = watches;
    await recompose();
    return graph;
  }

  private constructor(options: GraphOptions<S>) {
    this.#options = options;
  }

  get subgraphs(): SubgraphStatus[] {
    const { schemas, rejections } = this.#composition;
    return this.#watches.map(({ name, schema: fetched, failure }) => ({
      name,
      composed: schemas.has(name),
      problems: [failure ?? [], rejections.get(name) ?? [], fetched?.problems ?? []].flat(),
    }));
  }

  get supergraph(): string | undefined {
    return this.#composition.supergraph;
  }

  /** The schema that clients see. It is a new object after each recomposition. */
  get apiSchema(): GraphQLSchema {
    return this.#running().apiSchema();
  }

  /** The same with the `@join__` directives, and with the fields that clients cannot see. */
  get supergraphSchema(): GraphQLSchema {
    return this.#running().supergraphSchema();
  }

  async answer(request: FastifyRequest, sender: S, limits: BudgetLimits): Promise<GraphAnswer> {
    const { body, log } = request;
    // Apollo refuses HEAD. Fastify drops the body of the answer.
    const method = request.method === 'HEAD' ? 'GET' : request.method;
    const headers = new HeaderMap();
    for (const [name, value] of Object.entries(request.headers)) headers.set(name, String(value));
    const search = searchOf(request);
    const calls: SubgraphCall[] = [];

    const response = await this.#running().server.executeHTTPGraphQLRequest({
      httpGraphQLRequest: { method, headers, search, body },
      context: async () => ({ sender, budget: new Budget(limits, sender), log, calls }),
    });
    if (response.body.kind !== 'complete') throw new Error('Apollo Gateway streamed an answer.');
    const status = response.status ?? 200;
    const text = response.body.string;
    // Apollo writes `errors` first.
    const failed = text.startsWith('{"errors"');
    return {
      status,
      headers: Object.fromEntries(response.headers),
      body: new ChunkedBody([encode(text)]),
      failed,
      calls,
    };
  }

  async close(): Promise<void> {
    await Promise.all(this.#watches.map(({ stop }) => stop()));
    await this.#exclusively(async () => this.#apollo?.server.stop());
  }

  #running(): Apollo<S> {
    if (!this.#apollo) throw new StoregraphError('UNAVAILABLE', 'The graph is waiting for its subgraphs.');
    return this.#apollo;
  }

  #executorOf(name: string): Executor<S> {
    const subgraph = this.#watches.find((watch) => watch.name === name)?.schema?.subgraph;
    if (!subgraph) throw new Error(`The supergraph names the unknown subgraph ${name}.`);
    return subgraph.execute;
  }

  #recompose(): Promise<void> {
    return this.#exclusively(async () => {
      const latest = new Map<string, string>();
      for (const { name, schema: fetched } of this.#watches)
        if (fetched?.subgraph) latest.set(name, fetched.subgraph.sdl);
      if (isDeepStrictEqual(latest, this.#latest)) return;
      this.#latest = latest;

      const next = compose(latest, this.#composition);
      for (const [subgraph, cause] of next.rejections) this.#options.log.error({ subgraph }, cause);
      try {
        if (next.supergraph !== this.supergraph) await this.#serve(next.supergraph);
        this.#composition = next;
      } catch (error) {
        this.#composition = rejectChanges(latest, this.#composition, messageOf(error));
        throw error;
      }
    });
  }

  async #serve(supergraph: string | undefined): Promise<void> {
    const running = this.#apollo;
    if (!supergraph) {
      this.#apollo = undefined;
      await running?.server.stop();
    } else if (running) {
      running.update(supergraph);
    } else {
      const executorOf = (name: string) => this.#executorOf(name);
      this.#apollo = await startApollo(supergraph, executorOf, this.#options, this.#options.log);
    }
  }
}
