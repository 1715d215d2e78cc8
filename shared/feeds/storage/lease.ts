import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Database, Transaction } from '../../database/database.js';
import { fencedUpdate, isExpired, keepRenewing, leaseFor } from '../../database/lease.js';
import type { Queries } from '../../database/tables.js';
import type { Log } from '../../log.js';

/** The lease on importing, which one process holds at a time. */
export interface ImportLease {
  /** A fenced transaction: it fails if another process has taken the lease, so a stalled import does no harm. */
  write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
  /** A last `write`, which gives up the lease as it commits. */
  finish(work: (transaction: Transaction) => Promise<void>): Promise<void>;
  release(): Promise<void>;
}

const RETRY_MS = 50;

async function isFree(db: Queries): Promise<boolean> {
  const lease = await db.selectFrom('import_lease').selectAll().executeTakeFirst();
  return !lease || isExpired(lease);
}

async function tryAcquire(db: Queries, holder: string): Promise<boolean> {
  if (!(await isFree(db))) return false;
  await db.deleteFrom('import_lease').execute();
  await db.insertInto('import_lease').values(leaseFor(holder)).execute();
  return true;
}

export interface WaitOptions {
  readonly signal?: AbortSignal;
  /** Called on each poll while another import holds the lease. */
  onWait?(): void;
}

/** Waits for the import that is running, if any. */
export async function acquireImportLease(
  database: Database,
  log: Log,
  { signal, onWait }: WaitOptions,
): Promise<ImportLease> {
  const holder = randomUUID();
  while (!((await isFree(database.read)) && (await database.write((db) => tryAcquire(db, holder))))) {
    onWait?.();
    await sleep(RETRY_MS, undefined, { signal });
  }

  const write: ImportLease['write'] = (work) =>
    database.write(async (db) => {
      const renewal = db.updateTable('import_lease').set(leaseFor(holder));
      await fencedUpdate(
        renewal.where('holder', '=', holder),
        'This import stalled, and another took its turn. Run it again.',
      );
      return work(db);
    });
  const renew = () => write(async () => {});
  const stopRenewing = keepRenewing('renew the import lease', renew, log);
  const deleteLease = (db: Queries) => db.deleteFrom('import_lease').where('holder', '=', holder).execute();
  let finished = false;

  return {
    write,
    async finish(work) {
      await stopRenewing();
      await write(async (db) => {
        await work(db);
        await deleteLease(db);
      });
      finished = true;
    },
    async release() {
      await stopRenewing();
      if (!finished) await database.write(deleteLease);
    },
  };
}
