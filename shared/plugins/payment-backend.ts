import type { AccessData } from '../auth/access-data.js';
import type { Money } from '../money.js';

/** A cancelled payment is `FAILED`, and can still settle. One that is refunded in part stays `SETTLED`. */
export type PaymentState = 'PENDING' | 'SETTLED' | 'FAILED' | 'REFUNDED';

/** How the shopper meets the processor. A provider uses what applies to it. */
export interface PaymentOptions {
  /** On the processor's page, which is the default, or in its form within the storefront. */
  readonly flow?: 'HOSTED' | 'EMBEDDED';
  /** Where the processor's page sends the shopper afterwards. */
  readonly returnUrl?: string;
  /** Where it sends a shopper who turns back. */
  readonly cancelUrl?: string;
  /** The channel's home page, or else the site that the browser called from, or else a plain page of the gateway's. */
  readonly siteUrl?: string;
  /** The channel's, such as `de-AT`. */
  readonly locale?: string;
}

export interface PaymentDraft extends PaymentOptions {
  readonly amount: Money;
  /** Drafts of one shopper with one key are one payment. */
  readonly idempotencyKey?: string;
  /** An order of the shopper's, whose total the amount must match. */
  readonly orderId?: string;
  /** The name of a payment provider. Without one, the shop's default. */
  readonly provider?: string;
  /** What the processor's own form gave the storefront. It goes to the provider, and is not stored. */
  readonly token?: string;
}

export interface Payment {
  readonly id: string;
  readonly amount: Money;
  readonly state: PaymentState;
  /** Absent when the backend does not tell. */
  readonly createdAt?: Date;
  readonly orderId?: string;
  readonly provider?: string;
  /** The processor's own id for it. */
  readonly reference?: string;
  /** Where the shopper completes a pending payment. */
  readonly redirectUrl?: string;
  /** A sentence for the shopper, such as why it was declined. */
  readonly message?: string;
  /** What the processor's own form needs in order to complete a pending payment. */
  readonly clientSecret?: string;
  /** How much has gone back. Absent when the backend does not tell. */
  readonly refunded?: Money;
}

export interface OrderSummaryLine {
  readonly name: string;
  readonly quantity: number;
  /** For the whole quantity, after discounts. */
  readonly amount: Money;
}

/** What paying needs to know of an order. */
export interface OrderSummary {
  readonly id: string;
  /** Absent for a draft. */
  readonly orderNumber?: string;
  /** For `local`: `DRAFT`, `PLACED`, `SHIPPED`, `CANCELLED` or `EXPIRED`. */
  readonly status: string;
  /** For `local`: `UNPAID`, `PENDING`, `PAID`, `FAILED` or `REFUNDED`. */
  readonly paymentState: string;
  /** With shipping and tax. */
  readonly total: Money;
  readonly email?: string;
  /** The goods, the shipping and any tax on top, which add up to `total`. */
  readonly lines?: readonly OrderSummaryLine[];
}

/** The part of a connector that extensions use. Each method reaches only what is the shopper's own. */
export interface PaymentBackend {
  create(draft: PaymentDraft, access: AccessData): Promise<Payment>;
  /** Oldest first. */
  list(access: AccessData): Promise<Payment[]>;
  /** Records that a payment, and with it its order, has moved on. It moves no money. */
  advance(id: string, state: PaymentState, access: AccessData): Promise<Payment>;
  findOrder(id: string, access: AccessData): Promise<OrderSummary | undefined>;
  /** The names that a draft's `provider` may have. The first is the default. */
  providers?(): Promise<string[]>;
}
