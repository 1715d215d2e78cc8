import type { Database } from '../../../shared/database/database.js';
import type { Queries } from '../../../shared/database/tables.js';
import { type ImportReport, importReport } from '../../../shared/feeds/report.js';
import { catalogTopics } from '../../../shared/feeds/storage/catalogs.js';
import { isStoredId } from '../rows.js';
import { deleteBody } from './job-body.js';
import type { JobRow, JobState } from './job-tables.js';

export const FEED_API = '/dataconnect/api/v1';
export const FEED_API_V3 = '/dataconnect/api/v3';

const KEEP_JOBS_MS = 30 * 86_400_000;
const STALLED_UPLOAD_MS = 10 * 60_000;
const RECENT_MS = 60_000;

export const statusOf = ({ state }: JobRow): Exclude<JobState, 'indexing'> =>
  state === 'indexing' ? 'running' : state;

export const reportOf = ({ report }: JobRow): ImportReport | null =>
  report === null ? null : importReport.parse(JSON.parse(report));

/** Resolves once this process searches everything that has been imported. */
export async function untilSearchable(database: Database): Promise<void> {
  await Promise.all(Object.values(catalogTopics).map((topic) => database.catchUp(topic)));
}

export async function findJob(database: Database, id: string): Promise<JobRow | undefined> {
  if (!isStoredId(id)) return undefined;
  const job = await database.read.selectFrom('feed_jobs').selectAll().where('id', '=', id).executeTakeFirst();
  // Another replica may have run it, so catch up first: `success` means that this replica can search the feed.
  if (job?.state === 'success' && Date.now() - (job.stopped_at ?? 0) < RECENT_MS)
    await untilSearchable(database);
  return job;
}

/** Newest first. */
export function listJobs(db: Queries, limit: number, offset: number): Promise<JobRow[]> {
  const jobs = db.selectFrom('feed_jobs').selectAll().where('position', '>', 0);
  return jobs.orderBy('position', 'desc').limit(limit).offset(offset).execute();
}

/** Forgets old jobs, and clears what a process that died has left behind. */
export async function cleanUpJobs(database: Database): Promise<void> {
  const now = Date.now();
  await database.write(async (db) => {
    const jobs = db.deleteFrom('feed_jobs');
    await jobs.where('stopped_at', '<', now - KEEP_JOBS_MS).execute();
    await jobs
      .where('state', '=', 'creating')
      .where('expires_at', '<', now - STALLED_UPLOAD_MS)
      .execute();
  });
  const unfinished = database.read.selectFrom('feed_jobs').select('id').where('stopped_at', 'is', null);
  const bodies = database.read
    .selectFrom('feed_job_parts')
    .select('job')
    .distinct()
    .where('job', 'not in', unfinished);
  for (const { job } of await bodies.execute()) await deleteBody(database, job);
}
