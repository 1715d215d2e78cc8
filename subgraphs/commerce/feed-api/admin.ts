import type { AdminCaller } from '../../../shared/auth/caller.js';
import type { Database } from '../../../shared/database/database.js';
import { StoregraphError } from '../../../shared/errors.js';
import { fromExternalKind, toExternalKind } from '../../../shared/feeds/record.js';
import { listCatalogs } from '../../../shared/feeds/storage/catalogs.js';
import { readRecord } from '../../../shared/feeds/storage/snapshot.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import type { FeedJob, Resolvers } from '../generated/admin.js';
import { isoTimeOrNull } from '../rows.js';
import type { JobRow } from './job-tables.js';
import { findJob, listJobs, reportOf, statusOf } from './jobs.js';

const MAX_JOBS = 200;

function presentFeedJob(job: JobRow): FeedJob {
  return {
    id: job.id,
    catalog: job.catalog,
    kind: job.kind,
    type: job.type,
    dryRun: job.dry_run === 1,
    status: statusOf(job),
    progress: { readBytes: job.read_bytes, totalBytes: job.total_bytes, operations: job.operations },
    report: reportOf(job),
    createdAt: new Date(job.created_at).toISOString(),
    startedAt: isoTimeOrNull(job.started_at),
    stoppedAt: isoTimeOrNull(job.stopped_at),
  };
}

export function feedsAdmin(database: Database): GraphModule {
  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      async catalogs() {
        const catalogs = await listCatalogs(database.read);
        return catalogs.map((catalog) => ({
          ...catalog,
          kind: toExternalKind(catalog.kind),
          updatedAt: new Date(catalog.updated_at).toISOString(),
        }));
      },
      async catalogRecord(_root, { kind, catalog, id }) {
        const record = await readRecord(database.read, fromExternalKind(kind), catalog, id);
        return record ? JSON.stringify({ ...record, inventoryStamps: undefined }) : null;
      },
      async feedJobs(_root, { limit, offset }) {
        if (limit < 0 || offset < 0)
          throw new StoregraphError('BAD_USER_INPUT', 'limit and offset cannot be negative.');
        return (await listJobs(database.read, Math.min(limit, MAX_JOBS), offset)).map(presentFeedJob);
      },
      async feedJob(_root, { id }) {
        const job = await findJob(database, id);
        return job ? presentFeedJob(job) : null;
      },
    },
  };
  return { typeDefs: readSdl('./feeds.admin.graphql', import.meta.url), resolvers };
}
