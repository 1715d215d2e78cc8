import { repeat } from '../../../shared/async/periodic-task.js';
import { fencedUpdate, leaseFor } from '../../../shared/database/lease.js';
import type { Queries } from '../../../shared/database/tables.js';
import { internalError, StoregraphError } from '../../../shared/errors.js';
import { importFeed } from '../../../shared/feeds/import/import-feed.js';
import { fromExternalKind } from '../../../shared/feeds/record.js';
import type { ImportReport } from '../../../shared/feeds/report.js';
import { WHOLE_FEED } from '../../../shared/feeds/report.js';
import { countRecords } from '../../../shared/feeds/storage/catalogs.js';
import type { Store } from '../../../shared/store.js';
import { bodySource, deleteBody } from './job-body.js';
import type { JobRow } from './job-tables.js';
import { untilSearchable } from './jobs.js';
import { shopperView } from './shopper-view.js';

/** A feed that keeps killing its process must not block the queue for ever. */
const MAX_ATTEMPTS = 3;
const PROGRESS_MS = 500;

/** Fenced: fails once another process holds the job's lease. */
async function updateJob(db: Queries, { id, holder }: JobRow, changes: Partial<JobRow>): Promise<void> {
  const ours = db.updateTable('feed_jobs').set(changes).where('id', '=', id).where('holder', '=', holder);
  await fencedUpdate(ours, `Another process took over the job ${id}.`);
}

function reportColumns(report: ImportReport, job: JobRow): Partial<JobRow> {
  const read = { read_bytes: job.total_bytes, operations: report.applied + report.rejected };
  return { report: JSON.stringify(report), ...(!report.refused && read) };
}

async function failedColumns(db: Queries, job: JobRow, message: string): Promise<Partial<JobRow>> {
  const report: ImportReport = {
    records: await countRecords(db, fromExternalKind(job.kind ?? 'products'), job.catalog),
    ...{ applied: 0, rejected: 0, added: 0, changed: 0, removed: 0, unchanged: 0 },
    refused: true,
    dryRun: job.dry_run === 1,
    warnings: [],
    files: [],
    samples: [],
    errors: [{ ...WHOLE_FEED, code: 'INTERRUPTED', message }],
  };
  return { state: 'failed', ...reportColumns(report, job) };
}

/** Does the job's work, and returns how it ended. */
async function perform(
  store: Store,
  job: JobRow,
  progress: Partial<JobRow>,
  signal: AbortSignal,
): Promise<Partial<JobRow>> {
  const { database } = store;
  // The index follows the catalog by itself, so an index job only waits for the jobs before it.
  if (job.type === 'index' || job.state === 'indexing') {
    await untilSearchable(database);
    return { state: 'success' };
  }
  if (job.attempts > MAX_ATTEMPTS) {
    return failedColumns(
      database.read,
      job,
      `The server stopped ${MAX_ATTEMPTS} times while it ran this job. Send it again.`,
    );
  }

  const report = await importFeed(store, [bodySource(database.read, job.id)], {
    catalog: job.catalog,
    kind: job.kind ? fromExternalKind(job.kind) : undefined,
    full: job.type === 'full',
    force: job.force === 1,
    dryRun: job.dry_run === 1,
    ...shopperView(store.config),
    signal,
    onProgress: ({ bytes, operations }) => Object.assign(progress, { read_bytes: bytes, operations }),
    // Committed with the feed, so a job that is taken over is never applied twice.
    onPublish: (db, published) => updateJob(db, job, { state: 'indexing', ...reportColumns(published, job) }),
  });
  if (!report.refused && !report.dryRun) await untilSearchable(database);
  return { state: report.refused ? 'failed' : 'success', ...reportColumns(report, job) };
}

/** A job that a shutdown interrupted, or whose feed is stored already, is left for the next worker. */
async function afterError(
  db: Queries,
  job: JobRow,
  error: unknown,
  stopping: boolean,
): Promise<Partial<JobRow>> {
  const now = await db.selectFrom('feed_jobs').select('state').where('id', '=', job.id).executeTakeFirst();
  if (now?.state === 'indexing') return leaseFor(job.holder);
  if (stopping) return { state: 'queued', attempts: job.attempts - 1 };
  const { message } = error instanceof StoregraphError ? error : internalError();
  return { ...(await failedColumns(db, job, message)), stopped_at: Date.now() };
}

/** Runs a job whose lease this process holds. Each progress update renews the lease. */
export async function runJob(store: Store, job: JobRow, signal: AbortSignal): Promise<void> {
  const { database, log } = store;
  const progress: Partial<JobRow> = {};
  const renew = () => database.write((db) => updateJob(db, job, { ...progress, ...leaseFor(job.holder) }));
  const stopRenewing = repeat(
    { name: 'record the progress of a feed job', everyMs: PROGRESS_MS, run: renew },
    log,
  );

  let finalColumns: Partial<JobRow>;
  try {
    finalColumns = { ...(await perform(store, job, progress, signal)), stopped_at: Date.now() };
  } catch (err) {
    if (!signal.aborted) log.error({ err, job: job.id }, 'A feed job failed');
    finalColumns = await afterError(database.read, job, err, signal.aborted);
  } finally {
    await stopRenewing();
  }
  await database.write((db) => updateJob(db, job, finalColumns));
  if (finalColumns.stopped_at) await deleteBody(database, job.id);
}
