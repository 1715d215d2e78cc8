import { createHash, randomBytes } from 'node:crypto';
import type { Queries } from '../../../shared/database/tables.js';
import { StoregraphError } from '../../../shared/errors.js';
import type { Store } from '../../../shared/store.js';
import { composeMail } from '../mail/compose.js';
import type { Mail } from '../mail/mailer.js';
import type { CustomerRow, FormerEmailRow } from './account-tables.js';
import { countAttempt, type RateLimit } from './attempts.js';
import { proveEmail, replacePassword } from './credentials.js';
import { accountByEmail, folded, requireAccount } from './customers.js';
import {
  findFormerEmail,
  formerEmailsOf,
  GRACE_DAYS,
  isEmailConfirmed,
  restoreEmail,
} from './former-emails.js';
import { hashNewPassword } from './passwords.js';
import { accountSettings } from './settings.js';

/** Allows for a lost mail, but not for flooding someone's inbox. */
const RECOVERY_MAILS: RateLimit = { attempts: 3, within: 15 * 60_000 };

const digestOf = (token: string): string => createHash('sha256').update(token.trim()).digest('base64url');

/** Issues a reset token, and returns the mail that carries it. An unknown address gets none. */
export async function startReset(
  { config, database }: Store,
  email: string,
  locale: string,
): Promise<Mail | undefined> {
  const settings = config.get(accountSettings);
  const token = randomBytes(32).toString('hex');
  return database.write(async (db) => {
    const former = await findFormerEmail(db, folded(email));
    const account = await (former ? requireAccount(db, former.customer_id) : accountByEmail(db, email));
    if (!account || (await countAttempt(db, 'recovery', email, RECOVERY_MAILS)) > 0) return undefined;
    if (!former && !(await isEmailConfirmed(db, account)))
      return { to: account.email, ...composeMail(config, 'emailUnconfirmed', locale) };
    await db
      .insertInto('password_resets')
      .values({
        digest: digestOf(token),
        customer_id: account.id,
        former_email_key: former?.email_key,
        expires_at: Date.now() + settings.resetWithin,
      })
      .execute();
    const [oldest] = await formerEmailsOf(db, account);
    const isOutranked = oldest !== undefined && oldest.email_key !== former?.email_key;
    const view = {
      token,
      resetUrl: settings.resetUrl?.replaceAll('{token}', token),
      minutes: Math.ceil(settings.resetWithin / 60_000),
      days: isOutranked ? GRACE_DAYS : undefined,
    };
    return { to: (former ?? account).email, ...composeMail(config, 'passwordReset', locale, view) };
  });
}

async function requireReset(
  db: Queries,
  token: string,
): Promise<{ customerId: string; former?: FormerEmailRow }> {
  const reset = await db
    .selectFrom('password_resets')
    .selectAll()
    .where('digest', '=', digestOf(token))
    .where('expires_at', '>', Date.now())
    .executeTakeFirst();
  if (reset) {
    const { customer_id: customerId, former_email_key: formerKey } = reset;
    if (formerKey === null) return { customerId };
    const former = await findFormerEmail(db, formerKey);
    if (former?.customer_id === customerId) return { customerId, former };
  }
  throw new StoregraphError('RESET_TOKEN_INVALID', 'This reset has expired or been used. Ask for a new one.');
}

export async function finishReset(
  { config, database }: Store,
  token: string,
  newPassword: string,
): Promise<CustomerRow> {
  // Looked up twice: here so that a bad token costs no hash, and in the transaction so that it is used once.
  await requireReset(database.read, token);
  const passwordHash = await hashNewPassword(newPassword, config.get(accountSettings).minPasswordLength);
  return database.write(async (db) => {
    const { customerId, former } = await requireReset(db, token);
    const account = await proveEmail(
      db,
      await (former ? restoreEmail(db, former) : requireAccount(db, customerId)),
    );
    await replacePassword(db, account, passwordHash);
    return account;
  });
}
