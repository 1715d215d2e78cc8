import { z } from 'zod';
import type { Transaction } from '../../database/database.js';
import type { Migrations, Queries, Tables } from '../../database/tables.js';
import { defineTopic } from '../../database/topic.js';
import { historyMigrations, recordChanges } from './history.js';
import { type EntryAddress, pathOf } from './identity.js';

declare module '../../database/tables.js' {
  interface Tables {
    config_entries: {
      section: string;
      id: string;
      position: number;
      value: string | null;
      file_value: string | null;
      folder: string | null;
      file: string | null;
      changed_at: number;
      changed_by: string | null;
    };
  }
}

export const entryMigrations: Migrations = {
  ...historyMigrations,
  '0400_config_entries': {
    up: (db) =>
      db.schema
        .createTable('config_entries')
        .addColumn('section', 'text', (column) => column.notNull())
        .addColumn('id', 'text', (column) => column.notNull())
        .addColumn('position', 'bigint', (column) => column.notNull())
        .addColumn('value', 'text')
        .addColumn('file_value', 'text')
        .addColumn('folder', 'text')
        .addColumn('file', 'text')
        .addColumn('changed_at', 'bigint', (column) => column.notNull())
        .addColumn('changed_by', 'text')
        .addPrimaryKeyConstraint('config_entries_key', ['section', 'id'])
        .execute(),
  },
};

/** Entries are few, so a follower reads them all again. */
export const entriesChanged = defineTopic('configuration', z.null());

/** An entry as the database holds it: as JSON, with every `${NAME}` unresolved. */
export interface StoredEntry extends EntryAddress {
  readonly position: number;
  /** Undefined when an admin deleted an entry that its file still has. */
  readonly written: unknown;
  /** What its file said when it was last applied. Only a change from this is applied again. */
  readonly source: { readonly written: unknown; readonly folder: string; readonly file: string } | undefined;
  readonly changedAt: number;
  /** The admin behind the last change, unless a file made it. */
  readonly changedBy: string | undefined;
}

type Row = Tables['config_entries'];

const ROWS_PER_STATEMENT = 500;

function fromRow({ section, id, position, value, file_value, folder, file, ...change }: Row): StoredEntry {
  return {
    section,
    id,
    position,
    written: value === null ? undefined : JSON.parse(value),
    source: file_value && folder && file ? { written: JSON.parse(file_value), folder, file } : undefined,
    changedAt: change.changed_at,
    changedBy: change.changed_by ?? undefined,
  };
}

function toRow({ section, id, position, written, source, changedAt, changedBy }: StoredEntry): Row {
  return {
    section,
    id,
    position,
    value: written === undefined ? null : JSON.stringify(written),
    file_value: source ? JSON.stringify(source.written) : null,
    folder: source?.folder ?? null,
    file: source?.file ?? null,
    changed_at: changedAt,
    changed_by: changedBy ?? null,
  };
}

export async function readEntries(db: Queries): Promise<StoredEntry[]> {
  return (await db.selectFrom('config_entries').selectAll().execute()).map(fromRow);
}

/** Writes the difference between two states, and announces it if there is any. */
export async function saveEntries(
  db: Transaction,
  before: readonly StoredEntry[],
  after: readonly StoredEntry[],
  admin?: string,
): Promise<void> {
  const without = (entries: readonly StoredEntry[], others: readonly StoredEntry[]) => {
    const known = new Map(others.map((it) => [pathOf(it), JSON.stringify(toRow(it))]));
    return entries.filter((it) => known.get(pathOf(it)) !== JSON.stringify(toRow(it)));
  };
  const [stale, fresh] = [without(before, after), without(after, before).map(toRow)];

  for (const { section, id } of stale) {
    await db.deleteFrom('config_entries').where('section', '=', section).where('id', '=', id).execute();
  }
  for (let start = 0; start < fresh.length; start += ROWS_PER_STATEMENT) {
    await db
      .insertInto('config_entries')
      .values(fresh.slice(start, start + ROWS_PER_STATEMENT))
      .execute();
  }
  await recordChanges(db, before, after, admin);
  if (stale.length + fresh.length > 0) db.announce(entriesChanged, null);
}

/** Later than every earlier change, even when the clocks of two processes disagree. */
export function nextChangeTime(stored: readonly StoredEntry[]): number {
  return stored.reduce((latest, { changedAt }) => Math.max(latest, changedAt + 1), Date.now());
}
