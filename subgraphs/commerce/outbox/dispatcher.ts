import { leaseUntil } from '../../../shared/database/lease.js';
import type { Queries } from '../../../shared/database/tables.js';
import { messageOf } from '../../../shared/errors.js';
import type { Platform } from '../../../shared/platform.js';
import { openMailer } from '../mail/mailer.js';
import { type Delivery, MAIL } from './outbox-table.js';
import { deliverySettings } from './settings.js';
import { postWebhook } from './webhook.js';

const POLL_MS = 250;

/** How long the lease outlasts the timeout. After that, the process counts as dead and the delivery is retried. */
const GRACE_MS = 60_000;

const KEEP_UNDELIVERED_MS = 30 * 86_400_000;

const due = (db: Queries) => db.selectFrom('outbox').where('due_at', '<=', Date.now());

/** Delivers the outbox's messages at least once. Each destination has a worker, so a slow one delays no other. */
export function startOutboxDispatcher(platform: Platform): void {
  const { database, config, log } = platform;
  const mailer = openMailer(platform);
  const stopping = new AbortController();
  const workers = new Map<string, Promise<unknown>>();

  const updateDelivery = (db: Queries, { id }: Delivery, change: Partial<Delivery>) =>
    db.updateTable('outbox').set(change).where('id', '=', id).execute();

  /** Leases the oldest due delivery by moving its `due_at` ahead, like a queue's visibility timeout. */
  async function leaseNext(db: Queries, destination: string): Promise<Delivery | undefined> {
    const oldest = due(db).selectAll().where('destination', '=', destination).orderBy('position').limit(1);
    const delivery = await oldest.executeTakeFirst();
    const expiresAt = leaseUntil(config.get(deliverySettings).timeout + GRACE_MS);
    if (delivery) await updateDelivery(db, delivery, { due_at: expiresAt });
    return delivery;
  }

  function afterFailure({ id, subject, attempts }: Delivery, error: unknown): Partial<Delivery> {
    if (stopping.signal.aborted) return { due_at: Date.now() };
    const backoffMs = config.get(deliverySettings).retryAfter[attempts];
    const cause = messageOf(error);
    if (backoffMs === undefined) log.error({ id, subject, cause }, 'Gave up on a delivery');
    else log.warn({ id, subject, cause }, 'A delivery failed, and will be tried again');
    return {
      attempts: attempts + 1,
      last_error: cause,
      due_at: backoffMs === undefined ? null : Date.now() + backoffMs,
    };
  }

  async function attempt(delivery: Delivery): Promise<boolean> {
    try {
      if (delivery.destination === MAIL) await mailer.send(JSON.parse(delivery.body));
      else await postWebhook(delivery, config, stopping.signal);
    } catch (error) {
      await database.write((db) => updateDelivery(db, delivery, afterFailure(delivery, error)));
      return false;
    }
    await database.write((db) => db.deleteFrom('outbox').where('id', '=', delivery.id).execute());
    return true;
  }

  /** Ends at the first failure, so that a backlog does not hammer a receiver that is down. */
  async function deliverTo(destination: string): Promise<void> {
    while (!stopping.signal.aborted) {
      const delivery = await database.write((db) => leaseNext(db, destination));
      if (!delivery || !(await attempt(delivery))) return;
    }
  }

  async function startWorkers(): Promise<void> {
    for (const { destination } of await due(database.read).select('destination').distinct().execute()) {
      if (workers.has(destination)) continue;
      const worker = deliverTo(destination)
        .catch((err) => log.error({ err }, 'Could not work through the outbox'))
        .finally(() => workers.delete(destination));
      workers.set(destination, worker);
    }
  }

  const removeDeadLetters = (db: Queries) =>
    db
      .deleteFrom('outbox')
      .where('due_at', 'is', null)
      .where('created_at', '<', Date.now() - KEEP_UNDELIVERED_MS)
      .execute();

  platform.onClose(async () => {
    stopping.abort();
    await Promise.all(workers.values());
  });
  platform.schedule({ name: 'read the outbox', everyMs: POLL_MS, run: startWorkers });
  platform.schedule({
    name: 'trim the outbox',
    everyMs: 3_600_000,
    run: () => database.write(removeDeadLetters),
  });
}
