import { type DestinationStream, destination, type Logger, pino } from 'pino';
import { quote, StoregraphError } from './errors.js';

export type Log = Logger;

const LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

/** When nothing reads the log, lines are dropped past this backlog, and the server carries on. */
const MAX_BACKLOG_BYTES = 16 * 2 ** 20;

const BATCH_MS = 20;

let standardError: DestinationStream | undefined;

/**
 * Throttles writes, since each is a trip to a worker thread and a busy server logs a line for every request.
 * A line after a pause is written at once, and those that follow it go together.
 */
function batched(stream: DestinationStream): DestinationStream {
  let lines = '';
  let isThrottled = false;
  function flush(): void {
    isThrottled = lines !== '';
    if (!isThrottled) return;
    stream.write(lines);
    lines = '';
    setTimeout(flush, BATCH_MS);
  }
  process.prependListener('exit', flush);
  return {
    write(line) {
      lines += line;
      if (!isThrottled) flush();
    },
  };
}

/** JSON lines on standard error, so that standard output carries a command's result alone. */
export function createLog(level: string): Log {
  if (!LEVELS.includes(level)) {
    throw new StoregraphError(
      'CONFIGURATION_INVALID',
      `LOG_LEVEL is ${quote(level)}, not one of ${LEVELS.join(', ')}.`,
    );
  }
  standardError ??= batched(destination({ dest: 2, sync: false, maxLength: MAX_BACKLOG_BYTES }));
  return pino({ level, base: undefined }, standardError);
}
