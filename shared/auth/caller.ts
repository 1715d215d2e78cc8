import type { IncomingHttpHeaders } from 'node:http';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { defaultScope } from '../channels/channels.js';
import { connectorNamed, LOCAL_CONNECTOR } from '../channels/connector-names.js';
import type { CustomerGroups } from '../channels/customer-groups.js';
import { scopeForGroup } from '../channels/restricted-views.js';
import type { Scope } from '../channels/scope.js';
import type { Configuration } from '../config/configuration.js';
import { defineSection } from '../config/section.js';
import { quote, StoregraphError } from '../errors.js';
import { DisconnectSignal } from '../http/disconnect-signal.js';
import type { AccessData } from './access-data.js';
import type { AdminKeys } from './admin-keys.js';
import { bearerOf } from './bearer.js';
import type { Keystore } from './keystore.js';
import type { Admin } from './roles.js';
import { SCOPE_HEADER, verifyScope } from './signed-scope.js';
import type { Tokens } from './tokens.js';

export const requireTokenSetting = defineSection('requireToken', z.boolean().default(false));

/** Set by the gateway: where to send a shopper back to, in a channel that has no host. */
export const RETURN_URL_HEADER = 'storegraph-return-url';

/** The only headers of a client's request that reach a subgraph. */
const FORWARDED_HEADERS = [
  'connector',
  'authorization',
  'idempotency-key',
  'traceparent',
  'tracestate',
  'x-request-id',
  RETURN_URL_HEADER,
];

/** On whose behalf a subgraph is called. */
export interface Sender {
  /** The headers to pass on, and no others. */
  readonly headers: Readonly<Record<string, string>>;
  readonly scope: Scope;
  /** Aborted when the client leaves before its answer is sent. */
  readonly signal?: AbortSignal;
}

/** The context of every admin resolver. */
export interface AdminCaller extends Sender {
  readonly admin: Admin;
}

/** Whoever sent a request to the public graph. */
export interface Caller extends Sender {
  /** The name of the connector that serves the request, with aliases and the default resolved. */
  readonly connector: string;
  /** The token's content, when one was sent. It may come from any connector, so it suits public reads alone. */
  readonly access: AccessData | undefined;
  /** Not among the forwarded headers: only a subgraph that has asked for cookies gets it. */
  readonly cookie?: string;
  /** For personal data and writes: a token of this connector, whose sign-in the database confirms. */
  requireAccess(): Promise<AccessData>;
  /** For catalog and article reads, which need a token only when the shop says so. */
  requireBrowsing(): void;
  /**
   * Notes a small JSON value about the answer, such as what was searched for. The service's `observed` is told
   * how often the answer is served, from the response cache too.
   */
  observe?(observation: unknown): void;
  /** What resolvers have noted about the answer so far. A caller that a plug-in makes itself needs neither. */
  readonly notes?: { readonly observations: unknown[]; readonly cacheTags: string[] };
}

/** Turns a request's headers into a caller. Every process does this for itself, and checks the token again. */
export interface Callers {
  /** The scope that the gateway signed into the request; without one, the default channel. */
  scopeOf(headers: IncomingHttpHeaders): Scope;
  connectorOf(headers: IncomingHttpHeaders, scope: Scope): string;
  /** A token that is sent is always checked. The caller's scope is the given one, as their customer group sees it. */
  identify(headers: IncomingHttpHeaders, scope: Scope, reply?: FastifyReply): Promise<Caller>;
  /**
   * The same, but the customer group comes from the gateway's signed scope. The gateway caches the answer
   * under that scope, and may learn of a change of group a moment before or after this process does.
   */
  identifyInSubgraph(headers: IncomingHttpHeaders, reply: FastifyReply): Promise<Caller>;
  /** For a REST route that reads the catalog or articles: the caller's scope, if they may browse. */
  browsingScope(headers: IncomingHttpHeaders): Promise<Scope>;
  identifyAdmin(headers: IncomingHttpHeaders, scope: Scope): Promise<AdminCaller>;
}

interface Dependencies {
  readonly config: Configuration;
  readonly customerGroups: CustomerGroups;
  readonly keystore: Keystore;
  readonly tokens: Tokens;
  readonly adminKeys: AdminKeys;
  readonly connectorNames: readonly string[];
}

function forwarded(headers: IncomingHttpHeaders): Record<string, string> {
  const chosen: Record<string, string> = {};
  for (const name of FORWARDED_HEADERS) {
    const value = headers[name];
    if (typeof value === 'string') chosen[name] = value;
  }
  return chosen;
}

const tokenNeeded = () =>
  new StoregraphError(
    'UNAUTHENTICATED',
    'This needs a token. Get one from /signin, and send it as a bearer token.',
  );

export function createCallers({
  config,
  customerGroups,
  keystore,
  tokens,
  adminKeys,
  connectorNames,
}: Dependencies): Callers {
  function connectorOf({ connector = '' }: IncomingHttpHeaders, scope: Scope): string {
    return connectorNamed(String(connector).trim() || scope.connector, connectorNames);
  }

  async function confirm(access: AccessData | undefined, connector: string): Promise<AccessData> {
    if (!access) throw tokenNeeded();
    if (access.connector !== connector) {
      const mismatch = `The token is from the connector ${quote(access.connector)}, not ${quote(connector)}.`;
      throw new StoregraphError('TOKEN_INVALID', mismatch);
    }
    await tokens.confirm(access);
    return access;
  }

  function groupOf(access: AccessData | undefined): string | undefined {
    return access?.connector === LOCAL_CONNECTOR ? customerGroups.of(access.shopperId) : undefined;
  }

  function signedScopeOf({ [SCOPE_HEADER]: signed }: IncomingHttpHeaders): Scope | undefined {
    return typeof signed === 'string' ? verifyScope(signed, keystore) : undefined;
  }

  async function callerOf(
    headers: IncomingHttpHeaders,
    scope: Scope,
    groupFor: typeof groupOf,
    reply?: FastifyReply,
  ): Promise<Caller> {
    const connector = connectorOf(headers, scope);
    const token = bearerOf(headers.authorization);
    const access = token === undefined ? undefined : await tokens.verify(token);
    const notes: Caller['notes'] = { observations: [], cacheTags: [] };
    return Object.assign(new DisconnectSignal(reply), {
      notes,
      observe: (observation: unknown) => void notes.observations.push(observation),
      headers: forwarded(headers),
      scope: scopeForGroup(config, scope, groupFor(access)),
      connector,
      access,
      cookie: headers.cookie,
      requireAccess: () => confirm(access, connector),
      requireBrowsing() {
        if (!access && config.get(requireTokenSetting)) throw tokenNeeded();
      },
    });
  }

  return {
    connectorOf,
    scopeOf(headers) {
      const scope = signedScopeOf(headers) ?? defaultScope(config);
      return scopeForGroup(config, scope, scope.customerGroup);
    },
    identify: (headers, scope, reply) => callerOf(headers, scope, groupOf, reply),
    identifyInSubgraph(headers, reply) {
      const signed = signedScopeOf(headers);
      return callerOf(
        headers,
        signed ?? defaultScope(config),
        signed ? () => signed.customerGroup : groupOf,
        reply,
      );
    },
    async browsingScope(headers) {
      // Not `scopeOf`, which drops a channel's restricted view before the caller's group is known.
      const caller = await callerOf(headers, signedScopeOf(headers) ?? defaultScope(config), groupOf);
      caller.requireBrowsing();
      return caller.scope;
    },
    async identifyAdmin(headers, scope) {
      return {
        headers: forwarded(headers),
        scope,
        admin: await adminKeys.authenticate(headers.authorization),
      };
    },
  };
}
