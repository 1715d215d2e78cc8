import type { Admin } from '../../../shared/auth/roles.js';
import { type Migrations, nextPositionIn, type Queries } from '../../../shared/database/tables.js';
import type { Page } from '../../../shared/search/results/results.js';
import type { ArticleKey } from '../catalog/editorial-table.js';

export interface RunRow {
  position: number;
  catalog: string;
  article_id: string;
  action: string;
  actor: string;
  /** JSON. */
  input: string;
  done: number;
  message: string | null;
  created_at: number;
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    article_runs: RunRow;
  }
}

export const runMigrations: Migrations = {
  '0502_article_runs': {
    async up({ schema }) {
      await schema
        .createTable('article_runs')
        .addColumn('position', 'bigint', (column) => column.primaryKey())
        .addColumn('catalog', 'text', (column) => column.notNull())
        .addColumn('article_id', 'text', (column) => column.notNull())
        .addColumn('action', 'text', (column) => column.notNull())
        .addColumn('actor', 'text', (column) => column.notNull())
        .addColumn('input', 'text', (column) => column.notNull())
        .addColumn('done', 'integer', (column) => column.notNull())
        .addColumn('message', 'text')
        .addColumn('created_at', 'bigint', (column) => column.notNull())
        .execute();
      await schema
        .createIndex('article_runs_by_article')
        .on('article_runs')
        .columns(['catalog', 'article_id', 'position'])
        .execute();
    },
  },
};

interface Run {
  readonly action: string;
  readonly input: object;
  readonly isDone: boolean;
  readonly message?: string;
}

/** Call it in a write transaction. Those are serialized, so positions rise in commit order. */
export async function recordRun(db: Queries, key: ArticleKey, actor: Admin, run: Run): Promise<void> {
  const row = {
    position: nextPositionIn('article_runs'),
    catalog: key.catalog,
    article_id: key.id,
    action: run.action,
    actor: actor.name,
    input: JSON.stringify(run.input),
    done: Number(run.isDone),
    message: run.message ?? null,
    created_at: Date.now(),
  };
  await db.insertInto('article_runs').values(row).execute();
}

/** Newest first: one article's, or without an id the whole catalog's. */
export async function listRuns(
  db: Queries,
  { catalog, id }: { catalog: string; id?: string | null },
  { offset, limit }: Page,
): Promise<{ total: number; rows: RunRow[] }> {
  const ofCatalog = db.selectFrom('article_runs').where('catalog', '=', catalog);
  const runs = id ? ofCatalog.where('article_id', '=', id) : ofCatalog;
  const { total } = await runs.select(db.fn.countAll().as('total')).executeTakeFirstOrThrow();
  const rows = await runs.selectAll().orderBy('position', 'desc').limit(limit).offset(offset).execute();
  return { total: Number(total), rows };
}
