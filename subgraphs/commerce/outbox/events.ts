import { randomUUID } from 'node:crypto';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { Transaction } from '../../../shared/database/database.js';
import { executePipelined } from '../../../shared/database/pipelining.js';
import { nextPositionIn } from '../../../shared/database/tables.js';
import type { Mail } from '../mail/mailer.js';
import { type Delivery, MAIL } from './outbox-table.js';
import { type EVENT_NAMES, webhookSettings } from './settings.js';

export type EventName = (typeof EVENT_NAMES)[number];

/** A transaction that changes orders or payments, with what it needs to publish their events. */
export interface EventContext {
  readonly db: Transaction;
  readonly config: Configuration;
  /** The name of the admin key or payment provider behind the change. */
  readonly actor?: string;
}

/** A mail names its order, so that erasing the order's personal data finds it. */
export type QueuedMail = Mail & { readonly orderId: string };

type Message = Pick<Delivery, 'destination' | 'subject' | 'body'>;

/** One statement, since it runs under the store-wide lock. */
async function queue({ db }: EventContext, messages: readonly Message[]): Promise<void> {
  if (messages.length === 0) return;
  const now = Date.now();
  const deliveries = messages.map((message, index) => ({
    ...message,
    id: randomUUID(),
    position: nextPositionIn('outbox', index + 1),
    attempts: 0,
    due_at: now,
    created_at: now,
  }));
  await executePipelined(db, db.insertInto('outbox').values(deliveries));
}

const mailMessage = (mail: QueuedMail): Message => ({
  destination: MAIL,
  subject: mail.subject,
  body: JSON.stringify(mail),
});

/** Queues an event for every webhook that wants it, and the mails. They go out if and when the transaction commits. */
export function publish(
  context: EventContext,
  type: EventName,
  data: object,
  mails: readonly QueuedMail[] = [],
): Promise<void> {
  const wanting = [...context.config.get(webhookSettings)].filter(
    ([, { events }]) => events?.includes(type) ?? true,
  );
  const body = wanting.length > 0 ? JSON.stringify({ type, timestamp: new Date().toISOString(), data }) : '';
  const events = wanting.map(([destination]) => ({ destination, subject: type, body }));
  return queue(context, [...events, ...mails.map(mailMessage)]);
}

export function queueMails(context: EventContext, mails: readonly QueuedMail[]): Promise<void> {
  return queue(context, mails.map(mailMessage));
}
