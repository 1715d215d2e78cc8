import type { Log } from '../../shared/log.js';
import type { Upstream } from './upstream.js';

/** An observation as JSON, with the service that made it. */
export type Observation = readonly [Upstream, json: string];

const BATCH_MS = 200;
const MAX_BATCH = 2000;

/** Counts how often each observation is served, from the cache or not, and tells its service in batches. */
export class ObservationCounter {
  readonly #log: Log;
  readonly #counts = new Map<Upstream, Map<string, number>>();
  #timer: NodeJS.Timeout | undefined;

  constructor(log: Log) {
    this.#log = log;
  }

  count(observations: readonly Observation[]): void {
    for (const [upstream, json] of observations) {
      const counts = this.#counts.get(upstream) ?? new Map<string, number>();
      this.#counts.set(upstream, counts.set(json, (counts.get(json) ?? 0) + 1));
      if (counts.size >= MAX_BATCH) void this.flush();
      else this.#timer ??= setTimeout(() => void this.flush(), BATCH_MS).unref();
    }
  }

  /** A batch that cannot be delivered is dropped. */
  async flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const batches = [...this.#counts];
    this.#counts.clear();
    for (const [upstream, counts] of batches) {
      const tallies = [...counts].map(([json, count]) => ({ observation: JSON.parse(json), count }));
      await upstream
        .observed(tallies)
        .catch((err) => this.#log.warn({ err, service: upstream.name }, 'Could not report what was served'));
    }
  }
}
