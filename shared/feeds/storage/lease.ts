import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { repeat } from '../../async/periodic-task.js';
import type { Database, Transaction } from '../../database/database.js';
import { claimFor, isAbandoned, RENEW_CLAIM_MS } from '../../database/lease.js';
import type { Queries } from '../../database/tables.js';
import { StoregraphError } from '../../errors.js';
import type { Log } from '../../log.js';

/** The right to import. One process has it at a time, and loses it by dying. */
export interface Lease {
  /** A transaction that fails if the lease has passed to another process, so a stalled import does no harm. */
  write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
  /** A last `write`, which gives up the lease as it commits. */
  finish(work: (transaction: Transaction) => Promise<void>): Promise<void>;
  release(): Promise<void>;
}

const RETRY_MS = 50;

async function isFree(db: Queries): Promise<boolean> {
  const claim = await db.selectFrom('import_lease').selectAll().executeTakeFirst();
  return !claim || isAbandoned(claim);
}

async function take(db: Queries, holder: string): Promise<boolean> {
  if (!(await isFree(db))) return false;
  await db.deleteFrom('import_lease').execute();
  await db.insertInto('import_lease').values(claimFor(holder)).execute();
  return true;
}

export interface Waiting {
  readonly signal?: AbortSignal;
  /** Called for as long as another import has the turn. */
  onWait?(): void;
}

/** Waits for the import that is running, if any. */
export async function acquireLease(
  database: Database,
  log: Log,
  { signal, onWait }: Waiting,
): Promise<Lease> {
  const holder = randomUUID();
  while (!((await isFree(database.read)) && (await database.write((db) => take(db, holder))))) {
    onWait?.();
    await sleep(RETRY_MS, undefined, { signal });
  }

  const write: Lease['write'] = (work) =>
    database.write(async (db) => {
      const renewal = db.updateTable('import_lease').set(claimFor(holder));
      const { numUpdatedRows } = await renewal.where('holder', '=', holder).executeTakeFirst();
      if (numUpdatedRows > 0) return work(db);
      throw new StoregraphError('CONFLICT', 'This import stalled, and another took its turn. Run it again.');
    });
  const renew = () => write(async () => {});
  const stopRenewing = repeat({ name: 'renew the import lease', everyMs: RENEW_CLAIM_MS, run: renew }, log);
  const giveUp = (db: Queries) => db.deleteFrom('import_lease').where('holder', '=', holder).execute();
  let finished = false;

  return {
    write,
    async finish(work) {
      await stopRenewing();
      await write(async (db) => {
        await work(db);
        await giveUp(db);
      });
      finished = true;
    },
    async release() {
      await stopRenewing();
      if (!finished) await database.write(giveUp);
    },
  };
}
