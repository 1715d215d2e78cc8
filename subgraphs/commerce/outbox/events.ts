import { randomUUID } from 'node:crypto';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { Transaction } from '../../../shared/database/database.js';
import { nextPositionIn } from '../../../shared/database/tables.js';
import type { Mail } from '../mail/mailer.js';
import { MAIL } from './outbox-table.js';
import { type EVENT_NAMES, webhookSettings } from './settings.js';

export type EventName = (typeof EVENT_NAMES)[number];

/** A transaction that changes orders or payments, with what it needs to publish their events. */
export interface EventContext {
  readonly db: Transaction;
  readonly config: Configuration;
  /** The name of the admin key or payment provider behind the change. */
  readonly actor?: string;
}

async function queue(
  { db }: EventContext,
  destinations: readonly string[],
  subject: string,
  content: object,
): Promise<void> {
  if (destinations.length === 0) return;
  const now = Date.now();
  const message = { subject, body: JSON.stringify(content), attempts: 0, due_at: now, created_at: now };
  const deliveries = destinations.map((destination, index) => ({
    ...message,
    id: randomUUID(),
    destination,
    position: nextPositionIn('outbox', index + 1),
  }));
  await db.insertInto('outbox').values(deliveries).execute();
}

/** Queues an event for every webhook that wants it. It goes out if and when the transaction commits. */
export function publish(context: EventContext, type: EventName, data: object): Promise<void> {
  const wanting = [...context.config.get(webhookSettings)].filter(
    ([, { events }]) => events?.includes(type) ?? true,
  );
  return queue(
    context,
    wanting.map(([name]) => name),
    type,
    { type, timestamp: new Date().toISOString(), data },
  );
}

export function queueMail(context: EventContext, mail: Mail): Promise<void> {
  return queue(context, [MAIL], mail.subject, mail);
}
