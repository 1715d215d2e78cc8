import type { DocumentNode, GraphQLSchema } from 'graphql';
import type { AccessData } from '../auth/access-data.js';
import type { Scope } from '../channels/scope.js';
import type { Queries } from '../database/tables.js';
import type { ResourceBroker } from '../resources/broker.js';
import type { PaymentBackend } from './payment-backend.js';

/** The shop's database, through Kysely. Declare an extension's own tables with `withTables`. */
export interface ExtensionDatabase {
  readonly read: Queries;
  /** Runs `work` in a transaction. Writes are serialized across all processes, so keep it short. */
  write<T>(work: (transaction: Queries) => Promise<T>): Promise<T>;
}

/** The context of every resolver in an extension. */
export interface ExtensionContext {
  /** The forwarded headers, by lower-case name. */
  readonly headers: Readonly<Record<string, string>>;
  /** The `authorization` header as it was sent. */
  readonly authorization: string | undefined;
  /** The token's content, when one was sent. For personal data and writes, use `requireAccess`. */
  readonly access: AccessData | undefined;
  /** Refuses a caller who is not signed in with this connector at this moment. */
  requireAccess(): Promise<AccessData>;
  readonly scope: Scope;
  /** Aborted when the client leaves before its answer is sent. */
  readonly signal?: AbortSignal;
  readonly connector: { readonly name: string; readonly payments: PaymentBackend };
  readonly database: ExtensionDatabase;
  /** Calls the REST backends under `resourceSpaces`. */
  readonly resources: ResourceBroker;
}

/** An ordinary GraphQL schema, which knows nothing of federation. */
export type Extension = (
  | { readonly schema: GraphQLSchema }
  | { readonly typeDefs: string | DocumentNode; readonly resolvers?: object }
) & {
  /** Runs at every start, before the first request: the place to create tables. */
  setup?(context: { readonly database: ExtensionDatabase }): Promise<void>;
};
