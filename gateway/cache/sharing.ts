import type { GraphAnswer } from '../graph/federated-graph.js';

/** The terms on which a public answer may be given to other callers in its scope. */
export interface Sharing {
  /** The data version of each service that had a part in the answer, by the service's name. */
  readonly versions: ReadonlyMap<string, string>;
  /** When the shortest `max-age` of an outside subgraph ends, in epoch milliseconds. Infinity without one. */
  readonly expiresAt: number;
}

/** An answer is public if it has no errors, and every subgraph call behind it was declared public. */
export function sharingOf({ status, failed, calls }: GraphAnswer): Sharing | undefined {
  if (status !== 200 || failed) return undefined;

  const versions = new Map<string, string>();
  let lifetimeMs = Infinity;
  for (const { subgraph, result } of calls) {
    const { version, maxAgeMs } = result.subgraphMeta ?? {};
    if (result.errors) return undefined;
    if (version !== undefined && version === (versions.get(subgraph) ?? version))
      versions.set(subgraph, version);
    else if (maxAgeMs !== undefined) lifetimeMs = Math.min(lifetimeMs, maxAgeMs);
    else return undefined;
  }
  return { versions, expiresAt: Date.now() + lifetimeMs };
}
