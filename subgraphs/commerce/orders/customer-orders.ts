import type { ExpressionBuilder, ExpressionWrapper, SqlBool } from 'kysely';
import type { Queries, Tables } from '../../../shared/database/tables.js';
import type { CustomerRow } from '../accounts/account-tables.js';
import { accountByEmail, accountById, folded } from '../accounts/customers.js';

/** A customer, or a guest, who is known by an email address alone. */
export interface Person {
  readonly account?: CustomerRow;
  /** Folded. An account's former addresses are among them. */
  readonly emails: readonly string[];
}

export async function findPerson(db: Queries, idOrEmail: string): Promise<Person> {
  const account = await (idOrEmail.includes('@') ? accountByEmail : accountById)(db, idOrEmail);
  if (!account) return { emails: [folded(idOrEmail)] };
  const former = await db
    .selectFrom('former_emails')
    .select('email_key')
    .where('customer_id', '=', account.id)
    .execute();
  return { account, emails: [account, ...former].map((row) => row.email_key) };
}

/** The account's own orders, and guests' orders to the addresses. Another account's order stays that account's. */
export const isOrderOf =
  ({ account, emails }: Person) =>
  (eb: ExpressionBuilder<Tables, 'orders'>): ExpressionWrapper<Tables, 'orders', SqlBool> => {
    const owner = eb
      .selectFrom('customers')
      .select('customers.id')
      .whereRef('customers.id', '=', 'orders.shopper_id');
    const asGuest = eb('email_key', 'in', emails).and(eb.not(eb.exists(owner)));
    return eb.or([asGuest, ...(account ? [eb('shopper_id', '=', account.id)] : [])]);
  };
