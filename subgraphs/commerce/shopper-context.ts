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
  /** A transaction for the shopper's own carts, wishlists and drafts. Other shoppers write meanwhile. */
  write<T>(caller: Caller, work: (context: ShopperContext) => Promise<T>): Promise<T>;
  /** The same under the store-wide lock too, so that what `work` has checked of stock and codes holds as well. */
  writeStore<T>(caller: Caller, work: (context: ShopperContext<Transaction>) => Promise<T>): Promise<T>;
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
      return database.writeFor(shopper.shopperId, (db) => work({ ...shopper, db }));
    },
    async writeStore(caller, work) {
      const shopper = await shopperOf(caller);
      return database.write(async (db) => {
        await db.lock([shopper.shopperId]);
        return work({ ...shopper, db });
      });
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
