import { type Migrations, nextPositionIn, type Queries } from '../database/tables.js';

/** A step by staff that has no history of its own, as orders and configuration entries do. It holds no personal data. */
export interface AuditEntry {
  /** The name of the admin key. */
  readonly actor: string;
  readonly action:
    | 'key.issued'
    | 'key.revoked'
    | 'customer.grouped'
    | 'customer.exported'
    | 'customer.erased'
    | 'orders.exported'
    | 'deliveries.retried';
  /** The id of what it was done to. */
  readonly subject?: string | null;
  readonly detail?: string | null;
}

declare module '../database/tables.js' {
  interface Tables {
    audit_log: AuditEntry & { position: number; created_at: number };
  }
}

export const auditLogMigrations: Migrations = {
  '1302_audit_log': {
    async up({ schema }) {
      await schema
        .createTable('audit_log')
        .addColumn('position', 'bigint', (column) => column.primaryKey())
        .addColumn('actor', 'text', (column) => column.notNull())
        .addColumn('action', 'text', (column) => column.notNull())
        .addColumn('subject', 'text')
        .addColumn('detail', 'text')
        .addColumn('created_at', 'bigint', (column) => column.notNull())
        .execute();
      await schema.createIndex('audit_log_by_subject').on('audit_log').column('subject').execute();
    },
  },
};

/** Call it in the store-wide write that takes the step. */
export async function audit(db: Queries, entry: AuditEntry): Promise<void> {
  await db
    .insertInto('audit_log')
    .values({ ...entry, position: nextPositionIn('audit_log'), created_at: Date.now() })
    .execute();
}
