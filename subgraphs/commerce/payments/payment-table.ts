import type { Migrations, Queries } from '../../../shared/database/tables.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import type { Payment, PaymentState } from '../../../shared/plugins/payment-backend.js';
import { isStoredId } from '../rows.js';

export interface PaymentRow {
  id: string;
  shopper_id: string;
  /** The sequence number, from 1. Timestamps can tie. */
  position: number;
  minor_units: number;
  currency: string;
  state: PaymentState;
  idempotency_key: string | null;
  order_id: string | null;
  provider: string;
  /** Whether the provider has answered `start`. Until it has, a retry asks it again. */
  started: 0 | 1;
  /** The expiry of the lease that a process holds while it calls the provider, or 0. */
  busy_until: number;
  reference: string | null;
  redirect_url: string | null;
  message: string | null;
  created_at: number;
  updated_at: number;
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    payments: PaymentRow;
  }
}

export const paymentMigrations: Migrations = {
  '0200_payments': {
    async up({ schema }) {
      await schema
        .createTable('payments')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('shopper_id', 'text', (column) => column.notNull())
        .addColumn('position', 'bigint', (column) => column.notNull().unique())
        .addColumn('minor_units', 'bigint', (column) => column.notNull())
        .addColumn('currency', 'text', (column) => column.notNull())
        .addColumn('state', 'text', (column) => column.notNull())
        .addColumn('idempotency_key', 'text')
        .addColumn('order_id', 'text')
        .addColumn('provider', 'text', (column) => column.notNull())
        .addColumn('started', 'integer', (column) => column.notNull())
        .addColumn('busy_until', 'bigint', (column) => column.notNull())
        .addColumn('reference', 'text')
        .addColumn('redirect_url', 'text')
        .addColumn('message', 'text')
        .addColumn('created_at', 'bigint', (column) => column.notNull())
        .addColumn('updated_at', 'bigint', (column) => column.notNull())
        .addUniqueConstraint('payments_by_idempotency_key', ['shopper_id', 'idempotency_key'])
        .execute();
      await schema.createIndex('payments_by_order').on('payments').column('order_id').execute();
    },
  },
};

export function paymentOf(row: PaymentRow): Payment {
  return {
    id: row.id,
    amount: { minorUnits: row.minor_units, currency: row.currency },
    state: row.state,
    createdAt: new Date(row.created_at),
    orderId: row.order_id ?? undefined,
    provider: row.provider,
    reference: row.reference ?? undefined,
    redirectUrl: (row.state === 'PENDING' && row.redirect_url) || undefined,
    message: row.message ?? undefined,
  };
}

export const allPayments = (db: Queries) => db.selectFrom('payments').selectAll();

export async function findPayment(db: Queries, id: string): Promise<PaymentRow | undefined> {
  return isStoredId(id) ? allPayments(db).where('id', '=', id).executeTakeFirst() : undefined;
}

/** A payment that is not `owner`'s is not found. */
export async function requirePayment(
  db: Queries,
  id: string,
  owner: Partial<Pick<PaymentRow, 'shopper_id' | 'provider'>> = {},
): Promise<PaymentRow> {
  const row = await findPayment(db, id);
  const { shopper_id = row?.shopper_id, provider = row?.provider } = owner;
  if (row && row.shopper_id === shopper_id && row.provider === provider) return row;
  throw new StoregraphError('NOT_FOUND', `There is no payment ${quote(id)}.`);
}

export async function updatePayment(
  db: Queries,
  id: string,
  change: Partial<PaymentRow>,
): Promise<PaymentRow> {
  return db.updateTable('payments').set(change).where('id', '=', id).returningAll().executeTakeFirstOrThrow();
}

/** Where both have used one idempotency key, it stays with the guest's payment, which the storefront may retry. */
export async function reassignPayments(db: Queries, guestId: string, customerId: string): Promise<void> {
  const guestKeys = db.selectFrom('payments').select('idempotency_key').where('shopper_id', '=', guestId);
  await db
    .updateTable('payments')
    .set({ idempotency_key: null })
    .where('shopper_id', '=', customerId)
    .where('idempotency_key', 'in', guestKeys)
    .execute();
  await db
    .updateTable('payments')
    .set({ shopper_id: customerId })
    .where('shopper_id', '=', guestId)
    .execute();
}
