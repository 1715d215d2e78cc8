import { joinValidators, type Validator } from '../../shared/database/data-version.js';
import type { GraphAnswer } from '../graph/federated-graph.js';

/** The terms on which a public answer may be given to other callers in its scope. */
export interface Sharing {
  /** One for each service that had a part in the answer, by the service's name. */
  readonly validators: ReadonlyMap<string, Validator>;
  /** When the shortest `max-age` of an outside subgraph ends, in epoch milliseconds. Infinity without one. */
  readonly expiresAt: number;
}

/** An answer is public if it has no errors, and every subgraph call behind it was declared public. */
export function sharingOf({ status, failed, calls }: GraphAnswer): Sharing | undefined {
  if (status !== 200 || failed) return undefined;

  const validators = new Map<string, Validator>();
  let lifetimeMs = Infinity;
  for (const { subgraph, result } of calls) {
    const { validator, maxAgeMs } = result.subgraphMeta ?? {};
    if (result.errors) return undefined;
    const earlier = validators.get(subgraph);
    const joined = validator && earlier ? joinValidators(earlier, validator) : validator;
    if (joined) validators.set(subgraph, joined);
    else if (maxAgeMs !== undefined) lifetimeMs = Math.min(lifetimeMs, maxAgeMs);
    else return undefined;
  }
  return { validators, expiresAt: Date.now() + lifetimeMs };
}
