import { isHeld, leaseUntil } from '../../../../shared/database/lease.js';
import type { Migrations, Queries } from '../../../../shared/database/tables.js';
import { quote, StoregraphError } from '../../../../shared/errors.js';
import type { Money } from '../../../../shared/money.js';

/** The backend's payments have no idempotency key, so this table maps each key to the payment that it made. */
interface IdempotencyRow extends IdempotencyKey {
  minor_units: number;
  currency: string;
  /** Null until the backend has answered. */
  payment_id: string | null;
  /** The expiry of the lease that one request holds while it calls the backend. The others wait. */
  leased_until: number;
  created_at: number;
}

export interface IdempotencyKey {
  connector: string;
  shopper_id: string;
  idempotency_key: string;
}

declare module '../../../../shared/database/tables.js' {
  interface Tables {
    payment_claims: IdempotencyRow;
  }
}

export const idempotencyKeyMigrations: Migrations = {
  '0250_payment_claims': {
    up: (db) =>
      db.schema
        .createTable('payment_claims')
        .addColumn('connector', 'text', (column) => column.notNull())
        .addColumn('shopper_id', 'text', (column) => column.notNull())
        .addColumn('idempotency_key', 'text', (column) => column.notNull())
        .addColumn('minor_units', 'bigint', (column) => column.notNull())
        .addColumn('currency', 'text', (column) => column.notNull())
        .addColumn('payment_id', 'text')
        .addColumn('leased_until', 'bigint', (column) => column.notNull())
        .addColumn('created_at', 'bigint', (column) => column.notNull())
        .addPrimaryKeyConstraint('payment_claims_key', ['connector', 'shopper_id', 'idempotency_key'])
        .execute(),
  },
};

const KEEP_MS = 30 * 86_400_000;

/** `unanswered` means that an earlier request with this key never learnt whether the backend made the payment. */
export type KeyStatus =
  { readonly is: 'first' | 'unanswered' | 'taken' } | { readonly is: 'paid'; readonly paymentId: string };

export function keysOf(
  db: Queries,
  owner: Omit<IdempotencyKey, 'idempotency_key'>,
): Promise<IdempotencyRow[]> {
  return db
    .selectFrom('payment_claims')
    .selectAll()
    .where((row) => row.and(owner))
    .execute();
}

export async function updateKey(
  db: Queries,
  key: IdempotencyKey,
  change: Partial<IdempotencyRow>,
): Promise<void> {
  await db
    .updateTable('payment_claims')
    .set(change)
    .where((row) => row.and(key))
    .execute();
}

/** Call it in a transaction. Unless the key is paid or taken, the caller holds it for `leaseMs`. */
export async function acquireKey(
  db: Queries,
  key: IdempotencyKey,
  amount: Money,
  leaseMs: number,
): Promise<KeyStatus> {
  const { minorUnits, currency } = amount;
  const earlier = await db
    .selectFrom('payment_claims')
    .selectAll()
    .where((row) => row.and(key))
    .executeTakeFirst();
  if (!earlier) {
    const row = {
      ...key,
      minor_units: minorUnits,
      currency,
      leased_until: leaseUntil(leaseMs),
      created_at: Date.now(),
    };
    await db.insertInto('payment_claims').values(row).execute();
    return { is: 'first' };
  }
  if (earlier.minor_units !== minorUnits || earlier.currency !== currency) {
    throw new StoregraphError(
      'CONFLICT',
      `The idempotency key ${quote(key.idempotency_key)} was used for another amount.`,
    );
  }
  if (earlier.payment_id !== null) return { is: 'paid', paymentId: earlier.payment_id };
  if (isHeld(earlier.leased_until)) return { is: 'taken' };
  await updateKey(db, key, { leased_until: leaseUntil(leaseMs) });
  return { is: 'unanswered' };
}

export async function removeOldKeys(db: Queries): Promise<void> {
  await db
    .deleteFrom('payment_claims')
    .where('created_at', '<', Date.now() - KEEP_MS)
    .execute();
}
