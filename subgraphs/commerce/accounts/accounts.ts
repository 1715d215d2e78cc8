import type { Caller } from '../../../shared/auth/caller.js';
import type { Queries } from '../../../shared/database/tables.js';
import type { Platform } from '../../../shared/platform.js';
import type { Resolvers } from '../generated/graph.js';
import { addressOperations } from './address-operations.js';
import { customerOperations } from './customer-operations.js';

async function removeExpired(db: Queries): Promise<void> {
  for (const table of ['password_resets', 'account_attempts'] as const) {
    await db.deleteFrom(table).where('expires_at', '<', Date.now()).execute();
  }
}

/** The account operations of the `local` connector. */
export function openAccounts(platform: Platform): Pick<Resolvers<Caller>, 'Query' | 'Mutation'> {
  platform.schedule({
    name: 'remove expired reset tokens and attempts',
    everyMs: 10 * 60_000,
    run: () => platform.database.write(removeExpired),
  });
  const [customers, addresses] = [customerOperations(platform), addressOperations(platform.database)];
  return {
    Query: { ...customers.Query, ...addresses.Query },
    Mutation: { ...customers.Mutation, ...addresses.Mutation },
  };
}
