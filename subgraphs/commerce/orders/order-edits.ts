import { randomUUID } from 'node:crypto';
import { StoregraphError } from '../../../shared/errors.js';
import { parseAddress } from '../accounts/address-form.js';
import { folded } from '../accounts/customers.js';
import { parseEmail } from '../carts/cart-changes.js';
import type { OrderAddressInput, OrderCorrection } from '../generated/admin.js';
import type { EventContext } from '../outbox/events.js';
import { requireNotErased } from './life-cycle.js';
import { addressLines, type Order, type OrderAddress } from './order.js';
import { recordEvent, withEvent } from './order-events.js';
import { newAccessKey } from './order-link.js';
import { orderMail } from './order-mails.js';
import { saveOrder } from './order-table.js';

const describe = (address: OrderAddress | undefined): string =>
  address ? [...addressLines(address), address.phone].filter(Boolean).join(', ') : 'none';

/** Undefined when nothing changes. */
function corrected(
  before: OrderAddress | undefined,
  input?: OrderAddressInput | null,
): OrderAddress | undefined {
  if (!input) return undefined;
  const after = { ...parseAddress({ ...before, ...input }), id: randomUUID() };
  return describe(after) === describe(before) ? undefined : after;
}

/** The amounts stay as they are. A new email address gets the confirmation again, and the old one's link stops working. */
export async function correctOrder(
  context: EventContext,
  order: Order,
  input: OrderCorrection,
): Promise<Order> {
  const { db, config } = context;
  const conflict = (why: string) => new StoregraphError('CONFLICT', why);
  requireNotErased(order);
  const shipTo = corrected(order.shippingAddress, input.shippingAddress);
  const billTo = corrected(order.billingAddress, input.billingAddress);
  const given = parseEmail(input.email);
  const email = given === order.email ? undefined : given;
  if (shipTo && order.status !== 'PLACED') throw conflict(`Order ${order.number} has nothing left to ship.`);
  if (shipTo && shipTo.country !== order.shippingAddress?.country)
    throw conflict('The country decided the tax and the shipping, so another one needs a new order.');
  if (!shipTo && !billTo && !email) return order;

  const changed: Order = {
    ...order,
    shippingAddress: shipTo ?? order.shippingAddress,
    billingAddress: billTo ?? order.billingAddress,
    ...(email && { email, accessKey: newAccessKey() }),
  };
  if (email)
    await db
      .updateTable('discount_redemptions')
      .set({ email_key: folded(email) })
      .where('order_id', '=', order.id)
      .execute();
  const changes = [
    shipTo && `The shipping address was ${describe(order.shippingAddress)}`,
    billTo && `The billing address was ${describe(order.billingAddress)}`,
    email && `The email address was ${order.email ?? 'missing'}`,
  ];
  const stands = order.status === 'PLACED' || order.status === 'SHIPPED';
  return recordEvent(context, 'order.updated', changed, {
    detail: changes.filter(Boolean).join('\n'),
    mails: email && stands ? orderMail(config, 'orderPlaced', changed) : [],
  });
}

export function addNote(context: EventContext, order: Order, text: string): Promise<Order> {
  requireNotErased(order);
  return saveOrder(context.db, withEvent(order, 'note.added', context, text));
}
