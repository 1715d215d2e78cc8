// Money goes back to the shopper in two ways: the shop refunds it, or the shopper disputes the payment.
import { randomUUID } from 'node:crypto';
import type { Queries } from '../../../shared/database/tables.js';
import { type Money, sum } from '../../../shared/money.js';
import { type PaymentRow, receivedOf, wasPaid } from './payment-table.js';

interface ReversalRow {
  id: string;
  payment_id: string;
  /** The sequence number within its payment, from 1. */
  position: number;
  minor_units: number;
  currency: string;
  reason: string | null;
  created_at: number;
}

export interface RefundRow extends ReversalRow {
  state: 'PENDING' | 'SUCCEEDED' | 'FAILED';
  /** `REMAINDER` stands for the news that all went back, and so is whatever the other refunds leave. */
  origin: 'SHOP' | 'PROCESSOR' | 'REMAINDER';
  /** Whether the provider has told of it. Until it has, it is asked again. */
  answered: 0 | 1;
  reference: string | null;
  idempotency_key: string | null;
  message: string | null;
  actor: string | null;
  /** JSON, for a refund that staff made on the order: the lines that it is for, which may be none. */
  items: string | null;
}

export interface DisputeRow extends ReversalRow {
  state: 'OPEN' | 'LOST' | 'WON';
  reference: string;
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    refunds: RefundRow;
    disputes: DisputeRow;
  }
}

export const refundsOf = (db: Queries, paymentId: string): Promise<RefundRow[]> =>
  db.selectFrom('refunds').selectAll().where('payment_id', '=', paymentId).orderBy('position').execute();

/** Over all payments of the orders, oldest first. */
export const refundsOfOrders = (
  db: Queries,
  orderIds: readonly string[],
): Promise<(RefundRow & Pick<PaymentRow, 'order_id'>)[]> =>
  db
    .selectFrom('payments')
    .innerJoin('refunds', 'refunds.payment_id', 'payments.id')
    .selectAll('refunds')
    .select('order_id')
    .where('order_id', 'in', orderIds)
    .orderBy('refunds.created_at')
    .orderBy('refunds.position')
    .execute();

export const disputesOf = (db: Queries, paymentId: string): Promise<DisputeRow[]> =>
  db.selectFrom('disputes').selectAll().where('payment_id', '=', paymentId).orderBy('position').execute();

/** A remainder of nothing is kept, since it grows again if another refund fails. */
export const isListed = ({ origin, minor_units }: RefundRow): boolean =>
  origin !== 'REMAINDER' || minor_units > 0;

export const amountOf = (row: { minor_units: number; currency: string }): Money => ({
  minorUnits: row.minor_units,
  currency: row.currency,
});

/** The sum of those that are in the currency which the payment was made in. */
export function unitsOf(payment: PaymentRow, rows: readonly ReversalRow[]): number {
  const { currency } = receivedOf(payment);
  return sum(rows.filter((row) => row.currency === currency).map((row) => row.minor_units));
}

/** What is left after the refunds that have not failed, and the disputes that are lost. */
export async function refundableOf(db: Queries, payment: PaymentRow): Promise<Money> {
  const { minorUnits, currency } = receivedOf(payment);
  if (!wasPaid(payment)) return { minorUnits: 0, currency };
  const refunds = (await refundsOf(db, payment.id)).filter(({ state }) => state !== 'FAILED');
  const lost = (await disputesOf(db, payment.id)).filter(({ state }) => state === 'LOST');
  return { minorUnits: Math.max(0, minorUnits - unitsOf(payment, [...refunds, ...lost])), currency };
}

/** The columns that a new refund or dispute starts with. `earlier` are those that its payment has. */
export function newReversal(
  payment: PaymentRow,
  amount: Money,
  earlier: readonly ReversalRow[],
): ReversalRow {
  return {
    id: randomUUID(),
    payment_id: payment.id,
    position: (earlier.at(-1)?.position ?? 0) + 1,
    minor_units: amount.minorUnits,
    currency: amount.currency,
    reason: null,
    created_at: Date.now(),
  };
}
