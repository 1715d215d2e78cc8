import type { FastifyInstance } from 'fastify';
import type { GraphQLSchema } from 'graphql';
import type { AdminCaller, Caller } from './auth/caller.js';
import type { Executor } from './graphql/executor.js';
import type { IsPublic } from './graphql/public-reads.js';

/** Adds REST routes. They get their scope from `callers.scopeOf(request.headers)`. */
export type Routes = (app: FastifyInstance) => void | Promise<void>;

/** A running service: a subgraph, its part of the admin API and its REST routes. */
export interface Service {
  readonly graph: Executor<Caller>;
  readonly admin?: Executor<AdminCaller>;
  readonly routes?: readonly Routes[];
}

/** A service whose subgraph is one fixed schema, with the caller as its context. */
export interface SchemaService extends Omit<Service, 'graph'> {
  readonly schema: GraphQLSchema;
  /** Which root fields the gateway may cache. */
  readonly isPublic: IsPublic;
}

/** A service names itself in this header of its /healthz, which is how a gateway tells ours from others. */
export const SERVICE_HEADER = 'storegraph-service';

/** In this one it gives the version of its data, against which a gateway checks its cached answers. */
export const VERSION_HEADER = 'storegraph-data-version';
