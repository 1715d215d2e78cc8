import type { Caller } from '../../../shared/auth/caller.js';
import type { Scope } from '../../../shared/channels/scope.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { Transaction } from '../../../shared/database/database.js';
import type { Queries } from '../../../shared/database/tables.js';
import type { Store } from '../../../shared/store.js';

/** One request of a shopper whose sign-in is confirmed. */
export interface Visit<Db extends Queries = Queries> {
  readonly db: Db;
  readonly config: Configuration;
  readonly scope: Scope;
  readonly shopperId: string;
  /** Absent for a guest. */
  readonly customerId?: string;
}

export interface Visits {
  read<T>(caller: Caller, work: (visit: Visit) => Promise<T>): Promise<T>;
  /** Runs in one transaction, so whatever `work` has checked still holds when it commits. */
  write<T>(caller: Caller, work: (visit: Visit<Transaction>) => Promise<T>): Promise<T>;
}

export function visitsTo({ database, config }: Store): Visits {
  async function shopperOf(caller: Caller): Promise<Omit<Visit, 'db'>> {
    const { shopperId, customerId } = await caller.requireAccess();
    return { config, scope: caller.scope, shopperId, customerId };
  }

  return {
    read: async (caller, work) => work({ ...(await shopperOf(caller)), db: database.read }),
    async write(caller, work) {
      const shopper = await shopperOf(caller);
      return database.write((db) => work({ ...shopper, db }));
    },
  };
}
