// Records what a provider says of refunds and disputes. payment-state.ts explains the rankings.
import type { Queries } from '../../../shared/database/tables.js';
import type { Money } from '../../../shared/money.js';
import type { EventContext } from '../outbox/events.js';
import { type PaymentRow, receivedOf, updatePayment } from '../payment-records/payment-table.js';
import {
  disputesOf,
  newReversal,
  type RefundRow,
  refundsOf,
  unitsOf,
} from '../payment-records/refund-tables.js';
import type { DisputeUpdate, RefundUpdate } from './provider.js';
import { paymentSettings } from './settings.js';

const REFUND_RANKS = { PENDING: 0, SUCCEEDED: 1, FAILED: 2 };
const DISPUTE_RANKS = { OPEN: 0, LOST: 1, WON: 2 };

export interface RefundNews extends RefundUpdate {
  readonly id?: string;
  readonly amount: Money;
}

/** Returns the refund's state if that is new. */
export async function recordRefund(
  { db, config, actor }: EventContext,
  payment: PaymentRow,
  { id, amount, ...news }: RefundNews,
): Promise<RefundRow['state'] | undefined> {
  const all = await refundsOf(db, payment.id);
  // A callback without our id can overtake the answer to our own request. The two rows are then one refund.
  const [known, twin] = all.filter((row) => row.id === id || row.reference === news.reference);
  if (twin) await db.deleteFrom('refunds').where('id', '=', twin.id).execute();
  const latest = [known, twin].reduce<Pick<RefundRow, 'state'> & { message?: string | null }>(
    (best, row) => (row && REFUND_RANKS[row.state] > REFUND_RANKS[best.state] ? row : best),
    news,
  );
  const { state, message = null } = latest;
  const columns = { state, message, reference: news.reference ?? known?.reference, answered: 1 } as const;

  if (known) await db.updateTable('refunds').set(columns).where('id', '=', known.id).execute();
  else
    await db
      .insertInto('refunds')
      .values({ ...newReversal(payment, amount, all), ...columns, origin: 'PROCESSOR', actor })
      .execute();
  if (state === 'PENDING' && payment.due_at === null)
    await updatePayment(db, payment.id, { due_at: Date.now() + config.get(paymentSettings).lookUpAfter });
  return state === known?.state || state === twin?.state ? undefined : state;
}

/** Records that all of the payment went back, in refunds that the provider may never list. */
export async function recordRemainder({ db, actor }: EventContext, payment: PaymentRow): Promise<void> {
  const all = await refundsOf(db, payment.id);
  if (all.some(({ origin }) => origin === 'REMAINDER')) return;
  const columns = { state: 'SUCCEEDED', origin: 'REMAINDER', answered: 1, actor } as const;
  await db
    .insertInto('refunds')
    .values({ ...newReversal(payment, receivedOf(payment), all), ...columns })
    .execute();
}

/** Adds up the refunds that succeeded, after fitting the remainder, if there is one, to the others. */
export async function sumRefunds(
  db: Queries,
  payment: PaymentRow,
): Promise<{ units: number; isWhole: boolean }> {
  const succeeded = (await refundsOf(db, payment.id)).filter(({ state }) => state === 'SUCCEEDED');
  const remainder = succeeded.find(({ origin }) => origin === 'REMAINDER');
  const listed = unitsOf(
    payment,
    succeeded.filter((row) => row !== remainder),
  );
  const { minorUnits, currency } = receivedOf(payment);
  if (!remainder) return { units: listed, isWhole: succeeded.length > 0 && listed >= minorUnits };

  const rest = Math.max(0, minorUnits - listed);
  await db
    .updateTable('refunds')
    .set({ minor_units: rest, currency })
    .where('id', '=', remainder.id)
    .execute();
  return { units: listed + rest, isWhole: true };
}

/** Returns whether the dispute, or its state, is new. */
export async function recordDispute(
  db: Queries,
  payment: PaymentRow,
  { amount, state, reference, reason }: DisputeUpdate,
): Promise<boolean> {
  const all = await disputesOf(db, payment.id);
  const known = all.find((row) => row.reference === reference);
  if (known && DISPUTE_RANKS[state] <= DISPUTE_RANKS[known.state]) return false;
  if (known) await db.updateTable('disputes').set({ state }).where('id', '=', known.id).execute();
  else
    await db
      .insertInto('disputes')
      .values({ ...newReversal(payment, amount, all), state, reference, reason })
      .execute();
  return true;
}
