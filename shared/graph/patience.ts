import { StoregraphError } from '../errors.js';

export interface Patience {
  /** How the server is named to callers. */
  readonly peer: string;
  /** For a call and its retry together. */
  readonly timeoutMs: number;
  /** This many failed calls in a row earn the server a rest. */
  readonly failuresBeforeRest: number;
  readonly restMs: number;
}

export interface CallOptions {
  /** Only a query may be sent twice: a mutation whose answer was lost may still have run. */
  readonly repeatable: boolean;
  readonly signal?: AbortSignal;
}

export type PatientCall = <T>(options: CallOptions, attempt: (timeoutMs: number) => Promise<T>) => Promise<T>;

/** Calls one server with a time limit, one retry and a circuit breaker. */
export function patiently({ peer, timeoutMs, failuresBeforeRest, restMs }: Patience): PatientCall {
  let failures = 0;
  let restsUntil = 0;

  return async ({ repeatable, signal }, attempt) => {
    const start = Date.now();
    const isTrial = failures >= failuresBeforeRest;
    if (isTrial) {
      if (start < restsUntil) {
        throw new StoregraphError('UPSTREAM_FAILED', `${peer} keeps failing, and is being given a rest.`);
      }
      // This call tests the water, and the others wait for its outcome.
      restsUntil = start + restMs;
    }

    try {
      const result = await attempt(timeoutMs).catch((error: unknown) => {
        const left = start + timeoutMs - Date.now();
        const timedOut = error instanceof StoregraphError && error.code === 'UPSTREAM_TIMEOUT';
        if (!repeatable || timedOut || left <= 0 || signal?.aborted) throw error;
        return attempt(left);
      });
      failures = 0;
      return result;
    } catch (error) {
      if (signal?.aborted) {
        // A client that left says nothing about the server, so the trial passes to the next call.
        if (isTrial) restsUntil = 0;
      } else if (++failures >= failuresBeforeRest) restsUntil = Date.now() + restMs;
      throw error;
    }
  };
}
