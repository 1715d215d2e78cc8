import { executePipelined } from '../../../shared/database/pipelining.js';
import type { Queries } from '../../../shared/database/tables.js';
import { folded } from '../accounts/customers.js';
import { isStoredId } from '../rows.js';
import type { Order, OrderPaymentState, OrderStatus } from './order.js';

/** `content` holds the order as JSON, less its owner and sequence. The other columns repeat what it is found or sorted by. */
interface OrderRow {
  id: string;
  shopper_id: string;
  cart_id: string;
  channel: string;
  status: OrderStatus;
  payment_state: OrderPaymentState;
  number: string | null;
  position: number | null;
  sequence: number | null;
  total: number;
  currency: string;
  email_key: string | null;
  search_text: string;
  created_at: number;
  pay_by: number | null;
  content: string;
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    orders: OrderRow;
  }
}

/** The stored JSON keeps the totals under the key `bill`. */
export function orderOf({ shopper_id, sequence, content }: OrderRow): Order {
  const { bill: totals, ...rest } = JSON.parse(content);
  return { ...rest, totals, shopperId: shopper_id, sequence: sequence ?? undefined };
}

export const isOrderNumber = (text: string): boolean => /^[\w#][\w./-]{0,63}$/.test(text);

export async function findOrderBy(
  db: Queries,
  column: 'id' | 'cart_id' | 'number',
  value: string,
): Promise<Order | undefined> {
  if (!(column === 'number' ? isOrderNumber : isStoredId)(value)) return undefined;
  const row = await db.selectFrom('orders').selectAll().where(column, '=', value).executeTakeFirst();
  return row && orderOf(row);
}

/** The text is indexed, and PostgreSQL refuses an entry of over 2,700 bytes. */
const MAX_SEARCH_LENGTH = 600;

function searchTextOf({ number, email, shippingAddress, billingAddress }: Order): string {
  const names = [shippingAddress, billingAddress].flatMap((it) => [it?.firstName, it?.lastName, it?.company]);
  const text = folded([...new Set([number, email, ...names])].filter(Boolean).join(' '));
  return [...text].slice(0, MAX_SEARCH_LENGTH).join('');
}

export async function saveOrder(db: Queries, order: Order): Promise<Order> {
  const { shopperId, sequence = null, totals, ...rest } = order;
  const row: OrderRow = {
    id: order.id,
    shopper_id: shopperId,
    cart_id: order.cartId,
    channel: totals.market.channel,
    status: order.status,
    payment_state: order.paymentState,
    number: order.number ?? null,
    position: order.position ?? null,
    sequence,
    total: totals.total,
    currency: totals.market.currency,
    email_key: order.email ? folded(order.email) : null,
    search_text: searchTextOf(order),
    created_at: order.createdAt,
    pay_by: order.payBy ?? null,
    content: JSON.stringify({ ...rest, bill: totals }),
  };
  const upsert = db
    .insertInto('orders')
    .values(row)
    .onConflict((conflict) => conflict.column('id').doUpdateSet(row));
  await executePipelined(db, upsert);
  return order;
}
