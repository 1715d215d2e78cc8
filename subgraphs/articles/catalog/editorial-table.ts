import { z } from 'zod';
import type { Transaction } from '../../../shared/database/database.js';
import type { Migrations, Queries } from '../../../shared/database/tables.js';
import { defineTopic } from '../../../shared/database/topic.js';
import type { Editorial } from './editorial.js';

export interface ArticleKey {
  readonly catalog: string;
  readonly id: string;
}

interface Row {
  catalog: string;
  article_id: string;
  version: number;
  published: number;
  standalone: number;
  edits: string;
  draft: string | null;
  updated_at: number;
  updated_by: string;
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    article_editorials: Row;
  }
}

export const editingMigrations: Migrations = {
  '0500_article_editorials': {
    up: (db) =>
      db.schema
        .createTable('article_editorials')
        .addColumn('catalog', 'text', (column) => column.notNull())
        .addColumn('article_id', 'text', (column) => column.notNull())
        .addColumn('version', 'integer', (column) => column.notNull())
        .addColumn('published', 'integer', (column) => column.notNull())
        .addColumn('standalone', 'integer', (column) => column.notNull())
        .addColumn('edits', 'text', (column) => column.notNull())
        .addColumn('draft', 'text')
        .addColumn('updated_at', 'bigint', (column) => column.notNull())
        .addColumn('updated_by', 'text', (column) => column.notNull())
        .addPrimaryKeyConstraint('article_editorials_by_id', ['catalog', 'article_id'])
        .execute(),
  },
};

/** Each change names an article whose editorial was written or removed. */
export const editorialTopic = defineTopic<ArticleKey>(
  'articles.editorial',
  z.object({ catalog: z.string(), id: z.string() }),
);

export interface StoredEditorial extends Editorial {
  /** Rises with every change. An untouched article is at 0. */
  readonly version: number;
  readonly updatedAt: number;
  readonly updatedBy: string;
}

const fromRow = (row: Row): StoredEditorial => ({
  isPublished: row.published === 1,
  isStandalone: row.standalone === 1,
  edits: JSON.parse(row.edits),
  draft: row.draft === null ? undefined : JSON.parse(row.draft),
  version: row.version,
  updatedAt: row.updated_at,
  updatedBy: row.updated_by,
});

export async function readEditorial(db: Queries, key: ArticleKey): Promise<StoredEditorial | undefined> {
  const row = await db
    .selectFrom('article_editorials')
    .selectAll()
    .where('catalog', '=', key.catalog)
    .where('article_id', '=', key.id)
    .executeTakeFirst();
  return row && fromRow(row);
}

/** By catalog, and then by article. */
export async function readEditorials(db: Queries): Promise<Map<string, Map<string, StoredEditorial>>> {
  const catalogs = new Map<string, Map<string, StoredEditorial>>();
  for (const row of await db.selectFrom('article_editorials').selectAll().execute()) {
    catalogs.set(row.catalog, (catalogs.get(row.catalog) ?? new Map()).set(row.article_id, fromRow(row)));
  }
  return catalogs;
}

/** Stores or removes an editorial, and tells every process. */
export async function writeEditorial(
  transaction: Transaction,
  { catalog, id }: ArticleKey,
  editorial: StoredEditorial | undefined,
): Promise<void> {
  await transaction
    .deleteFrom('article_editorials')
    .where('catalog', '=', catalog)
    .where('article_id', '=', id)
    .execute();
  transaction.announce(editorialTopic, { catalog, id });
  if (!editorial) return;

  const row: Row = {
    catalog,
    article_id: id,
    version: editorial.version,
    published: Number(editorial.isPublished),
    standalone: Number(editorial.isStandalone),
    edits: JSON.stringify(editorial.edits),
    draft: editorial.draft ? JSON.stringify(editorial.draft) : null,
    updated_at: editorial.updatedAt,
    updated_by: editorial.updatedBy,
  };
  await transaction.insertInto('article_editorials').values(row).execute();
}
