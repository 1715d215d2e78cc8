// Providers are plain JavaScript, so what they return is checked like any input.
import { z } from 'zod';
import { httpUrl } from '../../../shared/config/section.js';
import { isCurrency, MAX_MINOR_UNITS } from '../../../shared/money.js';

const optional = <T>(schema: z.ZodType<T>) => schema.nullish().transform((value) => value ?? undefined);

/** A provider may pass on its processor's own object, whose fields of the same name mean something else. */
const onlyIf = <T>(isOurs: (value: unknown) => boolean, schema: z.ZodType<T>) =>
  z.preprocess((value) => (isOurs(value) ? value : undefined), schema.optional()).optional();

const text = optional(z.string());

const money = z.object({
  minorUnits: z.int().min(0).max(MAX_MINOR_UNITS),
  currency: z.string().toUpperCase().refine(isCurrency, 'Expected an ISO 4217 code'),
});

export const refundUpdate = z.object({
  state: z.enum(['PENDING', 'SUCCEEDED', 'FAILED']),
  reference: text,
  message: text,
});

const reported = { reference: z.string().min(1), amount: money };
const dispute = z.object({ ...reported, state: z.enum(['OPEN', 'LOST', 'WON']), reason: text });

export const paymentUpdate = z.object({
  state: z.enum(['PENDING', 'SETTLED', 'FAILED', 'REFUNDED']),
  reference: text,
  redirectUrl: optional(httpUrl),
  clientSecret: text,
  processing: onlyIf((value) => value === true, z.boolean()),
  message: text,
  amount: onlyIf((value) => 'minorUnits' in Object(value), money),
  refunds: onlyIf(Array.isArray, z.array(refundUpdate.extend({ ...reported, id: text }))),
  disputes: onlyIf(Array.isArray, z.array(dispute)),
});
