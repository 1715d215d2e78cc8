import type { Migrations } from '../../../shared/database/tables.js';

export interface CustomerRow {
  id: string;
  /** As the customer wrote it. */
  email: string;
  /** The normalized address, which is unique. */
  email_key: string;
  /** Set once a reset mail or an identity provider has shown that the address is theirs. */
  email_proven: 0 | 1;
  /** Null for a customer who only signs in through an identity provider. */
  password_hash: string | null;
  /** JSON: names, company and date of birth. */
  profile: string;
  /** The names and company in lower case, since SQLite folds only ASCII. */
  search_text: string;
  default_billing_address_id: string | null;
  default_shipping_address_id: string | null;
  created_at: number;
}

/** An address that an account has left, and through which it can still be recovered. */
export interface FormerEmailRow {
  email_key: string;
  email: string;
  customer_id: string;
  /** A sequence number for each customer. */
  position: number;
  /** Null until the account's new address is confirmed. */
  expires_at: number | null;
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    customers: CustomerRow;
    addresses: { id: string; customer_id: string; position: number; fields: string };
    customer_identities: { issuer: string; subject: string; customer_id: string };
    password_resets: {
      digest: string;
      customer_id: string;
      expires_at: number;
      /** Set when the token went to a former address, which it restores. */
      former_email_key: string | null;
    };
    former_emails: FormerEmailRow;
    account_attempts: { digest: string; count: number; expires_at: number };
  }
}

export const accountMigrations: Migrations = {
  '0300_accounts': {
    async up({ schema }) {
      await schema
        .createTable('customers')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('email', 'text', (column) => column.notNull())
        .addColumn('email_key', 'text', (column) => column.notNull().unique())
        .addColumn('email_proven', 'integer', (column) => column.notNull())
        .addColumn('password_hash', 'text')
        .addColumn('profile', 'text', (column) => column.notNull())
        .addColumn('search_text', 'text', (column) => column.notNull())
        .addColumn('default_billing_address_id', 'text')
        .addColumn('default_shipping_address_id', 'text')
        .addColumn('created_at', 'bigint', (column) => column.notNull())
        .execute();
      await schema
        .createTable('addresses')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('customer_id', 'text', (column) => column.notNull())
        .addColumn('position', 'integer', (column) => column.notNull())
        .addColumn('fields', 'text', (column) => column.notNull())
        .execute();
      await schema
        .createTable('customer_identities')
        .addColumn('issuer', 'text', (column) => column.notNull())
        .addColumn('subject', 'text', (column) => column.notNull())
        .addColumn('customer_id', 'text', (column) => column.notNull())
        .addPrimaryKeyConstraint('customer_identities_key', ['issuer', 'subject'])
        .execute();
      await schema
        .createTable('password_resets')
        .addColumn('digest', 'text', (column) => column.primaryKey())
        .addColumn('customer_id', 'text', (column) => column.notNull())
        .addColumn('expires_at', 'bigint', (column) => column.notNull())
        .execute();
      await schema
        .createTable('account_attempts')
        .addColumn('digest', 'text', (column) => column.primaryKey())
        .addColumn('count', 'integer', (column) => column.notNull())
        .addColumn('expires_at', 'bigint', (column) => column.notNull())
        .execute();
      for (const table of ['addresses', 'customer_identities', 'password_resets']) {
        await schema.createIndex(`${table}_by_customer`).on(table).column('customer_id').execute();
      }
    },
  },
  '0703_former_emails': {
    async up({ schema }) {
      await schema
        .createTable('former_emails')
        .addColumn('email_key', 'text', (column) => column.primaryKey())
        .addColumn('email', 'text', (column) => column.notNull())
        .addColumn('customer_id', 'text', (column) => column.notNull())
        .addColumn('position', 'bigint', (column) => column.notNull())
        .addColumn('expires_at', 'bigint')
        .execute();
      await schema
        .createIndex('former_emails_by_customer')
        .on('former_emails')
        .column('customer_id')
        .execute();
      await schema.alterTable('password_resets').addColumn('former_email_key', 'text').execute();
    },
  },
};
