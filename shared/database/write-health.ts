import { DatabaseUnavailable, type Transact } from './engine.js';

/** Writes are short, so when none ends for this long, someone holds the lock or the server does not answer. */
const STALL_MS = 5000;

/**
 * A transaction that changes nothing commits even on a full disk, so one success does not clear a failure.
 * This is longer than the pause between two renewals of a process's entry among the replicas.
 */
const FAILURE_HOLD_MS = 5000;

/**
 * Tells whether the store takes writes from how the latest ones went, so a probe costs no query. An idle server
 * still writes every few seconds, to stay listed as a replica, and so notices both an outage and its end.
 */
export class WriteHealth {
  #pending = 0;
  #progressAt = 0;
  #failedAt = Number.NEGATIVE_INFINITY;
  #failing = false;

  get writable(): boolean {
    const now = performance.now();
    const stalled = this.#pending > 0 && now - this.#progressAt > STALL_MS;
    return !stalled && !this.#failing && now - this.#failedAt > FAILURE_HOLD_MS;
  }

  observe(transact: Transact): Transact {
    return async (work) => {
      if (this.#pending++ === 0) this.#progressAt = performance.now();
      try {
        const result = await transact(work);
        this.#failing = false;
        return result;
      } catch (error) {
        if (error instanceof DatabaseUnavailable) [this.#failing, this.#failedAt] = [true, performance.now()];
        throw error;
      } finally {
        this.#pending--;
        this.#progressAt = performance.now();
      }
    };
  }
}
