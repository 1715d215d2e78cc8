import { hash } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import type { Caller } from '../../shared/auth/caller.js';
import { scopeKey } from '../../shared/channels/scope.js';
import { JsonText } from '../http/graph-body.js';

/** V8 hashes a longer string by its length alone, so a Map of them would degrade to a list. */
const MAX_KEY_LENGTH = 16_000;

/**
 * Everything in a request that shapes a public answer. The token does not, beyond being there.
 * The content type and the preflight headers decide whether a GET passes Apollo's CSRF check, where that is on.
 */
export function cacheKey({ method, url, body, headers }: FastifyRequest, caller: Caller): string {
  const preflight = `${headers['content-type']}\n${!headers['apollo-require-preflight']}\n${!headers['x-apollo-operation-name']}`;
  const operation = method !== 'POST' ? url : body instanceof JsonText ? body.text : '';
  const audience = `${caller.connector}\n${caller.access ? 'token' : ''}\n${scopeKey(caller.scope)}`;
  const key = `${audience}\n${headers.accept}\n${preflight}\n${method === 'POST'}\n${operation}`;
  return key.length > MAX_KEY_LENGTH ? hash('sha256', key, 'base64') : key;
}
