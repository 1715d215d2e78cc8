// A sign-in is enough to change an account's address, and must not be enough to take the account. So the new
// address recovers nothing until it is confirmed, by a sign-in with it. The old one recovers the account until
// then, and for a grace period after, in case the password was stolen too. An earlier address outranks a later one.
import type { Queries } from '../../../shared/database/tables.js';
import type { CustomerRow, FormerEmailRow } from './account-tables.js';

export const GRACE_DAYS = 7;

const formerEmails = (db: Queries) =>
  db
    .selectFrom('former_emails')
    .selectAll()
    .where((eb) => eb('expires_at', 'is', null).or('expires_at', '>', Date.now()));

export function findFormerEmail(db: Queries, emailKey: string): Promise<FormerEmailRow | undefined> {
  return formerEmails(db).where('email_key', '=', emailKey).executeTakeFirst();
}

/** The addresses that can take the account back, oldest first. */
export const formerEmailsOf = (db: Queries, { id }: CustomerRow): Promise<FormerEmailRow[]> =>
  formerEmails(db).where('customer_id', '=', id).orderBy('position').execute();

/** The account's last confirmed address, for as long as its present one is unconfirmed. */
const awaitsConfirmation = ({ expires_at }: FormerEmailRow): boolean => expires_at === null;

export async function isEmailConfirmed(db: Queries, account: CustomerRow): Promise<boolean> {
  return !(await formerEmailsOf(db, account)).some(awaitsConfirmation);
}

async function dropFormerEmailsFrom(db: Queries, { customer_id, position }: FormerEmailRow): Promise<void> {
  await db
    .deleteFrom('former_emails')
    .where('customer_id', '=', customer_id)
    .where('position', '>=', position)
    .execute();
}

/**
 * Call as an account takes the address `nextKey`. An address that was never confirmed is not kept. Nor are those
 * that came after `nextKey`, or a thief who moved the account away and back would outrank its owner.
 */
export async function keepFormerEmail(db: Queries, account: CustomerRow, nextKey: string): Promise<void> {
  const { id, email, email_key } = account;
  const earlier = await formerEmailsOf(db, account);
  const returnedTo = earlier.find((former) => former.email_key === nextKey);
  if (returnedTo) return dropFormerEmailsFrom(db, returnedTo);
  await db.deleteFrom('former_emails').where('email_key', 'in', [email_key, nextKey]).execute();
  if (earlier.some(awaitsConfirmation)) return;
  const position = (earlier.at(-1)?.position ?? 0) + 1;
  await db.insertInto('former_emails').values({ email_key, email, customer_id: id, position }).execute();
}

/** Starts the grace period, unless the address has changed again since `account` was read. */
export async function confirmEmail(db: Queries, { id, email_key }: CustomerRow): Promise<void> {
  const unchanged = db
    .selectFrom('customers')
    .select('id')
    .where((row) => row.and({ id, email_key }));
  await db
    .updateTable('former_emails')
    .set({ expires_at: Date.now() + GRACE_DAYS * 86_400_000 })
    .where('customer_id', 'in', unchanged)
    .where('expires_at', 'is', null)
    .execute();
}

/** Gives the account its address back, as yet unproven. Later addresses lose their claim, and earlier ones keep it. */
export async function restoreEmail(db: Queries, former: FormerEmailRow): Promise<CustomerRow> {
  const { customer_id, email, email_key } = former;
  await dropFormerEmailsFrom(db, former);
  return db
    .updateTable('customers')
    .set({ email, email_key, email_proven: 0 })
    .where('id', '=', customer_id)
    .returningAll()
    .executeTakeFirstOrThrow();
}

/** Moves the account back from an address that it has not confirmed, and tells whether it did. */
export async function undoUnconfirmedChange(db: Queries, account: CustomerRow): Promise<boolean> {
  const former = (await formerEmailsOf(db, account)).find(awaitsConfirmation);
  if (former) await restoreEmail(db, former);
  return former !== undefined;
}
