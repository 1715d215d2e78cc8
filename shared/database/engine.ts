import type { Stop } from '../async/periodic-task.js';
import { StoregraphError } from '../errors.js';
import type { Copier } from './copying/copier.js';
import type { Queries } from './tables.js';

export type Transact = <T>(work: (transaction: Queries) => Promise<T>) => Promise<T>;

/** What differs between SQLite and PostgreSQL. */
export interface Engine {
  readonly read: Queries;
  /** Runs `work` in a transaction that holds the store's one write lock. */
  readonly transact: Transact;
  /** The same, but `work` may share its transaction with other writes that are waiting. */
  readonly transactInGroup?: Transact;
  /** Runs `work` in a transaction that holds the lock of one key, and not the write lock. */
  transactFor?<T>(key: string, work: (transaction: Queries) => Promise<T>): Promise<T>;
  /** Adds the locks of these keys to a transaction that holds the write lock. */
  lockKeys?(transaction: Queries, keys: readonly string[]): Promise<void>;
  /** Excludes every other write, for a migration or a restore, whose statements take as long as they need. */
  readonly maintain: Transact;
  readonly copier: Copier;
  /** LISTEN/NOTIFY: wakes every listening process when this transaction commits. A notification can be lost. */
  notify?(transaction: Queries): void;
  watch?(wake: () => void): Stop;
  analyze?(table: string): Promise<unknown>;
  close(): Promise<void>;
}

/** The store failed, and not the statement: the same call may work later. */
export class DatabaseUnavailable extends StoregraphError {
  constructor(message: string, cause?: unknown) {
    super('UNAVAILABLE', message, { cause });
  }
}

/** How long a write waits for the write lock. */
export const LOCK_WAIT_MS = 30_000;
