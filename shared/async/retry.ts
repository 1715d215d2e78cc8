import { setTimeout as sleep } from 'node:timers/promises';

export interface RetryPolicy<Result> {
  /** Zero for a call that is not idempotent: one whose answer was lost may still have run. */
  readonly retries: number;
  /** On the clock of `performance.now()`. No retry starts after it. */
  readonly deadline: number;
  /** The pause before the first retry. It doubles with each, and up to half is taken off as jitter. */
  readonly backoffMs: number;
  readonly signal?: AbortSignal;
  isTransient(error: unknown): boolean;
  /** For a result that is worth asking for again, the least pause before doing so. */
  retryAfterMs?(result: Result): number | undefined;
}

/** Runs `attempt` until it succeeds, fails for good, or the policy allows no more. The last outcome stands. */
export async function withRetries<Result>(
  policy: RetryPolicy<Result>,
  attempt: () => Promise<Result>,
): Promise<Result> {
  const { retries, deadline, backoffMs, signal } = policy;
  for (let retried = 0; ; retried++) {
    let pauseMs = backoffMs * 2 ** retried * (0.5 + Math.random() / 2);
    const mayRetry = () => retried < retries && !signal?.aborted && performance.now() + pauseMs < deadline;
    try {
      const result = await attempt();
      const leastMs = policy.retryAfterMs?.(result);
      if (leastMs === undefined) return result;
      pauseMs = Math.max(pauseMs, leastMs);
      if (!mayRetry()) return result;
    } catch (error) {
      if (!policy.isTransient(error) || !mayRetry()) throw error;
    }
    if (pauseMs > 0) await sleep(pauseMs);
  }
}
