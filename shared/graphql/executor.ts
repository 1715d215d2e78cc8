import type { FormattedExecutionResult } from 'graphql';
import { z } from 'zod';
import type { Sender } from '../auth/caller.js';
import type { Validator } from '../database/data-version.js';
import type { StoregraphError } from '../errors.js';
import type { Budget } from './budget.js';

export interface GraphRequest {
  readonly query: string;
  readonly variables?: Readonly<Record<string, unknown>> | null;
  readonly operationName?: string | null;
  /** Shared by all the calls of one client operation. A service in another process keeps its own. */
  readonly budget?: Budget;
}

/** What a subgraph tells the gateway about its answer. None of it reaches the client. */
export interface SubgraphMeta {
  /** The answer is public, and can be reused for as long as the service says that this holds. */
  readonly validator?: Validator;
  /** See `Caller.observe`. */
  readonly observations?: readonly unknown[];
  /** The answer is public, and may be reused for this long. */
  readonly maxAgeMs?: number;
  /** What the service had to leave out of its schema. */
  readonly problems?: readonly string[];
}

export interface GraphResult extends FormattedExecutionResult {
  readonly subgraphMeta?: SubgraphMeta;
  /** The `set-cookie` headers of an answer that came over HTTP. */
  readonly cookies?: readonly string[];
}

/** Runs an operation on one subgraph, in this process or another. */
export type Executor<S extends Sender> = (request: GraphRequest, sender: S) => Promise<GraphResult>;

/** The result of a call that failed as a whole. */
export function refused({ message, extensions }: StoregraphError): GraphResult {
  return { errors: [{ message, extensions }] };
}

const serviceAnswer = z.object({ _service: z.object({ sdl: z.string() }) });

/** The schema in an answer to `{ _service { sdl } }`. Undefined for any other answer. */
export function sdlIn({ data }: GraphResult): string | undefined {
  return serviceAnswer.safeParse(data).data?._service.sdl;
}
