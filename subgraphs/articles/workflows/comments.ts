import { randomUUID } from 'node:crypto';
import type { Admin } from '../../../shared/auth/roles.js';
import type { Migrations, Queries } from '../../../shared/database/tables.js';
import type { ArticleKey } from '../catalog/editorial-table.js';

export interface CommentRow {
  id: string;
  catalog: string;
  article_id: string;
  /** Orders one article's comments, which a time cannot do within a millisecond or across clocks. */
  position: number;
  author: string;
  text: string;
  created_at: number;
  edited_at: number | null;
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    article_comments: CommentRow;
  }
}

export const commentMigrations: Migrations = {
  '0501_article_comments': {
    up: (db) =>
      db.schema
        .createTable('article_comments')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('catalog', 'text', (column) => column.notNull())
        .addColumn('article_id', 'text', (column) => column.notNull())
        .addColumn('position', 'integer', (column) => column.notNull())
        .addColumn('author', 'text', (column) => column.notNull())
        .addColumn('text', 'text', (column) => column.notNull())
        .addColumn('created_at', 'bigint', (column) => column.notNull())
        .addColumn('edited_at', 'bigint')
        .addUniqueConstraint('article_comments_in_order', ['catalog', 'article_id', 'position'])
        .execute(),
  },
};

const commentsOn = (db: Queries, { catalog, id }: ArticleKey) =>
  db.selectFrom('article_comments').where('catalog', '=', catalog).where('article_id', '=', id);

export const listComments = (db: Queries, key: ArticleKey): Promise<CommentRow[]> =>
  commentsOn(db, key).selectAll().orderBy('position').execute();

export function findComment(db: Queries, id: string): Promise<CommentRow | undefined> {
  return db.selectFrom('article_comments').selectAll().where('id', '=', id).executeTakeFirst();
}

export async function addComment(db: Queries, key: ArticleKey, author: Admin, text: string): Promise<void> {
  const last = await commentsOn(db, key)
    .select('position')
    .orderBy('position', 'desc')
    .limit(1)
    .executeTakeFirst();
  const place = { catalog: key.catalog, article_id: key.id, position: (last?.position ?? 0) + 1 };
  const row = {
    ...place,
    id: randomUUID(),
    author: author.name,
    text,
    created_at: Date.now(),
    edited_at: null,
  };
  await db.insertInto('article_comments').values(row).execute();
}

export async function rewordComment(db: Queries, comment: CommentRow, text: string): Promise<CommentRow> {
  const change = { text, edited_at: Date.now() };
  await db.updateTable('article_comments').set(change).where('id', '=', comment.id).execute();
  return { ...comment, ...change };
}

export async function removeComments(db: Queries, { catalog, id }: ArticleKey): Promise<void> {
  await db
    .deleteFrom('article_comments')
    .where('catalog', '=', catalog)
    .where('article_id', '=', id)
    .execute();
}
