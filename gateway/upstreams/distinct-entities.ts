import type { GraphQLFormattedError } from 'graphql';
import type { Sender } from '../../shared/auth/caller.js';
import { sizeOf } from '../../shared/graphql/budget.js';
import { type Executor, refused } from '../../shared/graphql/executor.js';

/** Unlike `structuredClone`, this shares the strings. */
function deepCopy(data: unknown): unknown {
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return data.map(deepCopy);
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, deepCopy(value)]));
}

/** Sends each entity of a call once, however often the page repeats it, and hands the answer to every repeat. */
export function withDistinctEntities<S extends Sender>(execute: Executor<S>): Executor<S> {
  return async (request, sender) => {
    const asked = request.variables?.representations;
    if (!Array.isArray(asked)) return execute(request, sender);

    const representations: unknown[] = [];
    const known = new Map<string, number>();
    const slots = asked.map((entity) => {
      const key = JSON.stringify(entity);
      const slot = known.get(key) ?? representations.push(entity) - 1;
      known.set(key, slot);
      return slot;
    });
    if (representations.length === asked.length) return execute(request, sender);

    const result = await execute(
      { ...request, variables: { ...request.variables, representations } },
      sender,
    );
    const found = result.data?._entities;
    if (!Array.isArray(found) || found.length !== representations.length) return result;

    function atEveryRepeat(error: GraphQLFormattedError): GraphQLFormattedError[] {
      const [, failed, ...rest] = error.path ?? [];
      if (typeof failed !== 'number') return [error];
      return slots.flatMap((slot, index) =>
        slot === failed ? { ...error, path: ['_entities', index, ...rest] } : [],
      );
    }
    const sizes = found.map((entity) => sizeOf(entity).values);
    request.budget?.reserve(slots.reduce((sum, slot) => sum + (sizes[slot] ?? 0), 0));
    if (request.budget?.refusal) return refused(request.budget.refusal);
    // Apollo merges later answers into these objects, so each repeat needs its own.
    const _entities = slots.map((slot) => deepCopy(found[slot]));
    return { ...result, data: { _entities }, errors: result.errors?.flatMap(atEveryRepeat) };
  };
}
