import { leaseUntil } from '../../../shared/database/lease.js';
import { executePipelined } from '../../../shared/database/pipelining.js';
import type { Queries } from '../../../shared/database/tables.js';
import { messageOf } from '../../../shared/errors.js';
import type { Platform } from '../../../shared/platform.js';
import { openMailer } from '../mail/mailer.js';
import { type Delivery, MAIL, OUTBOX_KEY } from './outbox-table.js';
import { type Pause, pauseDestination, pauseInForce } from './pauses.js';
import { deliverySettings } from './settings.js';
import { postWebhook, WebhookRefused } from './webhook.js';

const POLL_MS = 250;

/** How long the lease outlasts the timeout. After that, the process counts as dead and the delivery is retried. */
const GRACE_MS = 60_000;

const BATCH_SIZE = 50;

/** No attempt starts later than this into a batch, so that the last one still ends within the lease. */
const BATCH_MS = 5000;

const KEEP_UNDELIVERED_MS = 30 * 86_400_000;

const due = (db: Queries) => db.selectFrom('outbox').where('due_at', '<=', Date.now());

interface BatchOutcome {
  readonly delivered: readonly Delivery[];
  readonly failed?: { readonly id: string; readonly change: Partial<Delivery> };
  readonly untried: readonly Delivery[];
  readonly pause?: Pause;
}

async function recordOutcome(db: Queries, { delivered, failed, untried }: BatchOutcome): Promise<void> {
  const idsOf = (deliveries: readonly Delivery[]) => deliveries.map(({ id }) => id);
  const outbox = db.updateTable('outbox');
  if (delivered.length > 0)
    await executePipelined(db, db.deleteFrom('outbox').where('id', 'in', idsOf(delivered)));
  if (failed) await outbox.set(failed.change).where('id', '=', failed.id).execute();
  if (untried.length > 0)
    await outbox.set({ due_at: Date.now() }).where('id', 'in', idsOf(untried)).execute();
}

/** With no end to the pause they become dead letters, which an admin can still send. */
function postpone(db: Queries, destination: string, { until, reason }: Pause): Promise<unknown> {
  return db
    .updateTable('outbox')
    .set({ due_at: until, last_error: reason })
    .where('destination', '=', destination)
    .where('due_at', '<=', Date.now())
    .execute();
}

/** Delivers the outbox's messages at least once. Each destination has a worker, so a slow one delays no other. */
export function startOutboxDispatcher(platform: Platform): void {
  const { database, config, log } = platform;
  const mailer = openMailer(platform);
  const stopping = new AbortController();
  const workers = new Map<string, Promise<unknown>>();

  /** Leases the oldest due deliveries by moving their `due_at` ahead, like a queue's visibility timeout. */
  async function leaseBatch(db: Queries, destination: string): Promise<Delivery[]> {
    const pause = await pauseInForce(db, destination, config);
    if (pause) return postpone(db, destination, pause).then(() => []);
    const oldest = due(db)
      .select('id')
      .where('destination', '=', destination)
      .orderBy('position')
      .limit(BATCH_SIZE);
    const batch = await db
      .updateTable('outbox')
      .set({ due_at: leaseUntil(config.get(deliverySettings).timeout + GRACE_MS) })
      .where('id', 'in', oldest)
      .returningAll()
      .execute();
    return batch.sort((a, b) => a.position - b.position);
  }

  function afterFailure(
    { id, subject, attempts }: Delivery,
    error: unknown,
    pause?: Pause,
  ): Partial<Delivery> {
    if (stopping.signal.aborted) return { due_at: Date.now() };
    const backoffMs = pause?.until === null ? undefined : config.get(deliverySettings).retryAfter[attempts];
    const cause = messageOf(error);
    if (backoffMs === undefined) log.error({ id, subject, cause }, 'Gave up on a delivery');
    else log.warn({ id, subject, cause }, 'A delivery failed, and will be tried again');
    return {
      attempts: attempts + 1,
      last_error: cause,
      due_at: backoffMs === undefined ? null : Math.max(Date.now() + backoffMs, pause?.until ?? 0),
    };
  }

  async function attempt(batch: readonly Delivery[]): Promise<BatchOutcome> {
    const endsAt = Date.now() + BATCH_MS;
    const delivered: Delivery[] = [];
    for (const delivery of batch) {
      if (stopping.signal.aborted || Date.now() > endsAt) break;
      try {
        if (delivery.destination === MAIL) await mailer.send(JSON.parse(delivery.body));
        else await postWebhook(delivery, config, stopping.signal);
        delivered.push(delivery);
      } catch (error) {
        const pause = error instanceof WebhookRefused ? error.pause : undefined;
        const failed = { id: delivery.id, change: afterFailure(delivery, error, pause) };
        return { delivered, failed, pause, untried: batch.slice(delivered.length + 1) };
      }
    }
    return { delivered, untried: batch.slice(delivered.length) };
  }

  /** Ends at the first failure, so that a backlog does not hammer a receiver that is down. */
  async function deliverTo(destination: string): Promise<void> {
    let batch = await database.writeFor(OUTBOX_KEY, (db) => leaseBatch(db, destination));
    while (batch.length > 0) {
      const outcome = await attempt(batch);
      // What has come in since a short batch waits for the next poll, and so makes a longer one.
      const goesOn = batch.length === BATCH_SIZE && !outcome.failed && !stopping.signal.aborted;
      batch = await database.writeFor(OUTBOX_KEY, async (db) => {
        await recordOutcome(db, outcome);
        if (outcome.pause) await pauseDestination(db, destination, outcome.pause, config);
        return goesOn ? leaseBatch(db, destination) : [];
      });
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
    run: () => database.writeFor(OUTBOX_KEY, removeDeadLetters),
  });
}
