import { z } from 'zod';
import { StoregraphError } from '../../shared/errors.js';

const MAX_LINE_LENGTH = 255;
const MAX_EMAIL_LENGTH = 254;

/** One line of a form. Left out it stays undefined, and empty it becomes null, which clears a stored value. */
export const textLine = z
  .string()
  .trim()
  .max(MAX_LINE_LENGTH, `has more than ${MAX_LINE_LENGTH} characters`)
  .regex(/^\P{Cc}*$/u, 'must be one line of plain text')
  .transform((text) => text || null)
  .nullish();

/** Any alphabet, but nothing that would need quoting in a mail header. */
const EMAIL = /^[^\s\p{C}@<>()[\]\\,;:"]+@(?:[\p{L}\p{M}\p{N}-]+\.)+[\p{L}\p{M}\p{N}-]+$/u;

export const emailAddress = z
  .string()
  .trim()
  .max(MAX_EMAIL_LENGTH, { error: `has more than ${MAX_EMAIL_LENGTH} characters`, abort: true })
  .regex(EMAIL, 'must be an address such as ada@example.com');

/** A date or time in an admin's filter, as epoch milliseconds. */
export const instant = z
  .union([z.iso.datetime({ offset: true }), z.iso.date()], { error: 'Expected an ISO 8601 date or time' })
  .transform(Date.parse)
  .nullish();

/** Parses what a shopper typed. The first fault is worded for them: "The postal code has more than …". */
export function parseForm<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = String(issue?.path.at(-1)).replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  throw new StoregraphError('BAD_USER_INPUT', `The ${field} ${issue?.message}.`);
}
