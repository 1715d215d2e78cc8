import { type Migrations, nextPositionIn, type Queries } from '../../database/tables.js';
import { type EntryAddress, isSame, pathOf } from './identity.js';

declare module '../../database/tables.js' {
  interface Tables {
    /** The audit log of the editable sections. A value is JSON, or null where there was no entry. */
    config_history: {
      section: string;
      id: string;
      changed_at: number;
      changed_by: string | null;
      old_value: string | null;
      new_value: string | null;
      position: number;
    };
  }
}

export const historyMigrations: Migrations = {
  '0704_config_history': {
    up: (db) =>
      db.schema
        .createTable('config_history')
        .addColumn('position', 'bigint', (column) => column.primaryKey())
        .addColumn('section', 'text', (column) => column.notNull())
        .addColumn('id', 'text', (column) => column.notNull())
        .addColumn('changed_at', 'bigint', (column) => column.notNull())
        .addColumn('changed_by', 'text')
        .addColumn('old_value', 'text')
        .addColumn('new_value', 'text')
        .execute(),
  },
};

const ROWS_PER_STATEMENT = 500;

type Entry = EntryAddress & { readonly written: unknown };

const jsonOf = (written: unknown): string | null => (written === undefined ? null : JSON.stringify(written));

/** Records each entry whose value differs between two states. Without `admin`, a file made the change. */
export async function recordChanges(
  db: Queries,
  before: readonly Entry[],
  after: readonly Entry[],
  admin: string | undefined,
): Promise<void> {
  const [was, is] = [before, after].map((entries) => new Map(entries.map((it) => [pathOf(it), it.written])));
  const changed = [...new Map([...before, ...after].map((it) => [pathOf(it), it]))].filter(
    ([path]) => !isSame(was?.get(path), is?.get(path)),
  );
  const rows = changed.map(([path, { section, id }], index) => ({
    position: nextPositionIn('config_history', (index % ROWS_PER_STATEMENT) + 1),
    section,
    id,
    changed_at: Date.now(),
    changed_by: admin,
    old_value: jsonOf(was?.get(path)),
    new_value: jsonOf(is?.get(path)),
  }));
  while (rows.length > 0)
    await db.insertInto('config_history').values(rows.splice(0, ROWS_PER_STATEMENT)).execute();
}
