import { createHash } from 'node:crypto';
import type { Queries } from '../../../shared/database/tables.js';
import { folded } from './customers.js';

export interface RateLimit {
  readonly attempts: number;
  /** Milliseconds, from the first attempt. */
  readonly within: number;
}

type AttemptKind = 'password' | 'recovery';

/** People mistype their password into the username field, so what was typed is not kept. */
const digestOf = (kind: AttemptKind, email: string): string =>
  createHash('sha256')
    .update(`${kind}:${folded(email)}`)
    .digest('base64url');

/**
 * Counts an attempt on an email address, whether or not it has an account. Returns 0 when the attempt may
 * go ahead, and otherwise the milliseconds until one may. Call it in a transaction, and before the attempt.
 */
export async function countAttempt(
  db: Queries,
  kind: AttemptKind,
  email: string,
  { attempts, within }: RateLimit,
): Promise<number> {
  const [digest, now] = [digestOf(kind, email), Date.now()];
  const earlier = await db
    .selectFrom('account_attempts')
    .selectAll()
    .where('digest', '=', digest)
    .where('expires_at', '>', now)
    .executeTakeFirst();
  if (earlier && earlier.count >= attempts) return earlier.expires_at - now;

  const tally = { count: (earlier?.count ?? 0) + 1, expires_at: earlier?.expires_at ?? now + within };
  await db
    .insertInto('account_attempts')
    .values({ digest, ...tally })
    .onConflict((conflict) => conflict.column('digest').doUpdateSet(tally))
    .execute();
  return 0;
}

export async function forgetAttempts(db: Queries, kind: AttemptKind, email: string): Promise<void> {
  await db.deleteFrom('account_attempts').where('digest', '=', digestOf(kind, email)).execute();
}
