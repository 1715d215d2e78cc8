import type { FastifyReply, FastifyRequest } from 'fastify';
import type { AdminCaller, Caller } from '../../shared/auth/caller.js';
import type { Configuration } from '../../shared/config/configuration.js';
import type { Validator } from '../../shared/database/data-version.js';
import type { Executor } from '../../shared/graphql/executor.js';
import { pollingSettings } from '../../shared/graphql/remote-settings.js';
import type { Tally } from '../../shared/service.js';

/** A service as the gateway sees it, whether it runs in this process or in another. */
export interface Upstream {
  readonly name: string;
  readonly inProcess: boolean;
  /** Whether it is, or stands in for, one of Storegraph's own services. */
  readonly builtIn: boolean;
  readonly graph: Executor<Caller>;
  /** Its part of the admin API, when it has one. */
  admin(): Promise<Executor<AdminCaller> | undefined>;
  /** Whether an answer that it gave with this validator is still the one that it would give. */
  holds(validator: Validator): Promise<boolean> | boolean;
  observed(tallies: readonly Tally[]): Promise<void>;
  /** Whether a REST request is this service's to answer. */
  claims(url: URL): Promise<boolean>;
  /** Streams a REST request to the service, and its answer back. */
  forward(request: FastifyRequest, reply: FastifyReply): Promise<void> | void;
}

/** Asking in process costs nothing, and a gateway is not ready until it has reached its built-ins. */
const FAST_POLL_MS = 500;

/** The pause between two polls of a service's schema. */
export function pollingPause(
  { inProcess, builtIn }: { inProcess: boolean; builtIn: boolean },
  config: Configuration,
): (reached: boolean) => number {
  return (reached) => {
    const { every, untilReached } = config.get(pollingSettings);
    const pause = reached ? every : untilReached;
    return inProcess || (builtIn && !reached) ? Math.min(pause, FAST_POLL_MS) : pause;
  };
}
