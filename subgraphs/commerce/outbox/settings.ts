import { z } from 'zod';
import { defineSection, duration, httpUrl } from '../../../shared/config/section.js';

export const EVENT_NAMES = [
  'order.placed',
  'order.paid',
  'order.partly_shipped',
  'order.shipped',
  'order.returned',
  'order.updated',
  'order.cancelled',
  'order.expired',
  'payment.created',
  'payment.settled',
  'payment.failed',
  'payment.refunded',
  'payment.partly_refunded',
  'payment.refund_failed',
  'payment.disputed',
  'payment.flagged',
] as const;

const SECRET_HELP = 'Expected at least 24 random bytes in base64, as from: openssl rand -base64 32';

const webhook = z.strictObject({
  url: httpUrl,
  secret: z
    .string()
    .transform((text) => text.replace(/^whsec_/, ''))
    .pipe(z.base64(SECRET_HELP).min(32, SECRET_HELP)),
  events: z.array(z.enum(EVENT_NAMES)).optional(),
});

export const webhookSettings = defineSection(
  'webhooks',
  z
    .record(z.string().min(1), webhook)
    .transform((byName) => new Map(Object.entries(byName)))
    .prefault({}),
);

export const deliverySettings = defineSection(
  'deliveries',
  z
    .strictObject({
      timeout: duration.prefault('10s').describe('How long a webhook may take to answer.'),
      retryAfter: z
        .array(duration)
        .prefault(['5s', '1m', '10m', '1h', '4h', '12h', '24h', '24h'])
        .describe('The pause after each failed attempt.'),
    })
    .prefault({}),
);
