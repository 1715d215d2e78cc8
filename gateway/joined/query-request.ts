import type { FastifyRequest } from 'fastify';
import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';
import { isObject } from '../../shared/is-object.js';
import type { Variables } from '../operations/normalize.js';

export interface QueryRequest {
  readonly text: string;
  readonly variables: Variables;
  readonly operationName: string | undefined;
  /** Of the answer. */
  readonly contentType: string;
}

/** As Apollo Server offers them. */
const CONTENT_TYPES = ['application/json; charset=utf-8', 'application/graphql-response+json; charset=utf-8'];

const contentTypes = new LRUCache<string, string>({
  max: 100,
  memoMethod: (accept) => new Negotiator({ headers: { accept } }).mediaType(CONTENT_TYPES) ?? '',
});

/** A GET has its variables and extensions as JSON text. Whatever is wrong with them gives `false`. */
function objectIn(value: unknown, isText: boolean): Variables | false {
  if (value === undefined || value === null) return {};
  try {
    const parsed = isText ? JSON.parse(typeof value === 'string' ? value : '') : value;
    return isObject(parsed) && parsed;
  } catch {
    return false;
  }
}

/**
 * Reads a plain GraphQL-over-HTTP request for the document `text`. It gives undefined for one that is malformed, or
 * that registers a persisted query, so that Apollo Server alone implements those parts of the protocol.
 */
export function readQueryRequest(request: FastifyRequest, text: string): QueryRequest | undefined {
  const isGet = request.method !== 'POST';
  const given = isGet ? request.query : request.body;
  if (!isObject(given)) return undefined;
  const { query, operationName = null } = given;
  const [variables, extensions] = [objectIn(given.variables, isGet), objectIn(given.extensions, isGet)];
  if (!variables || !extensions || (operationName !== null && typeof operationName !== 'string'))
    return undefined;

  const { persistedQuery } = extensions;
  const isPlain =
    query === undefined
      ? isObject(persistedQuery) && persistedQuery.version === 1
      : query === text && !persistedQuery;
  const accept = request.headers.accept || '*/*';
  const contentType = contentTypes.get(accept) ?? contentTypes.memo(accept);
  return isPlain && contentType
    ? { text, variables, operationName: operationName ?? undefined, contentType }
    : undefined;
}
