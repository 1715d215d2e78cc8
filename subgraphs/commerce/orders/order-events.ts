import type { Queries } from '../../../shared/database/tables.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { type EventContext, type EventName, publish, type QueuedMail } from '../outbox/events.js';
import { presentAdminOrder } from './admin-order.js';
import { type Order, revisionOf } from './order.js';
import { findOrderBy, saveOrder } from './order-table.js';

/** Staff's own steps are kept in the history, and are no webhook events. */
export type HistoryEvent = EventName | 'note.added' | 'refund.requested';

export function withEvent(
  order: Order,
  event: HistoryEvent,
  { actor }: EventContext,
  detail?: string,
): Order {
  return { ...order, history: [...order.history, { event, at: Date.now(), by: actor, detail }] };
}

/** Saves the changed order with one more entry in its history, and queues the webhooks and mails that tell of it. */
export async function recordEvent(
  context: EventContext,
  event: EventName,
  order: Order,
  { detail, mails }: { readonly detail?: string; readonly mails?: readonly QueuedMail[] } = {},
): Promise<Order> {
  const saved = await saveOrder(context.db, withEvent(order, event, context, detail));
  await publish(context, event, presentAdminOrder(saved), mails);
  return saved;
}

/** Names a placed order. With `expectedRevision` it is an optimistic lock. */
export interface OrderReference {
  readonly id: string;
  readonly expectedRevision?: number | null;
}

export async function requireOrder(db: Queries, { id, expectedRevision }: OrderReference): Promise<Order> {
  const order = await findOrderBy(db, 'id', id);
  if (!order?.number) throw new StoregraphError('NOT_FOUND', `There is no order ${quote(id)}.`);
  if (typeof expectedRevision !== 'number' || expectedRevision === revisionOf(order)) return order;

  const since = order.history
    .slice(expectedRevision)
    .slice(-3)
    .map(({ event, by }) => `${event.replace(/[._]/g, ' ')}${by ? ` by ${by}` : ''}`);
  const what = since.length > 0 ? ` (${since.join(', ')})` : '';
  throw new StoregraphError(
    'CONFLICT',
    `Order ${order.number} has changed meanwhile${what}. Look at it before you try again.`,
  );
}
