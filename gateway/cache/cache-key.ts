import type { FastifyRequest } from 'fastify';
import type { Caller } from '../../shared/auth/caller.js';
import { scopeKey } from '../../shared/channels/scope.js';
import { StoregraphError } from '../../shared/errors.js';

function textOfBody(body: unknown): string {
  try {
    return JSON.stringify(body);
  } catch {
    throw new StoregraphError('LIMIT_EXCEEDED', 'The variables are nested too deeply.');
  }
}

/**
 * Everything in a request that shapes a public answer. The token does not, beyond being there.
 * The content type and the preflight headers decide whether a GET passes Apollo's CSRF check, where that is on.
 */
export function cacheKey({ method, url, body, headers }: FastifyRequest, caller: Caller): string {
  const preflight = `${headers['content-type']}\n${!headers['apollo-require-preflight']}\n${!headers['x-apollo-operation-name']}`;
  const operation = method === 'POST' ? textOfBody(body) : url;
  const audience = `${caller.connector}\n${caller.access ? 'token' : ''}\n${scopeKey(caller.scope)}`;
  return `${audience}\n${headers.accept}\n${preflight}\n${operation}`;
}
