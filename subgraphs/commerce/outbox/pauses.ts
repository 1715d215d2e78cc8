import { hash } from 'node:crypto';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { Queries } from '../../../shared/database/tables.js';
import { webhookSettings } from './settings.js';

/** A receiver's request to be left alone. It covers every event, and every process. */
export interface Pause {
  /** Epoch milliseconds. Null after a 410: until an admin retries, or the webhook gets another URL. */
  readonly until: number | null;
  readonly reason: string;
}

/** A digest, since the URL may hold a password. */
const urlDigestOf = (destination: string, config: Configuration): string =>
  hash('sha256', config.get(webhookSettings).get(destination)?.url ?? '');

export async function pauseDestination(
  db: Queries,
  destination: string,
  { until, reason }: Pause,
  config: Configuration,
): Promise<void> {
  const pause = { url_digest: urlDigestOf(destination, config), ends_at: until, reason };
  await db
    .insertInto('outbox_pauses')
    .values({ destination, ...pause })
    .onConflict((conflict) => conflict.column('destination').doUpdateSet(pause))
    .execute();
}

export async function pauseInForce(
  db: Queries,
  destination: string,
  config: Configuration,
): Promise<Pause | undefined> {
  const pause = await db
    .selectFrom('outbox_pauses')
    .select(['ends_at as until', 'reason'])
    .where('destination', '=', destination)
    .where('url_digest', '=', urlDigestOf(destination, config))
    .executeTakeFirst();
  return pause && (pause.until ?? Infinity) > Date.now() ? pause : undefined;
}
