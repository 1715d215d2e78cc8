import { sql } from 'kysely';
import type { Migrations, Queries } from '../../../shared/database/tables.js';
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

export const orderMigrations: Migrations = {
  '0354_orders': {
    async up({ schema }) {
      await schema
        .createTable('orders')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('shopper_id', 'text', (column) => column.notNull())
        .addColumn('cart_id', 'text', (column) => column.notNull().unique())
        .addColumn('channel', 'text', (column) => column.notNull())
        .addColumn('status', 'text', (column) => column.notNull())
        .addColumn('payment_state', 'text', (column) => column.notNull())
        .addColumn('number', 'text', (column) => column.unique())
        .addColumn('position', 'bigint', (column) => column.unique())
        .addColumn('total', 'bigint', (column) => column.notNull())
        .addColumn('search_text', 'text', (column) => column.notNull())
        .addColumn('created_at', 'bigint', (column) => column.notNull())
        .addColumn('pay_by', 'bigint')
        .addColumn('content', 'text', (column) => column.notNull())
        .execute();
      for (const column of ['shopper_id', 'status', 'pay_by']) {
        await schema.createIndex(`orders_by_${column}`).on('orders').column(column).execute();
      }
    },
  },
  '0702_order_sequence': {
    async up(db) {
      await db.schema.alterTable('orders').addColumn('sequence', 'bigint').execute();
      await db.schema.createIndex('orders_by_sequence').on('orders').column('sequence').execute();
      // Until now, the shop's own number for an order was its position plus 1000.
      await sql`update orders set sequence = position + 1000 where number = cast(position + 1000 as text)`.execute(
        db,
      );
    },
  },
};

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

function searchTextOf({ number, email, shippingAddress, billingAddress }: Order): string {
  const names = [shippingAddress, billingAddress].flatMap((it) => [it?.firstName, it?.lastName, it?.company]);
  return folded([number, email, ...names].filter(Boolean).join(' '));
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
    search_text: searchTextOf(order),
    created_at: order.createdAt,
    pay_by: order.payBy ?? null,
    content: JSON.stringify({ ...rest, bill: totals }),
  };
  await db
    .insertInto('orders')
    .values(row)
    .onConflict((conflict) => conflict.column('id').doUpdateSet(row))
    .execute();
  return order;
}
