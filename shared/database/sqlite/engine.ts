import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type Sqlite from 'better-sqlite3';
import { Kysely } from 'kysely';
import { StoregraphError, systemCodeOf } from '../../errors.js';
import { oneAtATime } from '../../one-at-a-time.js';
import { type Engine, LOCK_WAIT_MS, type Transact } from '../engine.js';
import type { Queries } from '../tables.js';
import { sqliteCopier } from './copier.js';
import { WellFormedDialect } from './dialect.js';
import { connectSqlite } from './driver.js';

const LOCK_RETRY_MS = 2;

/** The driver would wait for a lock synchronously and freeze the process, so we do the waiting. */
async function whenUnlocked(attempt: () => unknown): Promise<void> {
  const deadline = Date.now() + LOCK_WAIT_MS;
  for (;;) {
    try {
      attempt();
      return;
    } catch (cause) {
      if (!systemCodeOf(cause)?.startsWith('SQLITE_BUSY')) throw cause;
      if (Date.now() > deadline) {
        throw new StoregraphError('UNAVAILABLE', 'Another process keeps the database locked.', { cause });
      }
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
  const inTurn = oneAtATime();

  const transact: Transact = (work) =>
    inTurn(async () => {
      await whenUnlocked(() => writer.exec('BEGIN IMMEDIATE'));
      try {
        const result = await writes.connection().execute(work);
        writer.exec('COMMIT');
        return result;
      } finally {
        if (writer.inTransaction) writer.exec('ROLLBACK');
      }
    });

  return {
    read: queriesOver(reader),
    transact,
    maintain: transact,
    copier: sqliteCopier((work) => withSnapshot(file, work)),
    close: () =>
      inTurn(async () => {
        reader.close();
        writer.close();
      }),
  };
}
