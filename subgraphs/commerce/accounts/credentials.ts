import { revokeShopper } from '../../../shared/auth/sign-ins.js';
import type { Transaction } from '../../../shared/database/database.js';
import { StoregraphError } from '../../../shared/errors.js';
import type { Store } from '../../../shared/store.js';
import { emailAddress } from '../form-fields.js';
import type { CustomerRow } from './account-tables.js';
import { countAttempt, forgetAttempts } from './attempts.js';
import { accountByEmail, folded } from './customers.js';
import { passwordMatches, withHashingLimit } from './passwords.js';
import { accountSettings } from './settings.js';

function throttled(waitMs: number): StoregraphError {
  const minutes = Math.ceil(waitMs / 60_000);
  const wait = minutes === 1 ? 'a minute' : `${minutes} minutes`;
  const message = `Too many wrong passwords. Try again in ${wait}, or reset the password.`;
  return new StoregraphError('TOO_MANY_ATTEMPTS', message);
}

/**
 * The account with this address and password. An attempt counts as a failure until it has succeeded, so that
 * concurrent guesses, on any replica, get no more tries than sequential ones.
 */
export function checkPassword(
  { config, database }: Store,
  email: string,
  password: string,
): Promise<CustomerRow | undefined> {
  return withHashingLimit(async () => {
    if (!emailAddress.safeParse(email).success) return undefined;
    const { throttle } = config.get(accountSettings);
    const key = `attempts on ${folded(email)}`;
    const waitMs = await database.writeFor(key, (db) => countAttempt(db, 'password', email, throttle));
    if (waitMs > 0) throw throttled(waitMs);

    const account = await accountByEmail(database.read, email);
    if (!(await passwordMatches(password, account?.password_hash))) return undefined;
    await database.writeFor(key, (db) => forgetAttempts(db, 'password', email));
    return account;
  });
}

/** Sets the password, and revokes all reset tokens and every sign-in except `keep`. */
export async function replacePassword(
  db: Transaction,
  { id, email }: CustomerRow,
  passwordHash: string | null,
  keep?: string,
): Promise<void> {
  await db.updateTable('customers').set({ password_hash: passwordHash }).where('id', '=', id).execute();
  await db.deleteFrom('password_resets').where('customer_id', '=', id).execute();
  await forgetAttempts(db, 'password', email);
  await revokeShopper(db, id, keep);
}

/**
 * Prevents account pre-hijacking. Anyone can sign up under someone else's address, so when its owner first
 * proves it, the earlier password, identities and sign-ins are revoked.
 */
export async function proveEmail(db: Transaction, account: CustomerRow): Promise<CustomerRow> {
  if (account.email_proven) return account;
  await replacePassword(db, account, null);
  await db.deleteFrom('customer_identities').where('customer_id', '=', account.id).execute();
  await db.updateTable('customers').set({ email_proven: 1 }).where('id', '=', account.id).execute();
  return { ...account, email_proven: 1, password_hash: null };
}
