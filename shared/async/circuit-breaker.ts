import { StoregraphError } from '../errors.js';

export interface CircuitBreakerSettings {
  /** This many failed calls in a row open it. */
  readonly failures: number;
  /** In milliseconds. */
  readonly openFor: number;
}

/** Closed, calls go through. Open, they fail at once. Half-open, one trial call decides which comes next. */
export class CircuitBreaker {
  readonly #server: string;
  readonly #settings: CircuitBreakerSettings;
  #failures = 0;
  #openUntil = 0;

  /** `server` is how messages name what is called. */
  constructor(server: string, settings: CircuitBreakerSettings) {
    this.#server = server;
    this.#settings = settings;
  }

  async call<T>(attempt: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const { failures, openFor } = this.#settings;
    const isTrial = this.#failures >= failures;
    if (isTrial) {
      if (Date.now() < this.#openUntil) {
        const message = `${this.#server} keeps failing, so its circuit breaker is open.`;
        throw new StoregraphError('UPSTREAM_FAILED', message);
      }
      // Half-open: this call is the trial, and the others fail at once.
      this.#openUntil = Date.now() + openFor;
    }

    try {
      const result = await attempt();
      this.#failures = 0;
      return result;
    } catch (error) {
      if (signal?.aborted) {
        // A client that left says nothing about the server, so the trial passes to the next call.
        if (isTrial) this.#openUntil = 0;
      } else if (++this.#failures >= failures) this.#openUntil = Date.now() + openFor;
      throw error;
    }
  }
}
