import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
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
  TooCostly: `Reading it takes over ${LIMITS.documentSeconds} seconds, or too much memory.`,
};

const IDLE_MS = 2000;

// Parsing runs on a thread of its own, where a file that is slow or huge can neither hold up requests nor
// take the server down. The thread is kept while files keep coming, since starting it takes the longest.
const exclusively = createMutex();
let worker: Worker | undefined;
let idleTimer: NodeJS.Timeout | undefined;

function startWorker(): Worker {
  const started = new Worker(new URL('./pdf-worker.mjs', import.meta.url), {
    execArgv: [],
    workerData: { maxLength: LIMITS.documentTextLength },
    resourceLimits: { maxOldGenerationSizeMb: 512 },
  });
  return started.on('error', () => worker === started && stopWorker());
}

function stopWorker(): void {
  void worker?.terminate();
  worker = undefined;
}

async function askWorker(bytes: Uint8Array): Promise<z.infer<typeof workerReply>> {
  clearTimeout(idleTimer);
  worker ??= startWorker();
  try {
    worker.ref();
    worker.postMessage(bytes);
    const [message] = await once(worker, 'message', {
      signal: AbortSignal.timeout(LIMITS.documentSeconds * 1000),
    });
    worker.unref();
    idleTimer = setTimeout(stopWorker, IDLE_MS).unref();
    return workerReply.parse(message);
  } catch {
    stopWorker();
    return { failure: 'TooCostly' };
  }
}

/** Throws an error whose message gives the cause. */
export async function readPdf(bytes: Uint8Array): Promise<PdfText> {
  const reply = await exclusively(() => askWorker(bytes));
  if ('failure' in reply) throw new Error(CAUSES[reply.failure] ?? 'It is not a PDF file, or is damaged.');
  return reply;
}
