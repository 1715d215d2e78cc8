// Advisory locks give PostgreSQL the semantics of SQLite: what a transaction reads under a lock holds until it
// commits. A transaction takes them in one of three orders, so no cycle of waits can form:
//
//     a write            the write lock, then any keys
//     a keyed write      the maintenance lock, shared, then one key
//     maintenance        the write lock, then the maintenance lock
import { hash } from 'node:crypto';
import { CompiledQuery, sql } from 'kysely';
import { systemCodeOf } from '../../errors.js';
import { DatabaseUnavailable } from '../engine.js';
import { executePipelined, flushPipeline } from '../pipelining.js';
import type { Queries } from '../tables.js';
import { pendingNotification } from './notifications.js';
import type { Pool } from './pool.js';

const WRITE_LOCK_ID = 0x53_47_52_50;
const MAINTENANCE_LOCK_ID = WRITE_LOCK_ID + 1;

/** How long a process may keep a lock while PostgreSQL waits to hear from it. */
const STALL_MS = 10_000;

/** How often a waiting writer looks for a stalled one. */
const STALL_CHECK_MS = 2000;

const LOCK_TIMED_OUT = '55P03';

/** Keys whose hashes collide share a lock, which costs a wait and nothing else. */
const lockOfKey = (key: string): string =>
  `select pg_advisory_xact_lock(${WRITE_LOCK_ID}, ${hash('sha1', key, 'buffer').readUInt32BE() >>> 1})`;

export const WRITE_LOCK = `select pg_advisory_xact_lock(${WRITE_LOCK_ID})`;

export const MAINTENANCE_LOCKS = `${WRITE_LOCK}; select pg_advisory_xact_lock(${MAINTENANCE_LOCK_ID})`;

export const keyedLocks = (key: string): string =>
  `select pg_advisory_xact_lock_shared(${MAINTENANCE_LOCK_ID}); ${lockOfKey(key)}`;

/**
 * One round trip. Under a stricter level the snapshot would date from before the lock, and miss the last writer's
 * work. The timeouts are set for the transaction and not for the session, which a pooler may share.
 */
const begin = (locks: string) =>
  sql.raw(`
    begin isolation level read committed;
    set local idle_in_transaction_session_timeout = ${STALL_MS};
    set local lock_timeout = ${STALL_CHECK_MS};
    ${locks};
    set local lock_timeout to default`);

/** After an error that `work` swallowed or has not seen, a bare COMMIT would roll back and report success. The SELECT fails instead. */
const commit = (db: Queries) => sql.raw(`${pendingNotification(db) ?? 'select 1'}; commit`);

/** The timeout above misses a process that froze half way through sending a statement or taking its rows. */
const END_STALLED_HOLDERS = sql.raw(`
  select pg_terminate_backend(pid) from pg_locks join pg_stat_activity using (pid)
  where locktype = 'advisory' and granted
    and (classid = ${WRITE_LOCK_ID} or (classid = 0 and objid = ${WRITE_LOCK_ID}))
    and datname = current_database() and usename = current_user
    and state = 'active' and wait_event_type = 'Client' and state_change < now() - interval '${STALL_MS} ms'`);

/** Runs `work` in a transaction, on a connection of the pool, once it has the locks. */
export async function withLocks<T>(
  pool: Pool,
  locks: string,
  deadline: number,
  work: (transaction: Queries) => Promise<T>,
): Promise<T> {
  while (performance.now() < deadline) {
    let locked = false;
    try {
      return await pool.withConnection(async (db) => {
        try {
          await begin(locks).execute(db);
          locked = true;
          const result = await work(db);
          await commit(db).execute(db);
          return result;
        } catch (error) {
          // This fails only with the connection, which the pool then discards.
          await sql`rollback`.execute(db).catch(() => {});
          throw error;
        }
      });
    } catch (error) {
      if (locked || systemCodeOf(error) !== LOCK_TIMED_OUT) throw error;
      await END_STALLED_HOLDERS.execute(pool.db);
    }
  }
  throw new DatabaseUnavailable('The database is too busy to take a write. Try again shortly.');
}

/**
 * The transaction's next statement runs once it has the locks. A timeout would undo the transaction, so there is
 * none, and it is another connection that looks for a stalled holder meanwhile.
 */
export async function lockKeys(transaction: Queries, keys: readonly string[], pool: Pool): Promise<void> {
  if (keys.length === 0) return;
  const locks = [...new Set(keys)].map(lockOfKey).join('; ');
  await executePipelined(
    transaction,
    CompiledQuery.raw(`set local lock_timeout = 0; ${locks}; set local lock_timeout to default`),
  );
  const timer = setInterval(() => END_STALLED_HOLDERS.execute(pool.db).catch(() => {}), STALL_CHECK_MS);
  const stopChecking = () => clearInterval(timer);
  flushPipeline(transaction).then(stopChecking, stopChecking);
}
