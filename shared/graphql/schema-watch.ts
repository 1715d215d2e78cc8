import { setTimeout as sleep } from 'node:timers/promises';
import type { Stop } from '../async/periodic-task.js';
import { messageOf, quote } from '../errors.js';
import type { Log } from '../log.js';

export interface SchemaSource<Schema> {
  readonly name: string;
  fetch(signal: AbortSignal): Promise<Schema>;
  /** The pause before the next poll. */
  pauseMs(reached: boolean): number;
}

export interface SchemaWatch<Schema> {
  readonly name: string;
  /** The last one that the service gave. It stays when the service fails later. */
  readonly schema: Schema | undefined;
  /** Why the last poll failed, if it did. */
  readonly failure: string | undefined;
  readonly firstPoll: Promise<void>;
  readonly stop: Stop;
}

/** A service that hangs must not hold up the start for its whole time limit. It joins when it answers. */
const FIRST_POLL_MS = 3000;

/** Polls one service for its schema, independently of the others, and calls `onPoll` after each answer. */
export function watchSchema<Schema>(
  source: SchemaSource<Schema>,
  log: Log,
  onPoll?: () => void,
): SchemaWatch<Schema> {
  const stopping = new AbortController();
  const { signal } = stopping;
  const paused = (ms: number) => sleep(ms, true, { signal, ref: false }).catch(() => false);
  let schema: Schema | undefined;
  let failure: string | undefined = `${quote(source.name)} has not answered yet.`;

  async function poll(): Promise<void> {
    try {
      schema = await source.fetch(signal);
      failure = undefined;
      onPoll?.();
    } catch (error) {
      const cause = messageOf(error);
      if (cause !== failure && !signal.aborted) log.warn({ service: source.name }, cause);
      failure = cause;
    }
  }

  const first = poll();
  const running = first.then(async () => {
    while (await paused(source.pauseMs(schema !== undefined))) await poll();
  });

  return {
    name: source.name,
    get schema() {
      return schema;
    },
    get failure() {
      return failure;
    },
    firstPoll: Promise.race([first, paused(FIRST_POLL_MS)]).then(() => undefined),
    stop() {
      stopping.abort();
      return running;
    },
  };
}
