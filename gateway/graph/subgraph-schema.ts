import type { Sender } from '../../shared/auth/caller.js';
import { quote, StoregraphError } from '../../shared/errors.js';
import { type Executor, sdlIn } from '../../shared/graphql/executor.js';

/** One subgraph of a federated graph. */
export interface SubgraphSource<S extends Sender> {
  readonly name: string;
  /** Undefined when the service has no part in this graph. */
  connect(): Promise<Executor<S> | undefined>;
  /** The pause before its schema is asked for again. */
  pauseMs(reached: boolean): number;
}

/** What one poll of a source gave. */
export interface SubgraphSchema<S extends Sender> {
  readonly subgraph?: { readonly sdl: string; readonly execute: Executor<S> };
  readonly problems: readonly string[];
}

export async function fetchSubgraphSchema<S extends Sender>(
  { name, connect }: SubgraphSource<S>,
  sender: S,
): Promise<SubgraphSchema<S>> {
  const execute = await connect();
  if (!execute) return { problems: [] };

  const result = await execute({ query: '{ _service { sdl } }' }, sender);
  const sdl = sdlIn(result);
  if (sdl === undefined) {
    const cause = result.errors?.[0]?.message ?? 'its answer has no _service.sdl.';
    throw new StoregraphError(
      'UPSTREAM_FAILED',
      `The subgraph ${quote(name)} gave no federated schema: ${cause}`,
    );
  }
  return { subgraph: { sdl, execute }, problems: result.subgraphMeta?.problems ?? [] };
}
