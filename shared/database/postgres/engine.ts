import { sql } from 'kysely';
import pLimit from 'p-limit';
import { createKeyedMutex } from '../../async/mutex.js';
import type { Log } from '../../log.js';
import { type Engine, LOCK_WAIT_MS } from '../engine.js';
import { postgresCopier } from './copier.js';
import { keyedLocks, lockKeys, MAINTENANCE_LOCKS, withLocks } from './locks.js';
import { notify, watch } from './notifications.js';
import { openPool, type Pool } from './pool.js';
import { locateServer } from './server.js';
import { WriteQueue } from './write-queue.js';

const POOL_SIZE = 8;
/** Fewer than the pool has, so that writers who wait for a lock never starve the readers. */
const KEYED_WRITERS = 6;
const QUERY_MS = 20_000;

/** Writes under the write lock queue for one connection of their own. Reads and keyed writes share a pool. */
export async function openPostgres(url: string, log: Log): Promise<Engine> {
  const server = await locateServer(url, log);
  const pool = openPool(server, { max: POOL_SIZE, query_timeout: QUERY_MS });
  const writes = new WriteQueue(openPool(server, { max: 1, query_timeout: QUERY_MS }));
  const keyedWriters = pLimit(KEYED_WRITERS);
  const exclusively = createKeyedMutex();

  async function withoutTimeLimit<T>(work: (pool: Pool) => Promise<T>): Promise<T> {
    const untimed = openPool(server, { max: 1 });
    try {
      return await work(untimed);
    } finally {
      await untimed.close();
    }
  }

  return {
    read: pool.db,
    transact: (work) => writes.add(work, false),
    transactInGroup: (work) => writes.add(work, true),
    transactFor(key, work) {
      const deadline = performance.now() + LOCK_WAIT_MS;
      return exclusively(key, () => keyedWriters(() => withLocks(pool, keyedLocks(key), deadline, work)));
    },
    lockKeys: (transaction, keys) => lockKeys(transaction, keys, pool),
    maintain: (work) => withoutTimeLimit((untimed) => withLocks(untimed, MAINTENANCE_LOCKS, Infinity, work)),
    copier: postgresCopier((work) => withoutTimeLimit(({ db }) => work(db))),
    analyze: (table) => withoutTimeLimit(({ db }) => sql`analyze ${sql.id(table)}`.execute(db)),
    notify,
    watch: (wake) => watch(server, wake, log),
    async close() {
      await Promise.all([pool.close(), writes.close()]);
    },
  };
}
