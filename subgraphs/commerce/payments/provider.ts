import type { Money } from '../../../shared/money.js';
import type {
  OrderSummary,
  Payment,
  PaymentOptions,
  PaymentState,
} from '../../../shared/plugins/payment-backend.js';

/** What a processor says about a refund, whether the shop asked for it here or made it there. */
export interface RefundUpdate {
  /** A refund can fail after it has succeeded, when the bank sends the money back. */
  readonly state: 'PENDING' | 'SUCCEEDED' | 'FAILED';
  /** The processor's own id for the refund. */
  readonly reference?: string;
  /** Why it failed, for the shop. */
  readonly message?: string;
}

/** A chargeback, or an inquiry that may lead to one. */
export interface DisputeUpdate {
  readonly state: 'OPEN' | 'LOST' | 'WON';
  readonly reference: string;
  readonly amount: Money;
  readonly reason?: string;
}

export interface ReportedRefund extends RefundUpdate {
  readonly reference: string;
  readonly amount: Money;
  /** The id that `refund` was given, if the refund was asked for here. */
  readonly id?: string;
}

/** What a processor says about a payment. Whatever is left out stays as it is. */
export interface PaymentUpdate {
  readonly state: PaymentState;
  /** The processor's own id for the payment, which `refund` gets back. Once it has settled, another id is another charge. */
  readonly reference?: string;
  /** Where the shopper completes a pending payment. */
  readonly redirectUrl?: string;
  /** What the processor's own form needs in order to complete a pending payment. */
  readonly clientSecret?: string;
  /** The shopper has done their part of a pending payment, so its page and its secret are no longer offered. */
  readonly processing?: boolean;
  /** A sentence for the shopper. */
  readonly message?: string;
  /** What the processor took, before any refund. It is compared with the payment's amount. */
  readonly amount?: Money;
  /** Some or all of the payment's refunds. */
  readonly refunds?: readonly ReportedRefund[];
  readonly disputes?: readonly DisputeUpdate[];
}

export interface PaymentRequest {
  readonly payment: Payment;
  readonly signal: AbortSignal;
}

export interface PaymentStart extends PaymentRequest, PaymentOptions {
  readonly order?: OrderSummary;
  /** `PaymentInput.token`. */
  readonly token?: string;
}

export interface RefundRequest extends PaymentRequest {
  /** Given to a provider with `partialRefunds`, which uses `id` as its idempotency key. */
  readonly refund?: { readonly id: string; readonly amount: Money; readonly reason?: string };
}

export interface PaymentCallback {
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  /** The bytes as they were sent, since that is what processors sign. */
  readonly body: Buffer;
}

/**
 * A payment processor. After a timeout or a crash, `start` and `refund` are called again for the same payment,
 * so give the processor `payment.id` as its idempotency key.
 */
export interface PaymentProvider {
  /** A decline is the state `FAILED`. Throw only when the outcome is unknown. */
  start(request: PaymentStart): Promise<PaymentUpdate>;
  /** Throws unless the request is from the processor. Returns nothing for an event that concerns no payment. */
  verifyCallback?(
    request: PaymentCallback,
  ): Promise<(PaymentUpdate & { readonly paymentId: string }) | undefined>;
  /**
   * Gives the whole amount back, or throws. With `partialRefunds` it gives back `refund.amount`, answers a refusal with
   * the state `FAILED`, and throws only when the outcome is unknown.
   */
  refund(request: RefundRequest): Promise<void> | Promise<RefundUpdate | undefined>;
  readonly partialRefunds?: boolean;
  /** Reads the payment's state, and charges nothing. Returns nothing if no charge was, or can be, made. */
  lookUp?(request: PaymentRequest): Promise<PaymentUpdate | undefined>;
  /** Keeps an open payment from being completed. Returns `FAILED` or nothing, or its state if it is too late. */
  cancel?(request: PaymentRequest): Promise<PaymentUpdate | undefined>;
  /** How long an order keeps its stock while it awaits a payment through this provider, in milliseconds. */
  readonly holdMs?: number;
}
