// The objects of a Stripe account and their life cycles, after https://docs.stripe.com/api
import type Stripe from 'stripe';
import type { z } from 'zod';
import type { intentParams, refundParams, sessionParams } from './params.js';

export type Session = Pick<
  Stripe.Checkout.Session,
  | 'id'
  | 'object'
  | 'status'
  | 'payment_status'
  | 'url'
  | 'amount_total'
  | 'currency'
  | 'metadata'
  | 'payment_intent'
>;
export type Intent = Pick<
  Stripe.PaymentIntent,
  | 'id'
  | 'object'
  | 'status'
  | 'amount'
  | 'amount_received'
  | 'currency'
  | 'metadata'
  | 'client_secret'
  | 'last_payment_error'
>;
export type Refund = Pick<
  Stripe.Refund,
  'id' | 'object' | 'status' | 'amount' | 'currency' | 'metadata' | 'payment_intent' | 'failure_reason'
>;
export type Dispute = Pick<
  Stripe.Dispute,
  'id' | 'object' | 'status' | 'amount' | 'currency' | 'reason' | 'payment_intent'
>;

export interface AccountEvent extends Pick<Stripe.Event, 'id' | 'object' | 'type'> {
  data: { object: Session | Intent | Refund | Dispute };
}

/** What happens when the shopper submits a payment method, or their bank answers. */
export type Outcome = 'succeeds' | 'is declined' | 'needs 3-D Secure' | 'is delayed';

export class ApiError extends Error {
  readonly status: number;
  readonly type: string;

  constructor(message: string, status = 400, type = 'invalid_request_error') {
    super(message);
    this.status = status;
    this.type = type;
  }
}

export function found<T>(objects: Map<string, T>, id: string): T {
  const object = objects.get(id);
  if (!object) throw new ApiError(`No such object: '${id}'`, 404);
  return object;
}

function requireChargeable(amount: number, currency: string): void {
  if (['bhd', 'jod', 'kwd', 'omr', 'tnd'].includes(currency) && amount % 10 !== 0)
    throw new ApiError('The amount must be a multiple of 10.');
  if (['isk', 'ugx'].includes(currency) && amount % 100 !== 0)
    throw new ApiError('The amount must be a multiple of 100.');
}

export class Account {
  readonly sessions = new Map<string, Session>();
  readonly sessionParams = new Map<string, z.infer<typeof sessionParams>>();
  readonly intents = new Map<string, Intent>();
  readonly refunds = new Map<string, Refund>();
  readonly disputes = new Map<string, Dispute>();
  /** Those that have not been delivered. */
  readonly events: AccountEvent[] = [];
  /** The status that a new refund has. */
  refundStatus = 'succeeded';
  #count = 0;

  #newId(prefix: string): string {
    return `${prefix}_${++this.#count}`;
  }

  #emit(type: AccountEvent['type'], object: AccountEvent['data']['object']): void {
    this.events.push({
      id: this.#newId('evt'),
      object: 'event',
      type,
      data: { object: structuredClone(object) },
    });
  }

  createSession(params: z.infer<typeof sessionParams>, origin: string): Session {
    const currency = params.line_items[0]?.price_data.currency ?? '';
    const total = params.line_items.reduce((sum, it) => sum + it.quantity * it.price_data.unit_amount, 0);
    for (const { price_data } of params.line_items) requireChargeable(price_data.unit_amount, currency);
    if (currency === 'usd' && total < 50) throw new ApiError('The total must be at least $0.50.');
    const id = this.#newId('cs_test');
    const session: Session = {
      id,
      object: 'checkout.session',
      status: 'open',
      payment_status: 'unpaid',
      url: `${origin}/c/pay/${id}`,
      amount_total: total,
      currency,
      metadata: params.metadata,
      payment_intent: null,
    };
    this.sessions.set(id, session);
    this.sessionParams.set(id, params);
    return session;
  }

  expireSession(id: string): Session {
    const session = found(this.sessions, id);
    if (session.status !== 'open') throw new ApiError('Only an open Checkout Session can be expired.');
    session.status = 'expired';
    session.url = null;
    this.#emit('checkout.session.expired', session);
    return session;
  }

  createIntent({ amount, currency, metadata }: z.infer<typeof intentParams>): Intent {
    requireChargeable(amount, currency);
    const id = this.#newId('pi');
    const intent: Intent = {
      id,
      object: 'payment_intent',
      status: 'requires_payment_method',
      amount,
      amount_received: 0,
      currency,
      metadata,
      client_secret: `${id}_secret_x`,
      last_payment_error: null,
    };
    this.intents.set(id, intent);
    this.#emit('payment_intent.created', intent);
    return intent;
  }

  cancelIntent(id: string): Intent {
    const intent = found(this.intents, id);
    if (!intent.status.startsWith('requires_'))
      throw new ApiError(`A PaymentIntent that is ${intent.status} cannot be canceled.`);
    if ([...this.sessions.values()].some((it) => it.payment_intent === id))
      throw new ApiError('Expire its Checkout Session instead.');
    intent.status = 'canceled';
    this.#emit('payment_intent.canceled', intent);
    return intent;
  }

  /** What Stripe's form does with a client secret. */
  confirmIntent(id: string, outcome: Outcome): Intent {
    const intent = found(this.intents, id);
    if (intent.status === 'canceled' || intent.status === 'succeeded')
      throw new ApiError(`The PaymentIntent is ${intent.status}.`);
    const next: Record<Outcome, [Intent['status'], AccountEvent['type']]> = {
      succeeds: ['succeeded', 'payment_intent.succeeded'],
      'is declined': ['requires_payment_method', 'payment_intent.payment_failed'],
      'needs 3-D Secure': ['requires_action', 'payment_intent.requires_action'],
      'is delayed': ['processing', 'payment_intent.processing'],
    };
    const [status, event] = next[outcome];
    intent.status = status;
    intent.amount_received = outcome === 'succeeds' ? intent.amount : 0;
    intent.last_payment_error =
      outcome === 'is declined'
        ? { type: 'card_error', code: 'card_declined', message: 'Your card was declined.' }
        : null;
    this.#emit(event, intent);
    return intent;
  }

  /** What the hosted page does, and later the bank behind a delayed method. The first attempt makes the PaymentIntent. */
  paySession(id: string, outcome: Outcome): Intent {
    const session = found(this.sessions, id);
    if (session.status === 'expired') throw new ApiError('The Checkout Session has expired.');
    const metadata = found(this.sessionParams, id).payment_intent_data?.metadata ?? {};
    session.payment_intent ??= this.createIntent({
      amount: session.amount_total ?? 0,
      currency: session.currency ?? '',
      metadata,
    }).id;
    const intent = this.confirmIntent(String(session.payment_intent), outcome);
    if (outcome === 'succeeds') session.payment_status = 'paid';

    if (session.status === 'complete') {
      this.#emit(
        `checkout.session.async_payment_${outcome === 'succeeds' ? 'succeeded' : 'failed'}`,
        session,
      );
    } else if (outcome === 'succeeds' || outcome === 'is delayed') {
      session.status = 'complete';
      session.url = null;
      this.#emit('checkout.session.completed', session);
    }
    return intent;
  }

  refundsOf(intent: string | null): Refund[] {
    return [...this.refunds.values()].filter((it) => it.payment_intent === intent);
  }

  createRefund({ payment_intent, amount: asked, metadata }: z.infer<typeof refundParams>): Refund {
    const { amount_received, currency } = found(this.intents, payment_intent);
    if ([...this.disputes.values()].some((it) => it.payment_intent === payment_intent && it.status !== 'won'))
      throw new ApiError('The charge is disputed, and cannot be refunded.');
    const left = this.refundsOf(payment_intent)
      .filter(({ status }) => status !== 'failed')
      .reduce((rest, it) => rest - it.amount, amount_received);
    const amount = asked ?? left;
    if (amount > left || left === 0)
      throw new ApiError('The amount is greater than what is left of the charge.');
    requireChargeable(amount, currency);
    const refund: Refund = {
      id: this.#newId('re'),
      object: 'refund',
      status: this.refundStatus,
      amount,
      currency,
      metadata,
      payment_intent,
    };
    this.refunds.set(refund.id, refund);
    this.#emit('refund.created', refund);
    return refund;
  }

  endRefund(id: string, status: 'succeeded' | 'failed'): void {
    const refund = found(this.refunds, id);
    refund.status = status;
    if (status === 'failed') refund.failure_reason = 'expired_or_canceled_card';
    this.#emit(status === 'failed' ? 'refund.failed' : 'refund.updated', refund);
  }

  openDispute(payment_intent: string): Dispute {
    const { amount, currency } = found(this.intents, payment_intent);
    const dispute: Dispute = {
      id: this.#newId('du'),
      object: 'dispute',
      status: 'needs_response',
      amount,
      currency,
      reason: 'fraudulent',
      payment_intent,
    };
    this.disputes.set(dispute.id, dispute);
    this.#emit('charge.dispute.created', dispute);
    return dispute;
  }

  closeDispute(id: string, status: 'won' | 'lost'): void {
    this.#emit('charge.dispute.closed', Object.assign(found(this.disputes, id), { status }));
  }
}
