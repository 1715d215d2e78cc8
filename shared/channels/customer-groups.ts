import { z } from 'zod';
import type { Database, Transaction } from '../database/database.js';
import type { Migrations } from '../database/tables.js';
import { defineTopic } from '../database/topic.js';

declare module '../database/tables.js' {
  interface Tables {
    customer_groups: { customer_id: string; name: string };
  }
}

export const customerGroupMigrations: Migrations = {
  '0301_customer_groups': {
    up: (db) =>
      db.schema
        .createTable('customer_groups')
        .addColumn('customer_id', 'text', (column) => column.primaryKey())
        .addColumn('name', 'text', (column) => column.notNull())
        .execute(),
  },
};

export const groupName = z
  .string()
  .trim()
  .regex(/^\P{Cc}{1,100}$/u, 'Expected a group name of 1 to 100 characters');

const assignments = defineTopic(
  'customer-groups',
  z.object({ customerId: z.string(), name: z.string().nullable() }),
  // The group is part of the scope, and so of the cache's key.
  { isNarrow: true },
);

/** A null name takes the customer out of their group. */
export async function assignGroup(db: Transaction, customerId: string, name: string | null): Promise<void> {
  await db.deleteFrom('customer_groups').where('customer_id', '=', customerId).execute();
  if (name !== null)
    await db.insertInto('customer_groups').values({ customer_id: customerId, name }).execute();
  db.announce(assignments, { customerId, name });
}

export interface CustomerGroups {
  of(customerId: string): string | undefined;
}

/** Keeps who is in which group in memory, so that a public read needs no query and a change no new token. */
export async function followCustomerGroups(database: Database): Promise<CustomerGroups> {
  let groups = new Map<string, string>();
  await database.follow(assignments, {
    async load() {
      const rows = await database.read.selectFrom('customer_groups').selectAll().execute();
      groups = new Map(rows.map((row) => [row.customer_id, row.name]));
    },
    apply(changes) {
      for (const { customerId, name } of changes) {
        if (name === null) groups.delete(customerId);
        else groups.set(customerId, name);
      }
    },
  });
  return { of: (customerId) => groups.get(customerId) };
}
