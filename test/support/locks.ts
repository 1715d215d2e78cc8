import { sql } from 'kysely';
import { expect } from 'vitest';
import { eventually } from './shop.js';

const WAITING = sql`select 1 from pg_locks join pg_database on pg_database.oid = database
  where locktype = 'advisory' and not granted and datname = current_database()
    and (classid <> 0 or mode = 'ShareLock')`;

/** Resolves once a write on PostgreSQL is waiting for a key, or a keyed one for maintenance to end. */
export const untilSomeoneWaits = (db) =>
  eventually(async () => expect((await WAITING.execute(db)).rows).not.toEqual([]));
