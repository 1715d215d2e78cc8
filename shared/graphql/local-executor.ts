import { GraphQLError, type GraphQLFormattedError, type GraphQLSchema, parse, validate } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Sender } from '../auth/caller.js';
import { internalError, StoregraphError } from '../errors.js';
import type { Log } from '../log.js';
import { type Executor, type GraphRequest, refused } from './executor.js';
import { meterResolvers, useBudget } from './metering.js';
import type { Run, Runner } from './runners.js';

/** A parsed document takes about a hundred bytes for each character of its text. */
const CACHE_BOUNDS = { max: 500, maxSize: 500_000 };

function prepare(
  schema: GraphQLSchema,
  runner: Runner,
  { query, operationName }: GraphRequest,
): Run | GraphQLError[] {
  try {
    const document = parse(query);
    const errors = validate(schema, document);
    return errors.length > 0 ? [...errors] : runner(schema, document, operationName ?? undefined);
  } catch (error) {
    if (error instanceof GraphQLError) return [error];
    throw error;
  }
}

/** An extension may bring its own copy of graphql, so its errors are known by name. */
const isMeantForCallers = (cause: Error): boolean =>
  cause instanceof StoregraphError || cause.name === 'GraphQLError';

/** What a caller may see of a resolver's error. An unexpected one is logged and masked. */
export function formatError(
  { message, path, extensions, originalError }: GraphQLError,
  log: Log,
): GraphQLFormattedError {
  if (path && originalError && !isMeantForCallers(originalError)) {
    log.error({ err: originalError, path }, 'A resolver failed');
    const masked = internalError();
    return { message: masked.message, path, extensions: masked.extensions };
  }
  const own = originalError && 'extensions' in originalError ? originalError.extensions : extensions;
  return { message, path, extensions: { ...(typeof own === 'object' ? own : {}) } };
}

/** Runs operations on a schema in this process, each validated and prepared once. */
export function localExecutor<S extends Sender>(
  schema: GraphQLSchema,
  runner: Runner,
  contextFor: (sender: S) => object,
  log: Log,
): Executor<S> {
  const cache = new LRUCache<string, Run>({
    ...CACHE_BOUNDS,
    sizeCalculation: (_, key) => key.length,
  });

  meterResolvers(schema);

  return async (request, sender) => {
    const key = request.operationName ? `${request.operationName}\n${request.query}` : `\n${request.query}`;
    let run = cache.get(key);
    if (!run) {
      const outcome = prepare(schema, runner, request);
      if (Array.isArray(outcome)) return { errors: outcome.map((error) => formatError(error, log)) };
      run = outcome;
      cache.set(key, run);
    }
    const context = contextFor(sender);
    if (request.budget) useBudget(context, request.budget);
    const { data, errors } = await run(context, request.variables ?? {});
    if (request.budget?.refusal) return refused(request.budget.refusal);
    return errors?.length ? { data, errors: errors.map((error) => formatError(error, log)) } : { data };
  };
}
