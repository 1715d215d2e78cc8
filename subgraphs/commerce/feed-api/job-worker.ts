import { randomUUID } from 'node:crypto';
import { createMutex } from '../../../shared/async/mutex.js';
import { isExpired, leaseFor } from '../../../shared/database/lease.js';
import type { Queries } from '../../../shared/database/tables.js';
import { applySaleDates } from '../../../shared/feeds/import/apply-sale-dates.js';
import { sweepCatalogs } from '../../../shared/feeds/storage/sweep.js';
import type { Platform } from '../../../shared/platform.js';
import type { JobRow } from './job-tables.js';
import { cleanUpJobs } from './jobs.js';
import { runJob } from './run-job.js';

const POLL_MS = 500;
const SALE_DATES_MS = 1000;
const SWEEP = { everyMs: 5000, records: 5000 };
const CLEAN_UP_MS = 10 * 60_000;

/** Patches build on one another, so only the oldest unfinished job may run, in whichever process. */
async function dueJob(db: Queries): Promise<JobRow | undefined> {
  const unfinished = db
    .selectFrom('feed_jobs')
    .selectAll()
    .where('state', 'in', ['queued', 'running', 'indexing']);
  const job = await unfinished.orderBy('position').limit(1).executeTakeFirst();
  return job && (job.state === 'queued' || isExpired(job)) ? job : undefined;
}

async function leaseNextJob(db: Queries): Promise<JobRow | undefined> {
  const job = await dueJob(db);
  if (!job) return undefined;
  const leased: Partial<JobRow> = {
    ...leaseFor(randomUUID()),
    state: job.state === 'indexing' ? 'indexing' : 'running',
    attempts: job.attempts + 1,
    started_at: job.started_at ?? Date.now(),
  };
  await db.updateTable('feed_jobs').set(leased).where('id', '=', job.id).execute();
  return { ...job, ...leased };
}

/** Works through the queue until shutdown. Returns a function that wakes the worker before its next poll. */
export function startJobWorker(platform: Platform): () => void {
  const { database, log, schedule, onClose } = platform;
  const stopping = new AbortController();
  const exclusively = createMutex();

  const runDueJobs = () =>
    exclusively(async () => {
      while (!stopping.signal.aborted && (await dueJob(database.read))) {
        const job = await database.write(leaseNextJob);
        if (job) await runJob(platform, job, stopping.signal);
      }
    });

  schedule({ name: 'run feed jobs', everyMs: POLL_MS, run: runDueJobs });
  schedule({
    name: 'start and end sales',
    everyMs: SALE_DATES_MS,
    run: () =>
      applySaleDates(platform, stopping.signal).catch((error) => {
        if (!stopping.signal.aborted) throw error;
      }),
  });
  schedule({ name: 'tidy feed jobs', everyMs: CLEAN_UP_MS, run: () => cleanUpJobs(database) });
  schedule({
    name: 'sweep old records',
    everyMs: SWEEP.everyMs,
    run: () => sweepCatalogs(database, SWEEP.records),
  });
  onClose(() => {
    stopping.abort();
    return runDueJobs();
  });
  return () => void runDueJobs().catch((err) => log.error({ err }, 'Could not run feed jobs'));
}
