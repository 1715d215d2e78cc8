import { z } from 'zod';
import { StoregraphError } from '../errors.js';

/** Parses a caller's input, or refuses it with a message that names `what` and the field at fault. */
export function parseInput<T>(schema: z.ZodType<T>, input: unknown, what: string): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const causes = result.error.issues.map(({ path, message }) =>
    path.length > 0 ? `${z.core.toDotPath(path)}: ${message}` : message,
  );
  throw new StoregraphError('BAD_USER_INPUT', `${what} is not valid. ${causes.slice(0, 5).join('; ')}`);
}
