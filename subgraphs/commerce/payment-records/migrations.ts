import { sql } from 'kysely';
import type { Migrations, Queries } from '../../../shared/database/tables.js';

async function addColumns({ schema }: Queries): Promise<void> {
  const payments = schema.alterTable('payments');
  for (const name of [
    'client_secret',
    'options',
    'received_currency',
    'cancellation',
    'attention',
    'dismissed',
  ]) {
    await payments.addColumn(name, 'text').execute();
  }
  for (const name of ['received_units', 'due_at']) await payments.addColumn(name, 'bigint').execute();
  for (const name of ['refunded_units', 'checks']) {
    await payments.addColumn(name, 'bigint', (column) => column.notNull().defaultTo(0)).execute();
  }
  for (const name of ['due_at', 'attention']) {
    await schema.createIndex(`payments_by_${name}`).on('payments').column(name).execute();
  }
}

async function addTables({ schema }: Queries): Promise<void> {
  const table = (name: string) =>
    schema
      .createTable(name)
      .addColumn('id', 'text', (column) => column.primaryKey())
      .addColumn('payment_id', 'text', (column) => column.notNull())
      .addColumn('position', 'integer', (column) => column.notNull())
      .addColumn('minor_units', 'bigint', (column) => column.notNull())
      .addColumn('currency', 'text', (column) => column.notNull())
      .addColumn('state', 'text', (column) => column.notNull())
      .addColumn('reference', 'text')
      .addColumn('reason', 'text')
      .addColumn('created_at', 'bigint', (column) => column.notNull())
      .addUniqueConstraint(`${name}_by_payment`, ['payment_id', 'position']);

  await table('disputes').execute();
  await table('refunds')
    .addColumn('origin', 'text', (column) => column.notNull())
    .addColumn('answered', 'integer', (column) => column.notNull())
    .addColumn('idempotency_key', 'text')
    .addColumn('message', 'text')
    .addColumn('actor', 'text')
    .execute();
}

/** Brings stored payments under the rules for refunds, ended orders and reconciliation. */
async function convertPayments(db: Queries): Promise<void> {
  await sql`insert into refunds (id, payment_id, position, minor_units, currency, state, created_at, origin, answered)
    select id, id, 1, minor_units, currency, 'SUCCEEDED', updated_at, 'REMAINDER', 1
    from payments where state = 'REFUNDED'`.execute(db);
  await sql`update payments set refunded_units = minor_units where state = 'REFUNDED'`.execute(db);
  await sql`update payments set due_at = 0 where state = 'PENDING' and provider not in ('manual', 'test')`.execute(
    db,
  );

  const ended = sql`order_id in (select id from orders where status in ('CANCELLED', 'EXPIRED'))`;
  await sql`update payments set attention = 'ORDER_ENDED' where state = 'SETTLED' and ${ended}`.execute(db);
  await sql`update payments set state = 'FAILED', cancellation = 'REQUESTED', redirect_url = null,
    message = 'The order has ended.' where state = 'PENDING' and ${ended}`.execute(db);

  const waiting = db
    .selectFrom('orders')
    .select(['id', 'content'])
    .where('status', 'in', ['CANCELLED', 'EXPIRED'])
    .where('payment_state', '=', 'PENDING');
  for (const order of await waiting.execute()) {
    const content = JSON.stringify({ ...JSON.parse(order.content), paymentState: 'FAILED' });
    await db
      .updateTable('orders')
      .set({ payment_state: 'FAILED', content })
      .where('id', '=', order.id)
      .execute();
  }
}

export const paymentMigrations: Migrations = {
  '0200_payments': {
    async up({ schema }) {
      await schema
        .createTable('payments')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('shopper_id', 'text', (column) => column.notNull())
        .addColumn('position', 'bigint', (column) => column.notNull().unique())
        .addColumn('minor_units', 'bigint', (column) => column.notNull())
        .addColumn('currency', 'text', (column) => column.notNull())
        .addColumn('state', 'text', (column) => column.notNull())
        .addColumn('idempotency_key', 'text')
        .addColumn('order_id', 'text')
        .addColumn('provider', 'text', (column) => column.notNull())
        .addColumn('started', 'integer', (column) => column.notNull())
        .addColumn('busy_until', 'bigint', (column) => column.notNull())
        .addColumn('reference', 'text')
        .addColumn('redirect_url', 'text')
        .addColumn('message', 'text')
        .addColumn('created_at', 'bigint', (column) => column.notNull())
        .addColumn('updated_at', 'bigint', (column) => column.notNull())
        .addUniqueConstraint('payments_by_idempotency_key', ['shopper_id', 'idempotency_key'])
        .execute();
      await schema.createIndex('payments_by_order').on('payments').column('order_id').execute();
    },
  },
  '0600_payments_refunds_and_disputes': {
    async up(db) {
      await addColumns(db);
      await addTables(db);
      await convertPayments(db);
    },
  },
  '0601_payment_charges': {
    async up({ schema }) {
      for (const name of ['charge', 'parent_id'])
        await schema.alterTable('payments').addColumn(name, 'text').execute();
    },
  },
  '1301_refund_items': {
    async up({ schema }) {
      await schema.alterTable('refunds').addColumn('items', 'text').execute();
      await schema.createIndex('refunds_by_created_at').on('refunds').column('created_at').execute();
      await schema.createIndex('payments_by_state').on('payments').columns(['state', 'position']).execute();
    },
  },
};
