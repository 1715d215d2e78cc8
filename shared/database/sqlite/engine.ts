import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type Sqlite from 'better-sqlite3';
import { Kysely, type QueryCompiler, SqliteDialect, SqliteQueryCompiler } from 'kysely';
import { createMutex } from '../../async/mutex.js';
import { systemCodeOf } from '../../errors.js';
import { type Engine, LOCK_WAIT_MS, type Transact } from '../engine.js';
import type { Queries } from '../tables.js';
import { sqliteCopier } from './copier.js';
import { connectSqlite } from './driver.js';
import { explainOutage } from './outage.js';

class WellFormedCompiler extends SqliteQueryCompiler {
  protected override addParameter(value: unknown): void {
    super.addParameter(typeof value === 'string' ? value.toWellFormed() : value);
  }
}

/** Stores half a surrogate pair as U+FFFD, as PostgreSQL does. The driver would write bytes that are not UTF-8. */
class WellFormedDialect extends SqliteDialect {
  override createQueryCompiler(): QueryCompiler {
    return new WellFormedCompiler();
  }
}

const LOCK_RETRY_MS = 2;

/** The driver would wait for a lock synchronously and freeze the process, so SQLITE_BUSY is retried asynchronously. */
async function whenUnlocked(
  attempt: () => unknown,
  deadline = performance.now() + LOCK_WAIT_MS,
): Promise<void> {
  for (;;) {
    try {
      attempt();
      return;
    } catch (cause) {
      if (!systemCodeOf(cause)?.startsWith('SQLITE_BUSY')) throw cause;
      if (performance.now() > deadline) throw explainOutage(cause);
      await sleep(LOCK_RETRY_MS);
    }
  }
}

const queriesOver = (database: Sqlite.Database): Queries =>
  new Kysely({ dialect: new WellFormedDialect({ database }) });

async function withSnapshot<T>(file: string, work: (db: Queries) => Promise<T>): Promise<T> {
  const db = queriesOver(connectSqlite(file, { readonly: true }));
  try {
    return await db.transaction().execute(work);
  } finally {
    await db.destroy();
  }
}

/** Opens two connections, so that a read never waits for a transaction or sees inside one. */
export async function openSqlite(file: string): Promise<Engine> {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  closeSync(openSync(file, 'a', 0o600));

  const writer = connectSqlite(file, { timeout: 0 });
  await whenUnlocked(() => writer.pragma('journal_mode = WAL'));
  await whenUnlocked(() => writer.pragma('synchronous = FULL'));
  writer.pragma('foreign_keys = ON');
  const reader = connectSqlite(file, { readonly: true });
  const writes = queriesOver(writer);
  const exclusively = createMutex();

  async function inTransaction<T>(work: (db: Queries) => Promise<T>, deadline: number): Promise<T> {
    await whenUnlocked(() => writer.exec('BEGIN IMMEDIATE'), deadline);
    try {
      const result = await writes.connection().execute(work);
      writer.exec('COMMIT');
      return result;
    } finally {
      if (writer.inTransaction) writer.exec('ROLLBACK');
    }
  }

  const transact: Transact = (work) => {
    // The wait behind this process's other writes counts, or each would add a whole wait of its own.
    const deadline = performance.now() + LOCK_WAIT_MS;
    return exclusively(() => inTransaction(work, deadline)).catch((error) => {
      throw explainOutage(error);
    });
  };

  return {
    read: queriesOver(reader),
    transact,
    maintain: transact,
    copier: sqliteCopier((work) => withSnapshot(file, work)),
    close: () =>
      exclusively(async () => {
        reader.close();
        writer.close();
      }),
  };
}
