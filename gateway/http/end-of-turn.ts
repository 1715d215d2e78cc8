import { setImmediate } from 'node:timers/promises';

let ending: Promise<void> | undefined;

/**
 * Resolves, for all its callers together, once the event loop has read every socket that is ready. A busy server then
 * reads a batch of requests and writes a batch of answers, so each stage's code stays in the CPU's caches. An idle one
 * does not wait.
 */
export function endOfTurn(): Promise<void> {
  ending ??= setImmediate().then(() => {
    ending = undefined;
  });
  return ending;
}
