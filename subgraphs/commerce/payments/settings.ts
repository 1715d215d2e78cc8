import { z } from 'zod';
import { defineSection, duration, httpUrl, urlWithoutCredentials } from '../../../shared/config/section.js';

const providerName = z
  .string()
  .regex(/^[\w-]+$/, 'Expected a name of letters, digits, hyphens and underscores')
  .refine((name) => name !== 'manual' && name !== 'test', 'The names manual and test are taken');

const provider = z.strictObject({
  module: z.string().min(1),
  options: z.record(z.string(), z.unknown()).default({}),
});

const stripe = z.strictObject({
  secretKey: z
    .string()
    .trim()
    .regex(/^[sr]k_\w+$/, 'Expected a key that starts with sk_ or rk_'),
  webhookSecret: z
    .string()
    .trim()
    .regex(/^whsec_\S+$/, 'Expected a signing secret that starts with whsec_'),
  returnUrl: httpUrl.optional().describe('For a storefront that gives none. {orderId} is filled in.'),
  apiUrl: urlWithoutCredentials('The Authorization header carries secretKey')
    .default('https://api.stripe.com')
    .describe('The origin of the API, or of a mock.'),
});

export type StripeSettings = z.infer<typeof stripe>;

export const paymentSettings = defineSection(
  'payments',
  z
    .strictObject({
      providers: z.record(providerName, provider).default({}).describe('The first is the default.'),
      stripe: stripe.optional(),
      timeout: duration.prefault('8s').describe('How long a provider may take to start or refund a payment.'),
      lookUpAfter: duration
        .prefault('30s')
        .describe('When an open payment is first looked up. The pause then doubles, up to an hour.'),
      manual: z.boolean().default(true).describe('Whether shoppers may choose the provider manual.'),
      requireOrder: z.boolean().default(false).describe('Whether a payment must name an order.'),
      abandonAfter: z
        .union([z.literal(false), duration], { error: 'Expected a duration such as 90d, or false' })
        .prefault('90d')
        .describe("How long a guest's unpaid payment that names no order is kept."),
    })
    .refine(({ providers, stripe }) => !(stripe && 'stripe' in providers), {
      path: ['providers', 'stripe'],
      error: 'The name stripe is taken while payments.stripe is set',
    })
    .prefault({}),
);
