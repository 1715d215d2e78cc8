import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { Queries } from '../../../shared/database/tables.js';
import { StoregraphError } from '../../../shared/errors.js';
import { emailAddress, textLine } from '../form-fields.js';
import type { CustomerRow } from './account-tables.js';
import { findFormerEmail, keepFormerEmail } from './former-emails.js';

const day = z.iso.date();
const isPastDay = (text: string): boolean => day.safeParse(text).success && Date.parse(text) <= Date.now();

/** Date pickers often send a whole timestamp, of which the day is kept as written. */
const dateOfBirth = textLine
  .transform((text) => (text ? text.replace(/T\d.*$/, '') : text))
  .refine((text) => !text || isPastDay(text), 'must be a day in the past, written as 1990-12-31')
  .optional();

export const customerForm = z.object({
  email: emailAddress,
  firstName: textLine,
  middleName: textLine,
  lastName: textLine,
  title: textLine,
  salutation: textLine,
  companyName: textLine,
  dateOfBirth,
});

export type CustomerDetails = z.infer<typeof customerForm>;

export type StoredCustomer = CustomerDetails & { readonly id: string };

/** Case, surrounding space and the way that an accent is encoded make no difference. */
export const folded = (text: string): string => text.trim().normalize('NFC').toLowerCase();

export const customerOf = ({ id, email, profile }: CustomerRow): StoredCustomer => ({
  ...JSON.parse(profile),
  id,
  email,
});

export function accountById(db: Queries, id: string): Promise<CustomerRow | undefined> {
  return db.selectFrom('customers').selectAll().where('id', '=', id).executeTakeFirst();
}

export function accountByEmail(db: Queries, email: string): Promise<CustomerRow | undefined> {
  return db.selectFrom('customers').selectAll().where('email_key', '=', folded(email)).executeTakeFirst();
}

export async function requireAccount(db: Queries, id: string): Promise<CustomerRow> {
  const account = await accountById(db, id);
  if (!account) throw new StoregraphError('TOKEN_INVALID', 'This account no longer exists.');
  return account;
}

export async function findCustomer(db: Queries, id: string): Promise<StoredCustomer | undefined> {
  const account = await accountById(db, id);
  return account && customerOf(account);
}

function columnsFor({ email, ...profile }: CustomerDetails) {
  const names = [profile.firstName, profile.lastName, profile.companyName].filter(Boolean).join(' ');
  return { email, email_key: folded(email), profile: JSON.stringify(profile), search_text: folded(names) };
}

/** An address stays reserved for the account that has left it, for as long as it can recover that account. */
async function requireUnused(db: Queries, email: string, customerId?: string): Promise<void> {
  const former = await findFormerEmail(db, folded(email));
  if ((former && former.customer_id !== customerId) || (await accountByEmail(db, email))) {
    throw new StoregraphError('EMAIL_IN_USE', 'There is already an account with this email address.');
  }
}

export async function createAccount(
  db: Queries,
  details: CustomerDetails,
  passwordHash: string | null,
): Promise<CustomerRow> {
  await requireUnused(db, details.email);
  const account: CustomerRow = {
    ...columnsFor(details),
    id: randomUUID(),
    email_proven: 0,
    password_hash: passwordHash,
    default_billing_address_id: null,
    default_shipping_address_id: null,
    created_at: Date.now(),
  };
  await db.insertInto('customers').values(account).execute();
  return account;
}

/** A new email address is unproven and unconfirmed, and the reset tokens of the old one stop working. */
export async function updateAccount(
  db: Queries,
  account: CustomerRow,
  details: CustomerDetails,
): Promise<CustomerRow> {
  const changed = { ...account, ...columnsFor({ ...JSON.parse(account.profile), ...details }) };
  if (changed.email_key !== account.email_key) {
    await requireUnused(db, details.email, account.id);
    await keepFormerEmail(db, account, changed.email_key);
    await db
      .deleteFrom('password_resets')
      .where('customer_id', '=', account.id)
      .where('former_email_key', 'is', null)
      .execute();
    changed.email_proven = 0;
  }
  await db.updateTable('customers').set(changed).where('id', '=', account.id).execute();
  return changed;
}
