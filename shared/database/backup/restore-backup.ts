import { sql } from 'kysely';
import { StoregraphError } from '../../errors.js';
import { clearCheckpoints } from '../checkpoints.js';
import type { Copier } from '../copying/copier.js';
import type { Engine } from '../engine.js';
import { appliedMigrations, migrate } from '../migrate.js';
import type { Migrations, Queries } from '../tables.js';
import type { Totals } from './format.js';
import type { Backup } from './read-backup.js';
import { TableLoad } from './table-load.js';

export interface Restored extends Totals {
  /** The tables that no migration makes, and that were made from the other database's description. */
  readonly translated: readonly string[];
}

/** What a store holds merely by having been opened. */
const BOOKKEEPING = ['migrations', 'changes', 'replicas'];

const notEmpty = (why: string) =>
  new StoregraphError('CONFLICT', `${why}. Restore into a new --data folder or a new database.`);

async function requireEmpty(db: Queries, copier: Copier, { header }: Backup): Promise<void> {
  const tables = await copier.tableNames(db);
  for (const table of tables.filter((name) => !BOOKKEEPING.includes(name))) {
    const { rows } = await sql`select 1 from ${sql.id(table)} limit 1`.execute(db);
    if (rows.length > 0) throw notEmpty(`The store is not empty: its table ${table} has rows`);
  }
  const applied = tables.includes('migrations') ? await appliedMigrations(db) : [];
  if (applied.some((name) => !header.migrations.includes(name))) {
    throw notEmpty("The store's tables are newer than the backup's");
  }
}

/** The migrations that the store had run when it was backed up. */
function migrationsOf({ header }: Backup, known: Migrations): Migrations {
  const unknown = header.migrations.find((name) => !Object.hasOwn(known, name));
  if (unknown) {
    const message = `A newer Storegraph wrote this backup (it has the migration ${unknown}). Upgrade to restore it.`;
    throw new StoregraphError('BAD_USER_INPUT', message);
  }
  return Object.fromEntries(Object.entries(known).filter(([name]) => header.migrations.includes(name)));
}

async function loadTables(db: Queries, copier: Copier, { header, entries }: Backup): Promise<Restored> {
  const existing = await copier.tableNames(db);
  const sameEngine = header.engine === copier.engine;
  const translated: string[] = [];
  const totals = { tables: 0, rows: 0 };
  let load: TableLoad | undefined;

  async function finishTable(): Promise<void> {
    if (!load) return;
    await load.finish();
    await copier.finishTable?.(db, load.shape);
    totals.tables++;
  }

  for await (const entry of entries) {
    if (Array.isArray(entry)) {
      await load?.add(entry);
      totals.rows++;
      continue;
    }
    await finishTable();
    const { table } = entry;
    if (existing.includes(table.name)) {
      // A migration may have put in rows of its own.
      await sql`delete from ${sql.id(table.name)}`.execute(db);
      load = new TableLoad(db, table, undefined);
    } else {
      if (!sameEngine) translated.push(table.name);
      load = new TableLoad(db, table, sameEngine ? table.native : copier.translate(table));
    }
    await load.begin();
  }
  await finishTable();
  return { ...totals, translated };
}

export interface RestoreOptions {
  readonly migrations: Migrations;
  /** Runs under the write lock, once the rows are in, and throws to undo it all. */
  confirm?(db: Queries): Promise<void>;
}

/**
 * Fills an empty store in one transaction. The tables are made as they were at the time of the backup, then
 * filled, then migrated, so an old backup takes the same path as an old store.
 */
export function restoreBackup(engine: Engine, backup: Backup, options: RestoreOptions): Promise<Restored> {
  const { copier } = engine;
  const earlier = migrationsOf(backup, options.migrations);
  return engine.maintain(async (db) => {
    await copier.beginLoad(db);
    await requireEmpty(db, copier, backup);
    await migrate(db, earlier);
    const restored = await loadTables(db, copier, backup);
    await migrate(db, options.migrations);
    if ((await copier.tableNames(db)).includes('checkpoints')) await clearCheckpoints(db);
    await options.confirm?.(db);
    return restored;
  });
}
