// Flags are derived from what is stored, so they do not depend on the order of the news, and clear themselves.
import type { Queries } from '../../../shared/database/tables.js';
import type { PaymentAttention } from '../generated/admin.js';
import { type EventContext, publish } from '../outbox/events.js';
import { presentAdminPayment } from './admin-payment.js';
import { attentionIn, type PaymentRow, receivedOf, updatePayment, wasPaid } from './payment-table.js';
import { disputesOf, refundsOf } from './refund-tables.js';

const columnOf = (reasons: readonly PaymentAttention[]): string | null => reasons.join(' ') || null;

async function ownReasons(
  db: Queries,
  row: PaymentRow,
  mayHaveReversals: boolean,
): Promise<PaymentAttention[]> {
  const refunds = mayHaveReversals ? await refundsOf(db, row.id) : [];
  const disputes = mayHaveReversals ? await disputesOf(db, row.id) : [];
  const { minorUnits, currency } = receivedOf(row);
  const reasons: PaymentAttention[] = [];
  if (row.state === 'SETTLED') {
    // An order's second charge is weighed against its total.
    if (row.parent_id && row.charge && !row.order_id) reasons.push('OVERPAID');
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
  mayHaveReversals = wasPaid(row),
): Promise<PaymentRow> {
  const reasons = [...ofOrder, ...(await ownReasons(context.db, row, mayHaveReversals))];
  const dismissed = attentionIn(row.dismissed).filter((reason) => reasons.includes(reason));
  const open = reasons.filter((reason) => !dismissed.includes(reason));
  const columns = { attention: columnOf(open), dismissed: columnOf(dismissed) };
  if (columns.attention === row.attention && columns.dismissed === row.dismissed) return row;

  const flagged = await updatePayment(context.db, row.id, columns);
  if (open.some((reason) => !attentionIn(row.attention).includes(reason)))
    await publish(context, 'payment.flagged', presentAdminPayment(flagged));
  return flagged;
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
