import { type EventContext, publish } from '../outbox/events.js';
import { presentAdminPayment } from './admin-payment.js';
import { allPayments, insertPayment, type PaymentRow } from './payment-table.js';

/** What tells a payment's children apart. */
type ChildKey = Pick<PaymentRow, 'provider'> & { readonly charge?: string };

export function findChild(
  { db }: EventContext,
  { id, shopper_id }: PaymentRow,
  key: ChildKey,
): Promise<PaymentRow | undefined> {
  return allPayments(db)
    .where((row) => row.and({ shopper_id, parent_id: id, ...key }))
    .executeTakeFirst();
}

/** A payment for the same order and amount as its parent. The caller settles it in the same transaction. */
export async function insertChild(
  context: EventContext,
  parent: PaymentRow,
  key: ChildKey,
): Promise<PaymentRow> {
  const { id: parent_id, shopper_id, order_id, minor_units, currency } = parent;
  const inherited = { parent_id, shopper_id, order_id, minor_units, currency };
  const row = await insertPayment(context.db, { ...inherited, ...key, started: 1 });
  await publish(context, 'payment.created', presentAdminPayment(row));
  return row;
}
