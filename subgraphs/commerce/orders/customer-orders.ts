import type { ExpressionBuilder, ExpressionWrapper, SqlBool } from 'kysely';
import type { Queries, Tables } from '../../../shared/database/tables.js';
import type { CustomerRow } from '../accounts/account-tables.js';
import { accountByEmail, accountById, folded } from '../accounts/customers.js';

/** A customer, or a guest, who is known by an email address alone. */
export interface Person {
  readonly account?: CustomerRow;
  /** Folded. */
  readonly email: string;
}

export async function findPerson(db: Queries, idOrEmail: string): Promise<Person> {
  const account = await (idOrEmail.includes('@') ? accountByEmail : accountById)(db, idOrEmail);
  return { account, email: account?.email_key ?? folded(idOrEmail) };
}

/**
 * The account's own orders, and guests' orders to its address. Another account's order stays that account's. A former
 * address finds none, since anyone can sign up with a stranger's and then move to their own.
 */
export const isOrderOf =
  ({ account, email }: Person) =>
  (eb: ExpressionBuilder<Tables, 'orders'>): ExpressionWrapper<Tables, 'orders', SqlBool> => {
    const owner = eb
      .selectFrom('customers')
      .select('customers.id')
      .whereRef('customers.id', '=', 'orders.shopper_id');
    const asGuest = eb('email_key', '=', email).and(eb.not(eb.exists(owner)));
    return eb.or([asGuest, ...(account ? [eb('shopper_id', '=', account.id)] : [])]);
  };
