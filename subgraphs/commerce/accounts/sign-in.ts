import type { Grant } from '../../../shared/auth/tokens.js';
import type { Transaction } from '../../../shared/database/database.js';
import { StoregraphError } from '../../../shared/errors.js';
import type { Store } from '../../../shared/store.js';
import type { SignInBody } from '../connector.js';
import type { CustomerRow } from './account-tables.js';
import { checkPassword, proveEmail } from './credentials.js';
import { accountByEmail, accountById, createAccount, folded, requireAccount } from './customers.js';
import { confirmEmail, formerEmailsOf, isEmailConfirmed, undoUnconfirmedChange } from './former-emails.js';
import { type Identity, verifyIdentity } from './identity-tokens.js';
import { accountSettings } from './settings.js';

export const wrongCredentials = (): StoregraphError =>
  new StoregraphError('INVALID_CREDENTIALS', 'The email address or password is wrong.');

/** Finds the account by issuer and subject. The email address is used only the first time, to link or create one. */
async function accountFor(db: Transaction, { issuer, subject, details }: Identity): Promise<CustomerRow> {
  const known = await db
    .selectFrom('customer_identities')
    .select('customer_id')
    .where('issuer', '=', issuer)
    .where('subject', '=', subject)
    .executeTakeFirst();
  if (known) {
    const account = await requireAccount(db, known.customer_id);
    if (details && folded(details.email) === account.email_key) await confirmEmail(db, account);
    return account;
  }
  if (!details) {
    throw new StoregraphError('INVALID_CREDENTIALS', 'The identity token holds no verified email address.');
  }

  const holder = await accountByEmail(db, details.email);
  // The provider has proven whose address it is, which an account that only moved to it has not.
  const isHeld = holder && !(await undoUnconfirmedChange(db, holder));
  const found = isHeld ? holder : await createAccount(db, details, null);
  // Prevents pre-hijacking: whoever moved the account here could take it back, with all that the shopper puts in it.
  if (!found.email_proven && (await formerEmailsOf(db, found)).length > 0) {
    const message = 'An account has just moved to this email address. Sign in to it with its password.';
    throw new StoregraphError('INVALID_CREDENTIALS', message);
  }
  const account = await proveEmail(db, found);
  await db.insertInto('customer_identities').values({ issuer, subject, customer_id: account.id }).execute();
  return account;
}

async function accountForPassword(
  store: Store,
  { username, password }: SignInBody,
): Promise<CustomerRow | undefined> {
  const { database } = store;
  const account = await checkPassword(store, username ?? '', password ?? '');
  if (account && !(await isEmailConfirmed(database.read, account)))
    await database.write((db) => confirmEmail(db, account));
  return account;
}

async function authenticate(store: Store, body: SignInBody): Promise<CustomerRow | undefined> {
  const token = body.authHint?.token;
  if (!token) return accountForPassword(store, body);
  const identity = await verifyIdentity(token, store.config.get(accountSettings).identityProviders);
  return store.database.write((db) => accountFor(db, identity));
}

/** Signs in with a password or an identity token. Undefined when the body holds neither, which asks for a guest. */
export async function signInCustomer(store: Store, body: SignInBody): Promise<Grant | undefined> {
  if (!body.username && !body.password && !body.authHint?.token) return undefined;
  const account = await authenticate(store, body);
  if (!account) throw wrongCredentials();
  return {
    shopperId: account.id,
    customerId: account.id,
    async confirm() {
      const now = await accountById(store.database.read, account.id);
      if (now?.password_hash !== account.password_hash) throw wrongCredentials();
    },
  };
}
