import { createHash, randomBytes } from 'node:crypto';
import type { Queries } from '../../../shared/database/tables.js';
import { StoregraphError } from '../../../shared/errors.js';
import type { Store } from '../../../shared/store.js';
import type { Mail } from '../mail/mailer.js';
import { resetMail } from './account-mails.js';
import type { CustomerRow } from './account-tables.js';
import { countAttempt, type RateLimit } from './attempts.js';
import { proveEmail, replacePassword } from './credentials.js';
import { accountByEmail, requireAccount } from './customers.js';
import { hashNewPassword } from './passwords.js';
import { accountSettings } from './settings.js';

/** Allows for a lost mail, but not for flooding someone's inbox. */
const RECOVERY_MAILS: RateLimit = { attempts: 3, within: 15 * 60_000 };

const digestOf = (token: string): string => createHash('sha256').update(token.trim()).digest('base64url');

/** Issues a reset token, and returns the mail that carries it. An unknown address gets none. */
export async function startReset({ config, database }: Store, email: string): Promise<Mail | undefined> {
  const settings = config.get(accountSettings);
  const token = randomBytes(32).toString('hex');
  return database.write(async (db) => {
    const account = await accountByEmail(db, email);
    if (!account || (await countAttempt(db, 'recovery', email, RECOVERY_MAILS)) > 0) return undefined;
    await db
      .insertInto('password_resets')
      .values({
        digest: digestOf(token),
        customer_id: account.id,
        expires_at: Date.now() + settings.resetWithin,
      })
      .execute();
    return resetMail(account.email, token, settings);
  });
}

async function accountForResetToken(db: Queries, token: string): Promise<CustomerRow> {
  const reset = await db
    .selectFrom('password_resets')
    .select('customer_id')
    .where('digest', '=', digestOf(token))
    .where('expires_at', '>', Date.now())
    .executeTakeFirst();
  if (reset) return requireAccount(db, reset.customer_id);
  throw new StoregraphError('RESET_TOKEN_INVALID', 'This reset has expired or been used. Ask for a new one.');
}

export async function finishReset(
  { config, database }: Store,
  token: string,
  newPassword: string,
): Promise<CustomerRow> {
  // Looked up twice: here so that a bad token costs no hash, and in the transaction so that it is used once.
  await accountForResetToken(database.read, token);
  const passwordHash = await hashNewPassword(newPassword, config.get(accountSettings).minPasswordLength);
  return database.write(async (db) => {
    const account = await proveEmail(db, await accountForResetToken(db, token));
    await replacePassword(db, account, passwordHash);
    return account;
  });
}
