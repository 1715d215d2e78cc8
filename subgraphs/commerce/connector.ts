import { z } from 'zod';
import type { AccessData } from '../../shared/auth/access-data.js';
import type { Caller } from '../../shared/auth/caller.js';
import type { Grant } from '../../shared/auth/tokens.js';
import type { Scope } from '../../shared/channels/scope.js';
import type { ExtensionDatabase } from '../../shared/plugins/extension.js';
import type { PaymentBackend } from '../../shared/plugins/payment-backend.js';
import type { ResourceBroker } from '../../shared/resources/broker.js';
import type { Resolvers } from './generated/graph.js';

const text = z.string().max(4096).nullish();

/** The body of `POST /signin`. Applications may add fields of their own, which are dropped. */
export const signInBody = z.object({
  type: text,
  username: text,
  password: text,
  country: text,
  currency: text,
  locale: text,
  authHint: z
    .object({
      token: z.string().max(16_384).nullish(),
      oldCartId: text,
      mergeWithExistingCustomerCart: z.union([z.boolean(), z.stringbool()]).nullish(),
    })
    .nullish(),
});

export type SignInBody = z.infer<typeof signInBody>;

export interface SignInRequest {
  /** Without a `username`, the shopper is a guest. */
  readonly body: SignInBody;
  /** Who the shopper was until now, when they sent a working token of this connector. */
  readonly previous: AccessData | undefined;
  readonly scope: Scope;
}

/** Root resolvers. They return whole objects, in which a getter can make a costly field lazy. */
export type Operations = Pick<Resolvers<Caller>, 'Query' | 'Mutation'>;

/** A commerce backend, picked by the `connector` header. Whatever it lacks answers `NOT_SUPPORTED`. */
export interface Connector extends Operations {
  /** Undefined refuses the credentials. */
  signIn(request: SignInRequest): Promise<Grant | undefined>;
  /** Renews the backend's credential, or with undefined ends the sign-in. Without this, a refresh keeps the one it has. */
  refresh?(access: AccessData): Promise<Grant | undefined>;
  readonly payments?: ConnectorPayments;
}

export type ConnectorPayments = Pick<PaymentBackend, 'create' | 'list'> & Partial<PaymentBackend>;

/** What a module that exports a function is given, once in each process, to make its connector from. */
export interface ConnectorContext {
  /** Its key under `connectors`, and its `options` there. */
  readonly name: string;
  readonly options: Readonly<Record<string, unknown>>;
  readonly resources: ResourceBroker;
  readonly database: ExtensionDatabase;
}

export interface Connectors {
  has(name: string): boolean;
  get(name: string): Connector;
}
