// Stripe refuses a repeated idempotency key with other parameters, so nothing here depends on the time.
import type Stripe from 'stripe';
import { sum } from '../../../../shared/money.js';
import type { OrderSummaryLine } from '../../../../shared/plugins/payment-backend.js';
import type { PaymentStart } from '../provider.js';
import { toStripeAmount } from './amounts.js';

/** The metadata keys that lead from Stripe's objects back to ours. */
export const PAYMENT_ID = 'storegraph_payment';
export const REFUND_ID = 'storegraph_refund';
export const FLOW = 'storegraph_flow';

const MAX_LINES = 100;
const MAX_NAME_LENGTH = 250;

const LOCALES = new Set(
  `ar bg cs da de el en en-GB es es-419 et fi fil fr fr-CA he hi-IN hr hu id it ja ko lt lv ms mt nb nl pl pt pt-BR
   ro ru sk sl sv th tr vi zh zh-HK zh-TW`.split(/\s+/),
);

/** The nearest one that Checkout has. With `auto` it follows the browser. */
function checkoutLocale(locale = ''): string {
  return [locale, locale.replace(/-.*/, '')].find((tag) => LOCALES.has(tag)) ?? 'auto';
}

type LineItem = Stripe.Checkout.SessionCreateParams.LineItem;

function lineItem(name: string, unitAmount: number, currency: string, quantity = 1): LineItem {
  const product_data = { name: [...name].slice(0, MAX_NAME_LENGTH).join('').trim() || 'Item' };
  return {
    quantity,
    price_data: { currency: currency.toLowerCase(), unit_amount: unitAmount, product_data },
  };
}

/** Checkout multiplies a unit price, so a line whose discount does not divide evenly is shown as one unit. */
function lineItemOf({ name, quantity, amount }: OrderSummaryLine): LineItem | undefined {
  const unit = toStripeAmount({ ...amount, minorUnits: amount.minorUnits / quantity });
  if (unit !== undefined) return lineItem(name, unit, amount.currency, quantity);
  const whole = toStripeAmount(amount);
  return whole === undefined ? undefined : lineItem(`${quantity} × ${name}`, whole, amount.currency);
}

const descriptionOf = ({ order }: PaymentStart): string => (order ? `Order ${order.orderNumber}` : 'Payment');

/** The order's lines, or one for its total where Checkout cannot show them exactly. */
function lineItemsOf(request: PaymentStart, total: number): LineItem[] {
  const lines = request.order?.lines ?? [];
  const items = lines.flatMap((line) => lineItemOf(line) ?? []);
  // Stripe charges the sum of the lines, whatever the payment's amount.
  const charged = sum(items.map(({ quantity = 0, price_data }) => quantity * (price_data?.unit_amount ?? 0)));
  if (charged === total && items.length > 0 && items.length <= MAX_LINES) return items;
  return [lineItem(descriptionOf(request), total, request.payment.amount.currency)];
}

export function sessionParams(
  request: PaymentStart,
  total: number,
  returnUrl: string,
): Stripe.Checkout.SessionCreateParams {
  const metadata = { [PAYMENT_ID]: request.payment.id, [FLOW]: 'HOSTED' };
  return {
    mode: 'payment',
    line_items: lineItemsOf(request, total),
    // The shopper pays the total that they saw, in the order's currency.
    adaptive_pricing: { enabled: false },
    success_url: returnUrl,
    cancel_url: request.cancelUrl ?? returnUrl,
    locale: checkoutLocale(request.locale),
    customer_email: request.order?.email,
    client_reference_id: request.payment.id,
    metadata,
    payment_intent_data: { metadata, description: descriptionOf(request) },
  };
}

export function intentParams(request: PaymentStart, total: number): Stripe.PaymentIntentCreateParams {
  return {
    amount: total,
    currency: request.payment.amount.currency.toLowerCase(),
    automatic_payment_methods: { enabled: true },
    description: descriptionOf(request),
    metadata: { [PAYMENT_ID]: request.payment.id, [FLOW]: 'EMBEDDED' },
  };
}
