import Stripe from 'stripe';
import { messageOf, StoregraphError } from '../../../../shared/errors.js';
import { defaultAgents } from '../../../../shared/http/agents.js';
import { proxyFor } from '../../../../shared/http/proxy.js';
import type { Log } from '../../../../shared/log.js';
import { type Money, majorUnits } from '../../../../shared/money.js';
import type {
  PaymentProvider,
  PaymentRequest,
  PaymentStart,
  PaymentUpdate,
  RefundRequest,
  RefundUpdate,
} from '../provider.js';
import type { StripeSettings } from '../settings.js';
import { toStripeAmount } from './amounts.js';
import { newsIn } from './events.js';
import { intentParams, REFUND_ID, sessionParams } from './requests.js';
import { intentUpdate, refundUpdate, sessionUpdate } from './updates.js';

const {
  StripeAuthenticationError,
  StripeCardError,
  StripeIdempotencyError,
  StripeInvalidRequestError,
  StripePermissionError,
} = Stripe.errors;

const HOLD_MS = 3_600_000;

/** Stripe did nothing. After any other error it may have. */
const isRefusal = (error: unknown): boolean =>
  [StripeInvalidRequestError, StripeCardError, StripeAuthenticationError, StripePermissionError].some(
    (kind) => error instanceof kind,
  );

const isSession = (reference: string): boolean => reference.startsWith('cs_');

const tooPrecise = (amount: Money) =>
  ({
    state: 'FAILED',
    message: `Stripe cannot move exactly ${majorUnits(amount)} ${amount.currency}: it takes fewer decimals.`,
  }) as const;

function connect({ secretKey, apiUrl }: StripeSettings, timeout: number): Stripe {
  const url = new URL(apiUrl);
  const { hostname: host, port, protocol } = url;
  const isPlain = protocol === 'http:';
  const address = { host, port: port || (isPlain ? 80 : 443), protocol: isPlain ? 'http' : 'https' } as const;
  const httpAgent = proxyFor(url, process.env) ? defaultAgents(url) : undefined;
  // The SDK takes no abort signal, and its retries would outlast the payment's lease. Reconciliation retries instead.
  return new Stripe(secretKey, { ...address, httpAgent, timeout, maxNetworkRetries: 0, telemetry: false });
}

/** The shopper gives their card to Stripe alone, on its Checkout page or in its form. */
export function stripeProvider(settings: StripeSettings, timeout: number, log: Log): PaymentProvider {
  const stripe = connect(settings, timeout);

  async function start(request: PaymentStart): Promise<PaymentUpdate> {
    const { payment, flow } = request;
    const total = toStripeAmount(payment.amount);
    if (total === undefined) return tooPrecise(payment.amount);
    const options = { idempotencyKey: payment.id };
    const returnUrl =
      request.returnUrl ??
      settings.returnUrl?.replaceAll('{orderId}', payment.orderId ?? '') ??
      request.siteUrl;
    try {
      if (flow === 'EMBEDDED')
        return intentUpdate(await stripe.paymentIntents.create(intentParams(request, total), options));
      if (!returnUrl)
        return {
          state: 'FAILED',
          message: "Stripe's page needs paymentInput.returnUrl, or the setting payments.stripe.returnUrl.",
        };
      return sessionUpdate(
        await stripe.checkout.sessions.create(sessionParams(request, total, returnUrl), options),
      );
    } catch (error) {
      if (!isRefusal(error) && !(error instanceof StripeIdempotencyError)) throw error;
      log.error({ payment: payment.id, cause: messageOf(error) }, 'Stripe refused to start a payment');
      return { state: 'FAILED', message: 'The payment could not be started. Nothing was charged.' };
    }
  }

  async function stateOf(reference: string): Promise<PaymentUpdate> {
    if (!isSession(reference)) return intentUpdate(await stripe.paymentIntents.retrieve(reference));
    return sessionUpdate(await stripe.checkout.sessions.retrieve(reference, { expand: ['payment_intent'] }));
  }

  const refundsOf = (intent: string): Promise<Stripe.Refund[]> =>
    stripe.refunds.list({ payment_intent: intent, limit: 100 }).autoPagingToArray({ limit: 10_000 });

  /** Without a reference Stripe's answer never came, so nobody has the page or the secret to pay with. */
  async function lookUp({ payment: { reference } }: PaymentRequest): Promise<PaymentUpdate | undefined> {
    if (!reference) return undefined;
    const update = await stateOf(reference);
    if (update.state !== 'SETTLED' || !update.reference) return update;
    return { ...update, refunds: (await refundsOf(update.reference)).map(refundUpdate) };
  }

  async function cancel({ payment: { reference } }: PaymentRequest): Promise<PaymentUpdate | undefined> {
    if (!reference) return undefined;
    try {
      if (isSession(reference)) return sessionUpdate(await stripe.checkout.sessions.expire(reference));
      return intentUpdate(await stripe.paymentIntents.cancel(reference));
    } catch (error) {
      // It has ended already, or the money is on its way.
      if (error instanceof StripeInvalidRequestError) return stateOf(reference);
      throw error;
    }
  }

  async function refund({ payment, refund }: RefundRequest): Promise<RefundUpdate> {
    const { id, amount: money } = refund ?? payment;
    const amount = toStripeAmount(money);
    if (amount === undefined) return tooPrecise(money);
    // A payment that an admin settled by hand may still have its session as the reference.
    const { reference } = payment;
    const intent = reference && isSession(reference) ? (await stateOf(reference)).reference : reference;
    if (!intent || isSession(intent)) return { state: 'FAILED', message: 'Stripe has not been paid.' };

    // Stripe may forget an idempotency key after 24 hours, and a retry can come later than that.
    const earlier = (await refundsOf(intent)).find(({ metadata }) => metadata?.[REFUND_ID] === id);
    if (earlier) return refundUpdate(earlier);
    try {
      const params = { payment_intent: intent, amount, metadata: { [REFUND_ID]: id } };
      return refundUpdate(await stripe.refunds.create(params, { idempotencyKey: `refund-${id}` }));
    } catch (error) {
      if (isRefusal(error)) return { state: 'FAILED', message: messageOf(error) };
      throw error;
    }
  }

  return {
    holdMs: HOLD_MS,
    partialRefunds: true,
    start,
    lookUp,
    cancel,
    refund,
    async verifyCallback({ headers, body }) {
      const event = stripe.webhooks.constructEvent(
        body,
        String(headers['stripe-signature']),
        settings.webhookSecret,
      );
      return newsIn(event, stripe).catch((error: unknown) => {
        log.error(
          { event: event.id, cause: messageOf(error) },
          "Could not read what Stripe's event is about",
        );
        throw new StoregraphError('UPSTREAM_FAILED', 'The event could not be looked up. Send it again.');
      });
    },
  };
}
