import { type ChildProcess, fork } from 'node:child_process';
import { z } from 'zod';
import { createMutex } from '../../async/mutex.js';
import { inMebibytes, LIMITS } from '../limits.js';

export interface PdfText {
  /** From the file's properties. Empty when it has none. */
  readonly title: string;
  /** Empty for a scan. A blank line separates pages. */
  readonly text: string;
}

const workerReply = z.union([
  z.object({ title: z.string(), text: z.string() }),
  z.object({ failure: z.string() }),
]);

const CAUSES: Readonly<Record<string, string>> = {
  PasswordException: 'It needs a password.',
  TooMuchText: `Its text is over ${inMebibytes(LIMITS.documentTextLength)}.`,
  TooCostly: `Reading it takes over ${LIMITS.documentSeconds} seconds, or over ${inMebibytes(LIMITS.documentMemoryBytes)} of memory.`,
};

const IDLE_MS = 2000;

/** The process is stopped this far below its limit, as it may grow on between two looks at its size. */
const MEMORY_MARGIN = 0.8;

// Parsing runs in a process of its own, where a file that is slow or huge can neither hold up requests nor
// take the server's memory. The process is kept while files keep coming, since starting it takes the longest.
const exclusively = createMutex();
let worker: ChildProcess | undefined;
let idleTimer: NodeJS.Timeout | undefined;

function startWorker(): ChildProcess {
  const limits = [LIMITS.documentTextLength, LIMITS.documentMemoryBytes * MEMORY_MARGIN].map(String);
  const started = fork(new URL('./pdf-worker.mjs', import.meta.url), limits, {
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  // Only the timer of a file that is being read keeps this process alive.
  started.unref();
  started.channel?.unref();
  const forget = () => worker === started && stopWorker();
  return started.on('error', forget).on('exit', forget);
}

function stopWorker(): void {
  worker?.kill('SIGKILL');
  worker = undefined;
}

async function askWorker(bytes: Uint8Array): Promise<z.infer<typeof workerReply>> {
  clearTimeout(idleTimer);
  worker ??= startWorker();
  const asked = worker;
  const reply = await new Promise((resolve) => {
    const timer = setTimeout(fail, LIMITS.documentSeconds * 1000);
    function finish(message: unknown): void {
      clearTimeout(timer);
      asked.off('message', finish).off('exit', fail).off('error', fail);
      resolve(message);
    }
    function fail(): void {
      stopWorker();
      finish({ failure: 'TooCostly' });
    }
    asked.on('message', finish).on('exit', fail).on('error', fail).send(bytes);
  });
  idleTimer = setTimeout(stopWorker, IDLE_MS).unref();
  return workerReply.parse(reply);
}

/** Throws an error whose message gives the cause. */
export async function readPdf(bytes: Uint8Array): Promise<PdfText> {
  const reply = await exclusively(() => askWorker(bytes));
  if ('failure' in reply) throw new Error(CAUSES[reply.failure] ?? 'It is not a PDF file, or is damaged.');
  return reply;
}
