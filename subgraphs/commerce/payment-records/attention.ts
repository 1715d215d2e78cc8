// Flags are derived from what is stored, so they do not depend on the order of the news, and clear themselves.
import type { Queries } from '../../../shared/database/tables.js';
import type { PaymentAttention } from '../generated/admin.js';
import { type EventContext, publish } from '../outbox/events.js';
import { presentAdminPayment } from './admin-payment.js';
import { attentionIn, type PaymentRow, receivedOf, updatePayment, wasPaid } from './payment-table.js';
import { disputesOf, refundsOf } from './refund-tables.js';

const columnOf = (reasons: readonly PaymentAttention[]): string | null => reasons.join(' ') || null;

async function ownReasons(db: Queries, row: PaymentRow): Promise<PaymentAttention[]> {
  const refunds = wasPaid(row) ? await refundsOf(db, row.id) : [];
  const disputes = wasPaid(row) ? await disputesOf(db, row.id) : [];
  const { minorUnits, currency } = receivedOf(row);
  const reasons: PaymentAttention[] = [];
  if (row.state === 'SETTLED') {
    const isAmountRight = [minorUnits, minorUnits - row.refunded_units].includes(row.minor_units);
    if (!isAmountRight || [row, ...refunds].some((it) => it.currency !== currency))
      reasons.push('AMOUNT_MISMATCH');
    if (refunds.some(({ state, reference }) => state === 'FAILED' && reference))
      reasons.push('REFUND_FAILED');
  }
  if (disputes.some(({ state }) => state !== 'WON')) reasons.push('DISPUTED');
  const isUnanswered = row.started === 0 || refunds.some(({ answered }) => answered === 0);
  if (isUnanswered && row.checks > 0) reasons.push('OUTCOME_UNKNOWN');
  return reasons;
}

/** Brings a payment's flags up to date. `ofOrder` are the reasons that lie in its order. */
export async function updateAttention(
  context: EventContext,
  row: PaymentRow,
  ofOrder: readonly PaymentAttention[] = [],
): Promise<void> {
  const reasons = [...ofOrder, ...(await ownReasons(context.db, row))];
  const dismissed = attentionIn(row.dismissed).filter((reason) => reasons.includes(reason));
  const open = reasons.filter((reason) => !dismissed.includes(reason));
  const columns = { attention: columnOf(open), dismissed: columnOf(dismissed) };
  if (columns.attention === row.attention && columns.dismissed === row.dismissed) return;

  const flagged = await updatePayment(context.db, row.id, columns);
  if (open.some((reason) => !attentionIn(row.attention).includes(reason)))
    await publish(context, 'payment.flagged', presentAdminPayment(flagged));
}

export function dismissAttention(db: Queries, { id, attention, dismissed }: PaymentRow): Promise<PaymentRow> {
  const reasons = [...attentionIn(dismissed), ...attentionIn(attention)];
  return updatePayment(db, id, { attention: null, dismissed: columnOf(reasons) });
}

/** A reason that has come up anew is no longer dismissed. */
export function undismiss(db: Queries, row: PaymentRow, reason: PaymentAttention): Promise<PaymentRow> {
  return updatePayment(db, row.id, {
    dismissed: columnOf(attentionIn(row.dismissed).filter((it) => it !== reason)),
  });
}
