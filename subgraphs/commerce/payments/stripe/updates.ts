// Stripe's objects, as news about our payments. A payment's reference is its Checkout Session until it is paid, and
// then its PaymentIntent, which refunds and disputes name.
import type Stripe from 'stripe';
import type { DisputeUpdate, PaymentUpdate, ReportedRefund } from '../provider.js';
import { fromStripeAmount } from './amounts.js';
import { REFUND_ID } from './requests.js';

const PROCESSING: PaymentUpdate = {
  state: 'PENDING',
  processing: true,
  message: 'The payment is being processed.',
};
export const DELAYED_FAILURE: PaymentUpdate = { state: 'FAILED', message: 'The payment did not go through.' };

export const idOf = (object: string | { id: string } | null): string | undefined =>
  typeof object === 'string' ? object : object?.id;

export function sessionUpdate(session: Stripe.Checkout.Session): PaymentUpdate {
  const { id, status, amount_total: total, currency, payment_intent: intent } = session;
  if (session.payment_status === 'paid') {
    const amount = total !== null && currency ? fromStripeAmount(total, currency) : undefined;
    return { state: 'SETTLED', reference: idOf(intent) ?? id, amount };
  }
  if (status === 'expired')
    return { state: 'FAILED', reference: id, message: 'The payment page has expired.' };
  if (status === 'open') return { state: 'PENDING', reference: id, redirectUrl: session.url ?? undefined };
  // It is complete and unpaid: the shopper chose a delayed method, such as a bank debit.
  const hasFailed =
    typeof intent === 'object' && ['requires_payment_method', 'canceled'].includes(intent?.status ?? '');
  return { ...(hasFailed ? DELAYED_FAILURE : PROCESSING), reference: id };
}

/** A decline or a failed 3-D Secure check leaves it pending, since the same form takes another card. */
export function intentUpdate(intent: Stripe.PaymentIntent): PaymentUpdate {
  const { id: reference, status, last_payment_error: error } = intent;
  if (status === 'succeeded')
    return { state: 'SETTLED', reference, amount: fromStripeAmount(intent.amount_received, intent.currency) };
  if (status === 'canceled') return { state: 'FAILED', reference, message: 'The payment was cancelled.' };
  if (status === 'processing') return { ...PROCESSING, reference };
  // Stripe words a card error for the shopper, and any other for the developer.
  const message = error?.type === 'card_error' ? error.message : error && DELAYED_FAILURE.message;
  return {
    state: 'PENDING',
    reference,
    clientSecret: intent.client_secret ?? undefined,
    message: message ?? undefined,
  };
}

const REFUND_STATES: Record<string, ReportedRefund['state']> = {
  succeeded: 'SUCCEEDED',
  failed: 'FAILED',
  canceled: 'FAILED',
};

export function refundUpdate(refund: Stripe.Refund): ReportedRefund {
  return {
    id: refund.metadata?.[REFUND_ID],
    reference: refund.id,
    state: REFUND_STATES[refund.status ?? ''] ?? 'PENDING',
    amount: fromStripeAmount(refund.amount, refund.currency),
    message: refund.failure_reason,
  };
}

/** An inquiry that is closed has taken no money. Nor has a prevented dispute, whose refund is reported by itself. */
const DISPUTE_STATES: Record<string, DisputeUpdate['state']> = {
  won: 'WON',
  warning_closed: 'WON',
  prevented: 'WON',
  lost: 'LOST',
};

export function disputeUpdate({ id, status, amount, currency, reason }: Stripe.Dispute): DisputeUpdate {
  return {
    reference: id,
    state: DISPUTE_STATES[status] ?? 'OPEN',
    amount: fromStripeAmount(amount, currency),
    reason,
  };
}
