import type { Lease } from '../../../shared/database/lease.js';
import type { Migrations } from '../../../shared/database/tables.js';
import type { ExternalKind } from '../../../shared/feeds/record.js';

export type JobType = 'full' | 'delta' | 'index';

/** `creating` lasts while the body arrives, and `indexing` from the commit until the data is searchable. */
export type JobState = 'creating' | 'queued' | 'running' | 'indexing' | 'success' | 'failed';

export interface JobRow extends Lease {
  id: string;
  /** Jobs run in the order in which their bodies were complete. 0 until then. */
  position: number;
  account: string;
  catalog: string;
  /** Null when the feed may hold both kinds. */
  kind: ExternalKind | null;
  type: JobType;
  force: number;
  dry_run: number;
  state: JobState;
  attempts: number;
  total_bytes: number;
  read_bytes: number;
  operations: number;
  report: string | null;
  created_at: number;
  started_at: number | null;
  stopped_at: number | null;
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    feed_jobs: JobRow;
    /** A job's body in base64, until the job ends, so that any replica can run it. */
    feed_job_parts: { job: string; part: number; data: string };
  }
}

export const jobMigrations: Migrations = {
  '0101_feed_jobs': {
    async up({ schema }) {
      await schema
        .createTable('feed_jobs')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('position', 'bigint', (column) => column.notNull())
        .addColumn('account', 'text', (column) => column.notNull())
        .addColumn('catalog', 'text', (column) => column.notNull())
        .addColumn('kind', 'text')
        .addColumn('type', 'text', (column) => column.notNull())
        .addColumn('force', 'integer', (column) => column.notNull())
        .addColumn('dry_run', 'integer', (column) => column.notNull())
        .addColumn('state', 'text', (column) => column.notNull())
        .addColumn('attempts', 'integer', (column) => column.notNull())
        .addColumn('holder', 'text', (column) => column.notNull())
        .addColumn('host', 'text', (column) => column.notNull())
        .addColumn('pid', 'integer', (column) => column.notNull())
        .addColumn('expires_at', 'bigint', (column) => column.notNull())
        .addColumn('total_bytes', 'bigint', (column) => column.notNull())
        .addColumn('read_bytes', 'bigint', (column) => column.notNull())
        .addColumn('operations', 'bigint', (column) => column.notNull())
        .addColumn('created_at', 'bigint', (column) => column.notNull())
        .addColumn('started_at', 'bigint')
        .addColumn('stopped_at', 'bigint')
        .addColumn('report', 'text')
        .execute();
      await schema.createIndex('feed_jobs_by_state').on('feed_jobs').columns(['state', 'position']).execute();
      await schema.createIndex('feed_jobs_by_position').on('feed_jobs').column('position').execute();
      await schema
        .createTable('feed_job_parts')
        .addColumn('job', 'text', (column) => column.notNull())
        .addColumn('part', 'integer', (column) => column.notNull())
        .addColumn('data', 'text', (column) => column.notNull())
        .addPrimaryKeyConstraint('feed_job_parts_in_order', ['job', 'part'])
        .execute();
    },
  },
};
