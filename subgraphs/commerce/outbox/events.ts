import { randomUUID } from 'node:crypto';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { Transaction } from '../../../shared/database/database.js';
import type { Mail } from '../mail/mailer.js';
import { nextPosition } from '../rows.js';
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
  destination: string,
  subject: string,
  content: object,
): Promise<void> {
  const now = Date.now();
  const delivery = { id: randomUUID(), destination, subject, body: JSON.stringify(content), attempts: 0 };
  const position = await nextPosition(db, 'outbox');
  await db
    .insertInto('outbox')
    .values({ ...delivery, position, due_at: now, created_at: now })
    .execute();
}

/** Queues an event for every webhook that wants it. It goes out if and when the transaction commits. */
export async function publish(context: EventContext, type: EventName, data: object): Promise<void> {
  const event = { type, timestamp: new Date().toISOString(), data };
  for (const [name, { events }] of context.config.get(webhookSettings)) {
    if (!events || events.includes(type)) await queue(context, name, type, event);
  }
}

export function queueMail(context: EventContext, mail: Mail): Promise<void> {
  return queue(context, MAIL, mail.subject, mail);
}
