import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../log.js';

/** Ends a background job, and resolves once its current run is over. */
export type Stop = () => Promise<void>;

export interface PeriodicTask {
  /** Finishes the log line "Could not …". */
  readonly name: string;
  readonly everyMs: number;
  run(): Promise<unknown>;
}

/** Runs a task after each pause. Runs never overlap, and a row of failures is logged once. */
export function repeat(task: PeriodicTask, log: Log): Stop {
  const stopping = new AbortController();
  const paused = () => sleep(task.everyMs, true, { signal: stopping.signal, ref: false }).catch(() => false);

  async function loop(): Promise<void> {
    let failing = false;
    while (await paused()) {
      try {
        await task.run();
        failing = false;
      } catch (err) {
        if (!failing) log.error({ err }, `Could not ${task.name}`);
        failing = true;
      }
    }
  }

  const running = loop();
  return () => {
    stopping.abort();
    return running;
  };
}
