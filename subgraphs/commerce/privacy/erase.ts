import { audit } from '../../../shared/auth/audit-log.js';
import { revokeShopper } from '../../../shared/auth/sign-ins.js';
import { assignGroup } from '../../../shared/channels/customer-groups.js';
import type { Transaction } from '../../../shared/database/database.js';
import type { Queries } from '../../../shared/database/tables.js';
import { StoregraphError } from '../../../shared/errors.js';
import type { Store } from '../../../shared/store.js';
import { forgetAttempts } from '../accounts/attempts.js';
import { folded } from '../accounts/customers.js';
import type { Order as AdminOrder, Erasure } from '../generated/admin.js';
import { type Mail, removeWrittenMails } from '../mail/mailer.js';
import type { Order, OrderAddress } from '../orders/order.js';
import { saveOrder } from '../orders/order-table.js';
import { MAIL, OUTBOX_KEY } from '../outbox/outbox-table.js';
import { findPersonalRecords, type PersonalRecords } from './personal-data.js';

/** The country and the state stay, since they explain the tax. */
const region = ({ country, state }: Pick<OrderAddress, 'country' | 'state'>) => ({ country, state });

const NO_TRACKING = { trackingNumber: undefined, trackingUrl: undefined };

/** Free text goes too, since anything may have been typed into a note, a reason or an engraving. */
function erasedOrder(order: Order, actor: string): Order {
  const { totals, shippingAddress: to, billingAddress: from, history } = order;
  const at = Date.now();
  return {
    ...order,
    email: undefined,
    accessKey: undefined,
    trackingNumber: undefined,
    paymentMethodId: undefined,
    shippingAddress: to && { id: to.id, ...region(to) },
    billingAddress: from && { id: from.id, ...region(from) },
    totals: { ...totals, lines: totals.lines.map((line) => ({ ...line, attributes: [] })) },
    parcels: order.parcels?.map((parcel) => ({ ...parcel, ...NO_TRACKING })),
    returns: order.returns?.map((it) => ({ ...it, reason: undefined })),
    history: [
      ...history.map((entry) => ({ ...entry, detail: undefined })),
      { event: 'customer.erased', at, by: actor },
    ],
    erasedAt: at,
  };
}

/** The same for the copy in a webhook that has not arrived. One stored by the first release has no parcels or returns. */
function erasedCopy(order: Partial<AdminOrder>): object {
  return {
    ...order,
    email: undefined,
    trackingNumber: undefined,
    paymentMethodId: undefined,
    shippingAddress: order.shippingAddress && region(order.shippingAddress),
    billingAddress: order.billingAddress && region(order.billingAddress),
    lines: order.lines?.map((line) => ({ ...line, attributes: [] })),
    parcels: order.parcels?.map((parcel) => ({ ...parcel, ...NO_TRACKING })),
    returns: order.returns?.map((it) => ({ ...it, reason: undefined })),
    history: order.history?.map((entry) => ({ ...entry, detail: undefined })),
  };
}

/** A former address may never have been theirs, so a guest's order mails to it are not. */
function mailFilter({
  email,
  emails,
  orders,
}: PersonalRecords): (mail: Pick<Mail, 'to' | 'orderId'>) => boolean {
  const orderIds = new Set(orders.map(({ id }) => id));
  return ({ to, orderId }) =>
    orderId ? orderIds.has(orderId) || folded(to) === email : emails.includes(folded(to));
}

/** Mails are deleted. Events keep their amounts, which the shop's books may still be waiting for. */
async function eraseDeliveries(db: Queries, records: PersonalRecords): Promise<void> {
  const isTheirMail = mailFilter(records);
  const ids = new Set([...records.orders, ...records.payments].map(({ id }) => id));
  const all = db
    .selectFrom('outbox')
    .select(['position', 'destination', 'subject', 'body'])
    .orderBy('position')
    .limit(500);
  for (let page = await all.execute(); page.length > 0; ) {
    for (const { position, destination, subject, body } of page) {
      const content = JSON.parse(body);
      if (destination === MAIL) {
        if (isTheirMail(content)) await db.deleteFrom('outbox').where('position', '=', position).execute();
      } else if (ids.has(content.data.id)) {
        const { message: _, reference, ...payment } = content.data;
        const data = subject.startsWith('order.')
          ? erasedCopy(content.data)
          : { ...payment, reference: payment.provider === 'manual' ? undefined : reference };
        await db
          .updateTable('outbox')
          .set({ body: JSON.stringify({ ...content, data }) })
          .where('position', '=', position)
          .execute();
      }
    }
    page = await all.where('position', '>', page.at(-1)?.position ?? 0).execute();
  }
}

async function eraseOrders(
  db: Queries,
  { orders, payments, email }: PersonalRecords,
  actor: string,
): Promise<void> {
  const redemptions = db.updateTable('discount_redemptions').set({ email_key: null });
  await redemptions.where('email_key', '=', email).execute();
  for (const order of orders) {
    if (order.status === 'DRAFT') await db.deleteFrom('orders').where('id', '=', order.id).execute();
    else if (!order.erasedAt) await saveOrder(db, erasedOrder(order, actor));
    await redemptions.where('order_id', '=', order.id).execute();
  }
  for (const { id, provider, reference } of payments) {
    // A processor's reference is needed for a later refund. That of a manual payment was typed by staff.
    const kept = provider === 'manual' ? null : reference;
    await db
      .updateTable('payments')
      .set({ message: null, idempotency_key: null, options: null, reference: kept })
      .where('id', '=', id)
      .execute();
    await db.updateTable('refunds').set({ reason: null }).where('payment_id', '=', id).execute();
  }
}

async function eraseShoppers(
  db: Transaction,
  { account, emails, shopperIds }: PersonalRecords,
): Promise<void> {
  for (const table of ['carts', 'wishlists'] as const)
    await db.deleteFrom(table).where('shopper_id', 'in', shopperIds).execute();
  for (const shopperId of shopperIds) await revokeShopper(db, shopperId);
  for (const email of emails)
    for (const kind of ['password', 'recovery'] as const) await forgetAttempts(db, kind, email);
  if (!account) return;
  for (const table of ['addresses', 'customer_identities', 'password_resets', 'former_emails'] as const)
    await db.deleteFrom(table).where('customer_id', '=', account.id).execute();
  await assignGroup(db, account.id, null);
  await db.deleteFrom('customers').where('id', '=', account.id).execute();
}

/** Erases a customer or a guest in one transaction. Their orders stay in the books, with every amount. */
export async function erasePerson(
  { database, dataFolder }: Store,
  idOrEmail: string,
  actor: string,
): Promise<Erasure> {
  const records = await database.write(async (db) => {
    await db.lock([...(await findPersonalRecords(db, idOrEmail)).shopperIds, OUTBOX_KEY]);
    // Read again, since the shoppers could write until they were locked.
    const found = await findPersonalRecords(db, idOrEmail);
    const open = found.orders.find(({ status }) => status === 'PLACED');
    if (open)
      throw new StoregraphError(
        'CONFLICT',
        `Order ${open.number} still needs its address. Ship or cancel it first.`,
      );
    await eraseOrders(db, found, actor);
    await eraseDeliveries(db, found);
    await eraseShoppers(db, found);
    const numbers = found.orders.flatMap(({ number }) => number ?? []).join(', ');
    await audit(db, {
      actor,
      action: 'customer.erased',
      subject: found.account?.id,
      detail: numbers && `Orders ${numbers}`,
    });
    return found;
  });
  await removeWrittenMails(dataFolder, mailFilter(records));
  return {
    hadAccount: records.account !== undefined,
    orders: records.orders.filter(({ number }) => number).length,
  };
}
