import { sql } from 'kysely';
import { systemCodeOf } from '../../errors.js';
import { DatabaseUnavailable } from '../engine.js';
import type { Queries } from '../tables.js';

const WRITE_LOCK = 0x53_47_52_50;

/** How long a process may keep the lock while PostgreSQL waits to hear from it. */
const STALL_MS = 10_000;

/** How often a waiting writer looks for a stalled one. */
const LOOK_MS = 2000;

const LOCK_TIMED_OUT = '55P03';

/** Set for each transaction and not for the session, which a pooler may share. */
const TAKE_LOCK = sql.raw(`
  set local idle_in_transaction_session_timeout = ${STALL_MS};
  set local lock_timeout = ${LOOK_MS};
  select pg_advisory_xact_lock(${WRITE_LOCK});
  set local lock_timeout to default`);

/** The timeout above misses a process that froze half way through sending a statement or taking its rows. */
const END_STALLED_HOLDER = sql.raw(`
  select pg_terminate_backend(pid) from pg_locks join pg_stat_activity using (pid)
  where locktype = 'advisory' and classid = 0 and objid = ${WRITE_LOCK} and granted
    and datname = current_database() and usename = current_user
    and state = 'active' and wait_event_type = 'Client' and state_change < now() - interval '${STALL_MS} ms'`);

/**
 * An advisory lock serializes writers. That gives PostgreSQL the semantics of SQLite: what a transaction
 * reads holds until it commits, and the change log is numbered in commit order.
 */
export async function withWriteLock<T>(
  writer: Queries,
  deadline: number,
  work: (transaction: Queries) => Promise<T>,
): Promise<T> {
  // Under a stricter level the snapshot would date from before the lock, and miss the last writer's work.
  const transaction = writer.transaction().setIsolationLevel('read committed');
  while (performance.now() < deadline) {
    let locked = false;
    try {
      return await transaction.execute(async (db) => {
        await TAKE_LOCK.execute(db);
        locked = true;
        return work(db);
      });
    } catch (error) {
      if (locked || systemCodeOf(error) !== LOCK_TIMED_OUT) throw error;
      await END_STALLED_HOLDER.execute(writer);
    }
  }
  throw new DatabaseUnavailable('The database is too busy to take a write. Try again shortly.');
}
