import type { AccessData } from '../../shared/auth/access-data.js';
import type { Caller } from '../../shared/auth/caller.js';
import type { Scope } from '../../shared/channels/scope.js';
import type { Configuration } from '../../shared/config/configuration.js';
import type { Transaction } from '../../shared/database/database.js';
import type { Queries } from '../../shared/database/tables.js';
import { StoregraphError } from '../../shared/errors.js';
import type { Store } from '../../shared/store.js';

/** One request of a shopper whose sign-in is confirmed. */
export interface ShopperContext<Db extends Queries = Queries> {
  readonly db: Db;
  readonly config: Configuration;
  readonly scope: Scope;
  readonly shopperId: string;
  /** Absent for a guest. */
  readonly customerId?: string;
}

export interface ShopperContexts {
  read<T>(caller: Caller, work: (context: ShopperContext) => Promise<T>): Promise<T>;
  /** Runs in one transaction, so whatever `work` has checked still holds when it commits. */
  write<T>(caller: Caller, work: (context: ShopperContext<Transaction>) => Promise<T>): Promise<T>;
}

export function shopperContexts({ database, config }: Store): ShopperContexts {
  async function shopperOf(caller: Caller): Promise<Omit<ShopperContext, 'db'>> {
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

export type CustomerAccess = AccessData & { readonly customerId: string };

/** Undefined for a guest, with or without a token. */
export async function customerAccess(caller: Caller): Promise<CustomerAccess | undefined> {
  if (!caller.access) return undefined;
  const { customerId, ...access } = await caller.requireAccess();
  return customerId === undefined ? undefined : { ...access, customerId };
}

/** A guest gets FORBIDDEN, because UNAUTHENTICATED would make the storefront client refresh its token in vain. */
export async function requireCustomer(caller: Caller): Promise<CustomerAccess> {
  const access = await customerAccess(caller);
  if (!access) throw new StoregraphError('FORBIDDEN', 'Sign in to your account first.');
  return access;
}
