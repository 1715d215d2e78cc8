import type { FastifyInstance } from 'fastify';
import type { GraphQLSchema } from 'graphql';
import type { AdminCaller, Caller } from './auth/caller.js';
import type { Executor } from './graphql/executor.js';
import type { IsPublic } from './graphql/public-reads.js';

/** Adds REST routes. They get their scope from `callers.browsingScope` or `callers.scopeOf`. */
export type Routes = (app: FastifyInstance) => void | Promise<void>;

export interface Tally {
  /** As it was given to `Caller.observe`, after a trip through JSON. */
  readonly observation: unknown;
  readonly count: number;
}

/** A running service: a subgraph, its part of the admin API and its REST routes. */
export interface Service {
  readonly graph: Executor<Caller>;
  /** Lets a gateway in the same process run its resolvers directly. */
  readonly joinable?: JoinableService;
  readonly admin?: Executor<AdminCaller>;
  readonly routes?: readonly Routes[];
  /** Is told, in batches, how often the answers with each of its observations were served. */
  observed?(tallies: readonly Tally[]): void;
}

export type JoinableService = Pick<SchemaService, 'schema' | 'isPublic' | 'itemVersion'>;

/** A service whose subgraph is one fixed schema, with the caller as its context. */
export interface SchemaService extends Omit<Service, 'graph' | 'joinable'> {
  readonly schema: GraphQLSchema;
  /** Which root fields the gateway may cache. */
  readonly isPublic: IsPublic;
  /**
   * Names everything of this service's that shapes these fields of an item, apart from the configuration and the
   * fields' arguments. `item` is what the resolvers of `Item` get. Undefined keeps its answer out of the item cache.
   */
  itemVersion?(item: object, caller: Caller, fieldNames: ReadonlySet<string>): string | undefined;
}

/** A service names itself in this header of its /healthz, which is how a gateway tells ours from others. */
export const SERVICE_HEADER = 'storegraph-service';

/** A gateway sends /healthz the validator of a cached answer in this one, and gets `holds` back in it if it does. */
export const VALIDATOR_HEADER = 'storegraph-validator';
