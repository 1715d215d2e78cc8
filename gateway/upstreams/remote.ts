import type { Caller, Sender } from '../../shared/auth/caller.js';
import { quote, StoregraphError } from '../../shared/errors.js';
import type { Executor } from '../../shared/graphql/executor.js';
import { httpExecutor } from '../../shared/graphql/http-executor.js';
import { graphServer } from '../../shared/graphql/remote-settings.js';
import { send } from '../../shared/http/outbound.js';
import type { Platform } from '../../shared/platform.js';
import { SERVICE_HEADER, VALIDATOR_HEADER } from '../../shared/service.js';
import { withDistinctEntities } from './distinct-entities.js';
import { forwardTo } from './forward.js';
import { withRenamedTypes } from './rename-types.js';
import type { RemoteSubgraph } from './settings.js';
import type { Upstream } from './upstream.js';

const SIGN_IN_PATHS = ['/signin', '/signout'];

/** A cached answer is not worth a longer wait than this. */
const VALIDATION_TIMEOUT_MS = 1000;

function withCookies(execute: Executor<Sender>): Executor<Caller> {
  return async (request, { headers, cookie, scope, signal }) => {
    const result = await execute(request, {
      headers: cookie ? { ...headers, cookie } : headers,
      scope,
      signal,
    });
    // The answer may depend on the cookies, whatever it says about caching.
    return { ...result, subgraphMeta: { problems: result.subgraphMeta?.problems } };
  };
}

function withoutCookies(execute: Executor<Sender>): Executor<Caller> {
  return async (request, caller) => ({ ...(await execute(request, caller)), cookies: undefined });
}

/** A service in another process. `claims` is given when it stands in for a built-in. */
export function remoteUpstream(
  name: string,
  settings: RemoteSubgraph,
  { keystore, adminKeys }: Platform,
  claims?: (url: URL) => boolean,
): Upstream {
  const server = graphServer(`The subgraph ${quote(name)}`, settings);
  const beside = (path: string): string => new URL(`.${path}`, server.url).href;
  // Calls for the admin API carry an admin key of their own, and REST routes the client's key or token.
  const { authorization: _, ...fixedHeaders } = server.headers;
  const askHealth = (timeoutMs: number, headers = {}) =>
    send({
      peer: server.peer,
      url: beside('/healthz'),
      headers: { ...server.headers, ...headers },
      timeoutMs,
    });
  const graph = withDistinctEntities(withRenamedTypes(httpExecutor(server, keystore), settings.renameTypes));
  const admin = httpExecutor({ ...server, headers: fixedHeaders, url: beside('/admin/graphql') }, keystore);

  // Someone else's service may replace a built-in, and must never be sent an admin key.
  // Only a yes is remembered, since a load balancer answers for a service that is not up yet.
  let ours = false;
  async function isOurs(): Promise<boolean> {
    if (!claims) return false;
    if (ours) return true;
    const { status, headers } = await askHealth(server.timeoutMs);
    if (status >= 500)
      throw new StoregraphError('UPSTREAM_FAILED', `${server.peer} is down (status ${status}).`);
    ours = headers[SERVICE_HEADER]?.[0] === name;
    return ours;
  }

  return {
    name,
    inProcess: false,
    builtIn: claims !== undefined,
    graph: settings.cookies ? withCookies(graph) : withoutCookies(graph),
    admin: async () => ((await isOurs()) ? admin : undefined),
    holds: (validator) =>
      askHealth(VALIDATION_TIMEOUT_MS, { [VALIDATOR_HEADER]: JSON.stringify(validator) }).then(
        ({ headers }) => headers[VALIDATOR_HEADER]?.[0] === 'holds',
        () => false,
      ),
    async observed(tallies) {
      if (!(await isOurs())) return;
      const { peer, timeoutMs } = server;
      const headers = {
        ...fixedHeaders,
        authorization: `Bearer ${adminKeys.root}`,
        'content-type': 'application/json',
      };
      const body = JSON.stringify(tallies);
      await send({ peer, url: beside('/admin/observations'), method: 'POST', headers, body, timeoutMs });
    },
    claims: async (asked) => Boolean(claims?.(asked)) && (SIGN_IN_PATHS.includes(asked.pathname) || isOurs()),
    forward: (request, reply) =>
      forwardTo(
        { peer: server.peer, url: new URL(beside(request.url)), headers: fixedHeaders },
        request,
        reply,
      ),
  };
}
