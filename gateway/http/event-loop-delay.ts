import { z } from 'zod';
import { duration } from '../../shared/config/section.js';

/** How often the event loop is asked to show that it still turns. */
export const TICK_MS = 50;

export const eventLoopDelayLimit = z
  .union([z.literal(false), duration.refine((ms) => ms >= 2 * TICK_MS, `Expected at least ${2 * TICK_MS}ms`)])
  .prefault('3s')
  .describe('How far the event loop may fall behind before requests are refused.');

/** No single pause counts for more than this share of the limit. */
const PAUSE_SHARE = 1 / 4;

/**
 * Adds up the time since the event loop last made a turn within the limit.
 *
 * @fastify/under-pressure samples on a timer alone, which cannot fire while the loop works through a long queue
 * of requests, and takes one pause (an import, a garbage collection, a suspended machine) for overload. This
 * also reads the clock between requests, and only a row of slow steps takes it past the limit.
 */
export class EventLoopDelay {
  #delayMs = 0;
  #readAt: number;
  #tickedAt: number;

  constructor(now: number) {
    this.#readAt = now;
    this.#tickedAt = now;
  }

  /** Call from a timer, every `TICK_MS`. */
  tick(now: number, limitMs: number): void {
    this.step(now, limitMs);
    if (now - this.#tickedAt <= limitMs) this.#delayMs = 0;
    this.#tickedAt = now;
  }

  /** Call between two pieces of work. Returns whether the loop is past the limit. */
  step(now: number, limitMs: number): boolean {
    this.#delayMs += Math.min(now - this.#readAt, limitMs * PAUSE_SHARE);
    this.#readAt = now;
    return this.#delayMs > limitMs;
  }
}
