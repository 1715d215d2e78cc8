import type { Migrations } from '../../../shared/database/tables.js';

/** A message in the transactional outbox: written with the change that it reports, and deleted once delivered. */
export interface Delivery {
  position: number;
  id: string;
  /** A webhook's name, or `MAIL`. */
  destination: string;
  subject: string;
  body: string;
  attempts: number;
  /** The next attempt, or during an attempt the expiry of its lease. Null once the attempts have run out. */
  due_at: number | null;
  last_error: string | null;
  created_at: number;
}

/** No webhook can have this name. */
export const MAIL = '';

/** The key of the writes that change or delete deliveries. Those that add one hold the store-wide lock instead. */
export const OUTBOX_KEY = 'the outbox';

declare module '../../../shared/database/tables.js' {
  interface Tables {
    outbox: Delivery;
    outbox_pauses: { destination: string; url_digest: string; ends_at: number | null; reason: string };
  }
}

export const outboxMigrations: Migrations = {
  '0355_outbox': {
    async up({ schema }) {
      await schema
        .createTable('outbox')
        .addColumn('position', 'bigint', (column) => column.primaryKey())
        .addColumn('id', 'text', (column) => column.notNull().unique())
        .addColumn('destination', 'text', (column) => column.notNull())
        .addColumn('subject', 'text', (column) => column.notNull())
        .addColumn('body', 'text', (column) => column.notNull())
        .addColumn('attempts', 'integer', (column) => column.notNull())
        .addColumn('due_at', 'bigint')
        .addColumn('last_error', 'text')
        .addColumn('created_at', 'bigint', (column) => column.notNull())
        .execute();
      await schema.createIndex('outbox_by_due_at').on('outbox').column('due_at').execute();
    },
  },
  '2000_outbox_pauses': {
    up: ({ schema }) =>
      schema
        .createTable('outbox_pauses')
        .addColumn('destination', 'text', (column) => column.primaryKey())
        .addColumn('url_digest', 'text', (column) => column.notNull())
        .addColumn('ends_at', 'bigint')
        .addColumn('reason', 'text', (column) => column.notNull())
        .execute(),
  },
};
