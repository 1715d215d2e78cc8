import type { FastifyRequest } from 'fastify';
import type { AccessData } from '../../../shared/auth/access-data.js';
import { bearerOf } from '../../../shared/auth/bearer.js';
import { refreshRefused } from '../../../shared/auth/tokens.js';
import { quote } from '../../../shared/errors.js';
import { parseInput } from '../../../shared/http/input.js';
import type { Platform } from '../../../shared/platform.js';
import type { Routes } from '../../../shared/service.js';
import type { Connectors } from '../connector.js';
import { type SignInBody, signInBody } from '../connector.js';
import { wrongCredentials } from './sign-in.js';

export function signInRoutes(connectors: Connectors, { callers, tokens }: Platform): Routes {
  /** An invalid or revoked token must not block a new sign-in, so it is ignored. */
  async function stillSignedIn(
    token: string | undefined,
    connector: string,
  ): Promise<AccessData | undefined> {
    if (token === undefined) return undefined;
    const access = await tokens.open(token).catch(() => undefined);
    if (access?.connector !== connector) return undefined;
    return tokens.confirm(access).then(
      () => access,
      () => undefined,
    );
  }

  async function signIn({ headers }: FastifyRequest, body: SignInBody): Promise<string> {
    const scope = callers.scopeOf(headers);
    const name = callers.connectorOf(headers, scope);
    const previous = await stillSignedIn(bearerOf(headers.authorization), name);
    const grant = await connectors.get(name).signIn({ body, previous, scope });
    if (!grant) throw wrongCredentials();
    return tokens.issue(name, grant);
  }

  async function refresh({ headers }: FastifyRequest): Promise<string> {
    const token = bearerOf(headers.authorization);
    if (token === undefined) throw refreshRefused('none was sent');
    const access = await tokens.open(token);
    if (!connectors.has(access.connector))
      throw refreshRefused(`the connector ${quote(access.connector)} is gone`);
    const connector = connectors.get(access.connector);
    return tokens.refresh(access, async () => {
      const grant = connector.refresh ? await connector.refresh(access) : access;
      if (!grant) throw refreshRefused('the backend has ended its sign-in');
      return grant;
    });
  }

  return (app) => {
    app.post('/signin', async (request, reply) => {
      const body = parseInput(signInBody, request.body ?? {}, 'The sign-in');
      const authorization = body.type === 'refresh' ? await refresh(request) : await signIn(request, body);
      return reply.header('cache-control', 'private, no-store').send({ authorization });
    });

    // An expired token can still be refreshed, so it can still be signed out.
    app.post('/signout', async ({ headers }) => {
      const token = bearerOf(headers.authorization);
      if (token !== undefined) await tokens.revoke(await tokens.open(token));
      return { signedOut: token !== undefined };
    });
  };
}
