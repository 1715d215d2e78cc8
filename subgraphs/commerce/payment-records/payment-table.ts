import { randomUUID } from 'node:crypto';
import { nextPositionIn, type Queries } from '../../../shared/database/tables.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import type { Money } from '../../../shared/money.js';
import type { Payment, PaymentOptions, PaymentState } from '../../../shared/plugins/payment-backend.js';
import type { PaymentAttention } from '../generated/admin.js';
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
  /** The reference under which the provider first reported money. Money under another one is a second charge. */
  charge: string | null;
  /** The payment that this one came of: as its second charge, or as money that arrived outside in its place. */
  parent_id: string | null;
  redirect_url: string | null;
  client_secret: string | null;
  message: string | null;
  /** The `PaymentOptions` as JSON. A processor refuses a retry whose parameters differ, so they are kept. */
  options: string | null;
  /** What the processor says that it took, if it has said. */
  received_units: number | null;
  received_currency: string | null;
  /** The sum of the refunds that succeeded. */
  refunded_units: number;
  /** Set when the shop cancelled the payment. It is `REQUESTED` until the processor can take no more money. */
  cancellation: 'REQUESTED' | 'DONE' | null;
  /** When to reconcile it with the processor next, and how often that has been tried. */
  due_at: number | null;
  checks: number;
  /** The reasons why it needs the shop's attention, and those that an admin has dismissed, joined by spaces. */
  attention: string | null;
  dismissed: string | null;
  created_at: number;
  updated_at: number;
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    payments: PaymentRow;
  }
}

/** What the processor took, which is what it was asked for unless it said otherwise. */
export function receivedOf(row: PaymentRow): Money {
  return {
    minorUnits: row.received_units ?? row.minor_units,
    currency: row.received_currency ?? row.currency,
  };
}

export const refundedOf = (row: PaymentRow): Money => ({
  ...receivedOf(row),
  minorUnits: row.refunded_units,
});

export const wasPaid = ({ state }: PaymentRow): boolean => state === 'SETTLED' || state === 'REFUNDED';

export const awaitsStart = ({ state, started }: PaymentRow): boolean => state === 'PENDING' && started === 0;

export const optionsOf = ({ options }: PaymentRow): PaymentOptions => JSON.parse(options ?? '{}');

const ATTENTION: readonly PaymentAttention[] = [
  'OVERPAID',
  'ORDER_ENDED',
  'AMOUNT_MISMATCH',
  'DISPUTED',
  'REFUND_FAILED',
  'OUTCOME_UNKNOWN',
];

/** Reads the column `attention` or `dismissed`. */
export const attentionIn = (column: string | null): PaymentAttention[] =>
  ATTENTION.filter((reason) => column?.split(' ').includes(reason));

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
    clientSecret: (row.state === 'PENDING' && row.client_secret) || undefined,
    message: row.message ?? undefined,
    refunded: refundedOf(row),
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

type NewPayment = Pick<PaymentRow, 'shopper_id' | 'minor_units' | 'currency' | 'provider' | 'started'> &
  Partial<PaymentRow>;

export function insertPayment(db: Queries, columns: NewPayment): Promise<PaymentRow> {
  return db
    .insertInto('payments')
    .values({
      id: randomUUID(),
      position: nextPositionIn('payments'),
      state: 'PENDING',
      checks: 0,
      refunded_units: 0,
      busy_until: 0,
      created_at: Date.now(),
      updated_at: Date.now(),
      ...columns,
    })
    .returningAll()
    .executeTakeFirstOrThrow();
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
