import { sql } from 'kysely';
import type { Migrations, Queries } from '../../../shared/database/tables.js';
import { folded } from '../accounts/customers.js';

/** As much of a stored order as the migration reads. */
interface StoredOrder {
  readonly email?: string;
  readonly bill: { readonly market: { readonly currency: string } };
}

async function fillListColumns(db: Queries): Promise<void> {
  const orders = db.selectFrom('orders').select(['id', 'content']).orderBy('id').limit(500);
  for (let page = await orders.execute(); page.length > 0; ) {
    const rows = page.map(({ id, content }) => {
      const { email, bill }: StoredOrder = JSON.parse(content);
      return sql`(${id}, ${email ? folded(email) : null}, ${bill.market.currency})`;
    });
    await sql`with found (id, email_key, currency) as (values ${sql.join(rows)})
      update orders set email_key = found.email_key, currency = found.currency, search_text = substr(search_text, 1, 600)
      from found where orders.id = found.id`.execute(db);
    page = await orders.where('id', '>', page.at(-1)?.id ?? '').execute();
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
  '1300_order_lists': {
    async up(db) {
      for (const name of ['email_key', 'currency'])
        await db.schema.alterTable('orders').addColumn(name, 'text').execute();
      await fillListColumns(db);
      // Rows are wide, so lists and sums are answered from covering indexes.
      const indexes = {
        orders_by_email: ['email_key'],
        orders_listed: ['position', 'status', 'payment_state', 'search_text'],
        orders_listed_by_status: ['status', 'position', 'payment_state', 'search_text'],
        orders_by_created_at: ['created_at', 'position', 'status', 'currency', 'total'],
      };
      for (const [name, columns] of Object.entries(indexes))
        await db.schema.createIndex(name).on('orders').columns(columns).execute();
      await db.schema.dropIndex('orders_by_status').execute();
    },
  },
};
