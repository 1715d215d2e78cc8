// The part of Stripe's request parameters that the mock knows. As at Stripe, any other is refused.
import type Stripe from 'stripe';
import { z } from 'zod';

const units = z.coerce.number().int().min(0).max(99_999_999);
const flag = z.stringbool();
const currency = z.string().regex(/^[a-z]{3}$/);
const metadata = z.record(z.string().max(40), z.string().max(500)).default({});

const lineItem = z.strictObject({
  quantity: units.min(1),
  price_data: z.strictObject({
    currency,
    unit_amount: units,
    product_data: z.strictObject({ name: z.string().min(1) }),
  }),
});

export const sessionParams = z.strictObject({
  mode: z.literal('payment'),
  line_items: z.preprocess((byIndex) => Object.values(byIndex ?? {}), z.array(lineItem).min(1).max(100)),
  adaptive_pricing: z.strictObject({ enabled: flag }).optional(),
  success_url: z.url(),
  cancel_url: z.url().optional(),
  locale: z.enum(['auto', 'de', 'en', 'en-GB', 'ja']).optional(),
  customer_email: z.email().optional(),
  client_reference_id: z.string().max(200).optional(),
  metadata,
  payment_intent_data: z.strictObject({ metadata, description: z.string().optional() }).optional(),
}) satisfies z.ZodType<Stripe.Checkout.SessionCreateParams>;

export const intentParams = z.strictObject({
  amount: units.min(1),
  currency,
  automatic_payment_methods: z.strictObject({ enabled: flag }).optional(),
  description: z.string().optional(),
  metadata,
}) satisfies z.ZodType<Stripe.PaymentIntentCreateParams>;

export const refundParams = z.strictObject({
  payment_intent: z.string(),
  amount: units.min(1).optional(),
  metadata,
}) satisfies z.ZodType<Stripe.RefundCreateParams>;

interface Form {
  [name: string]: Form | string;
}

/** Reads a form with nested names, such as `line_items[0][quantity]=2`. */
export function parseForm(body: string): Form {
  const form: Form = {};
  for (const [name, value] of new URLSearchParams(body)) {
    const path = name.replaceAll(']', '').split('[');
    let parent = form;
    for (const key of path.slice(0, -1)) {
      const child = parent[key];
      parent = parent[key] = typeof child === 'object' ? child : {};
    }
    parent[path.at(-1) ?? ''] = value;
  }
  return form;
}
