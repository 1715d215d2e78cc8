import type { Migrations, Queries } from '../../../shared/database/tables.js';

declare module '../../../shared/database/tables.js' {
  interface Tables {
    discount_uses: { code: string; uses: number };
  }
}

export const discountMigrations: Migrations = {
  '0351_discount_uses': {
    up: ({ schema }) =>
      schema
        .createTable('discount_uses')
        .addColumn('code', 'text', (column) => column.primaryKey())
        .addColumn('uses', 'bigint', (column) => column.notNull())
        .execute(),
  },
};

/** How many orders use the code, not counting cancelled and expired ones. */
export async function usesOf(db: Queries, code: string): Promise<number> {
  const row = await db.selectFrom('discount_uses').select('uses').where('code', '=', code).executeTakeFirst();
  return row?.uses ?? 0;
}

export async function countUse(db: Queries, code: string, change: 1 | -1): Promise<void> {
  const uses = (await usesOf(db, code)) + change;
  await db
    .insertInto('discount_uses')
    .values({ code, uses })
    .onConflict((conflict) => conflict.column('code').doUpdateSet({ uses }))
    .execute();
}
