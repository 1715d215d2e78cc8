import type { OrderSummary, Payment, PaymentState } from '../../../shared/plugins/payment-backend.js';

/** What a processor says about a payment. Whatever is left out stays as it is. */
export interface PaymentUpdate {
  readonly state: PaymentState;
  /** The processor's own id for the payment, which `refund` gets back. */
  readonly reference?: string;
  /** Where the shopper completes a pending payment. */
  readonly redirectUrl?: string;
  /** A sentence for the shopper. */
  readonly message?: string;
}

export interface PaymentStart {
  readonly payment: Payment;
  readonly order?: OrderSummary;
  /** `PaymentInput.token`. */
  readonly token?: string;
  readonly signal: AbortSignal;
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
  /** Returns the whole amount, or throws. */
  refund(request: { readonly payment: Payment; readonly signal: AbortSignal }): Promise<void>;
}
