import type { Dispute, Payment, Refund } from '../generated/admin.js';
import { presentAdminAmount } from '../market.js';
import { isoTime } from '../rows.js';
import { attentionIn, type PaymentRow, paymentOf, receivedOf, refundedOf, wasPaid } from './payment-table.js';
import { amountOf, type DisputeRow, type RefundRow } from './refund-tables.js';

/** A payment as the shop's staff see it, in the admin API and in webhooks alike. */
export function presentAdminPayment(row: PaymentRow): Omit<Payment, 'refundable' | 'refunds' | 'disputes'> {
  const { id, state, amount, reference, message, orderId } = paymentOf(row);
  return {
    id,
    state,
    amount: presentAdminAmount(amount),
    received: wasPaid(row) ? presentAdminAmount(receivedOf(row)) : undefined,
    refunded: presentAdminAmount(refundedOf(row)),
    attention: attentionIn(row.attention),
    cancelled: state === 'FAILED' && row.cancellation !== null,
    reference,
    message,
    orderId,
    provider: row.provider,
    shopperId: row.shopper_id,
    createdAt: isoTime(row.created_at),
    updatedAt: isoTime(row.updated_at),
  };
}

export function presentRefund(row: RefundRow): Refund {
  const { id, state, reference, reason, message, actor: by, idempotency_key: idempotencyKey } = row;
  const amount = presentAdminAmount(amountOf(row));
  return {
    id,
    state,
    amount,
    reference,
    idempotencyKey,
    reason,
    message,
    by,
    createdAt: isoTime(row.created_at),
  };
}

export function presentDispute(row: DisputeRow): Dispute {
  const { id, state, reference, reason } = row;
  return {
    id,
    state,
    amount: presentAdminAmount(amountOf(row)),
    reference,
    reason,
    createdAt: isoTime(row.created_at),
  };
}
