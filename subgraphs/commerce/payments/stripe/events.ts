import type Stripe from 'stripe';
import type { PaymentUpdate } from '../provider.js';
import { FLOW, PAYMENT_ID } from './requests.js';
import {
  DELAYED_FAILURE,
  disputeUpdate,
  idOf,
  intentUpdate,
  refundUpdate,
  sessionUpdate,
} from './updates.js';

type News = (PaymentUpdate & { readonly paymentId: string }) | undefined;

/** The account may take other payments too. Those lack our metadata. */
function about<Source extends { metadata: Stripe.Metadata | null }>(
  source: Source,
  read: (source: Source) => PaymentUpdate,
): News {
  const paymentId = source.metadata?.[PAYMENT_ID];
  return paymentId ? { ...read(source), paymentId } : undefined;
}

/** What a verified event says about one of our payments. */
export async function newsIn(event: Stripe.Event, stripe: Stripe): Promise<News> {
  /** A refund or a dispute names its PaymentIntent, whose metadata names our payment. */
  async function aboutIntentOf(
    reversal: Stripe.Refund | Stripe.Dispute,
    read: () => Partial<PaymentUpdate>,
  ): Promise<News> {
    const id = idOf(reversal.payment_intent);
    if (!id) return undefined;
    return about(await stripe.paymentIntents.retrieve(id), (intent) => ({
      ...intentUpdate(intent),
      ...read(),
    }));
  }

  switch (event.type) {
    case 'checkout.session.completed':
    case 'checkout.session.async_payment_succeeded':
    case 'checkout.session.expired':
      return about(event.data.object, sessionUpdate);
    case 'checkout.session.async_payment_failed':
      return about(event.data.object, () => DELAYED_FAILURE);
    case 'payment_intent.succeeded':
      return about(event.data.object, intentUpdate);
    case 'payment_intent.processing':
    case 'payment_intent.payment_failed':
    case 'payment_intent.canceled': {
      // Checkout shows these on its own page. In a form they alternate, so only the current state is news.
      const { id, metadata } = event.data.object;
      return metadata[FLOW] === 'EMBEDDED'
        ? about(await stripe.paymentIntents.retrieve(id), intentUpdate)
        : undefined;
    }
    case 'refund.created':
    case 'refund.updated':
    case 'refund.failed': {
      const refund = event.data.object;
      return aboutIntentOf(refund, () => ({ refunds: [refundUpdate(refund)] }));
    }
    case 'charge.dispute.created':
    case 'charge.dispute.updated':
    case 'charge.dispute.closed': {
      const dispute = event.data.object;
      return aboutIntentOf(dispute, () => ({ disputes: [disputeUpdate(dispute)] }));
    }
    default:
      return undefined;
  }
}
