import type { Migrations, Queries } from '../../../shared/database/tables.js';
import { folded } from '../accounts/customers.js';
import type { ShopperContext } from '../shopper-context.js';
import type { DiscountCode } from './apply-discounts.js';
import { discountSettings } from './settings.js';

declare module '../../../shared/database/tables.js' {
  interface Tables {
    /** Cancelled and expired orders count in neither table. */
    discount_uses: { code: string; uses: number };
    discount_redemptions: { order_id: string; code: string; email_key: string | null };
  }
}

async function deriveRedemptions(db: Queries): Promise<void> {
  const standing = db
    .selectFrom('orders')
    .select(['id', 'content'])
    .where('status', 'in', ['PLACED', 'SHIPPED'])
    .orderBy('id')
    .limit(500);
  for (let page = await standing.execute(); page.length > 0; ) {
    const rows = page.flatMap(({ id, content }) => {
      const { email, bill }: { email?: string; bill: { discounts: { code: string }[] } } =
        JSON.parse(content);
      return bill.discounts.map(({ code }) => ({
        order_id: id,
        code,
        email_key: email ? folded(email) : null,
      }));
    });
    if (rows.length > 0) await db.insertInto('discount_redemptions').values(rows).execute();
    page = await standing.where('id', '>', page.at(-1)?.id ?? '').execute();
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
  '0701_discount_redemptions': {
    async up(db) {
      await db.schema
        .createTable('discount_redemptions')
        .addColumn('order_id', 'text', (column) => column.notNull())
        .addColumn('code', 'text', (column) => column.notNull())
        .addColumn('email_key', 'text')
        .addPrimaryKeyConstraint('discount_redemptions_key', ['order_id', 'code'])
        .execute();
      await db.schema
        .createIndex('discount_redemptions_by_email')
        .on('discount_redemptions')
        .column('email_key')
        .execute();
      await deriveRedemptions(db);
    },
  },
};

/** A customer's uses are those in their own orders, and in any order to their email address. */
function ownRedemptions(
  { db, shopperId }: ShopperContext,
  codes: readonly string[],
  email: string | undefined,
) {
  const ofCodes = db
    .selectFrom('discount_redemptions')
    .select(['order_id', 'code'])
    .where('code', 'in', codes);
  const own = ofCodes.where(
    'order_id',
    'in',
    db.selectFrom('orders').select('id').where('shopper_id', '=', shopperId),
  );
  return (email ? own.union(ofCodes.where('email_key', '=', folded(email))) : own).execute();
}

/** Reads the uses of limited codes alone, in at most two statements. */
export async function readDiscountCodes(
  context: ShopperContext,
  codes: readonly string[],
  email: string | undefined,
): Promise<DiscountCode[]> {
  const rules = context.config.get(discountSettings);
  const limited = codes.filter((code) => rules.get(code)?.maxUses);
  const personal = codes.filter((code) => rules.get(code)?.maxUsesPerCustomer);
  const allUses = context.db.selectFrom('discount_uses').selectAll().where('code', 'in', limited);
  const counts = limited.length > 0 ? await allUses.execute() : [];
  const own = personal.length > 0 ? await ownRedemptions(context, personal, email) : [];
  return codes.map((code) => ({
    code,
    rule: rules.get(code),
    uses: counts.find((it) => it.code === code)?.uses ?? 0,
    ownUses: own.filter((it) => it.code === code).length,
  }));
}

export async function redeemCodes(
  db: Queries,
  orderId: string,
  codes: readonly string[],
  email: string | undefined,
): Promise<void> {
  if (codes.length === 0) return;
  await db
    .insertInto('discount_uses')
    .values(codes.map((code) => ({ code, uses: 1 })))
    .onConflict((conflict) =>
      conflict.column('code').doUpdateSet((eb) => ({ uses: eb('discount_uses.uses', '+', 1) })),
    )
    .execute();
  await db
    .insertInto('discount_redemptions')
    .values(codes.map((code) => ({ order_id: orderId, code, email_key: email ? folded(email) : null })))
    .execute();
}

export async function returnCodes(db: Queries, orderId: string, codes: readonly string[]): Promise<void> {
  if (codes.length === 0) return;
  await db
    .updateTable('discount_uses')
    .set((eb) => ({ uses: eb('uses', '-', 1) }))
    .where('code', 'in', codes)
    .execute();
  await db.deleteFrom('discount_redemptions').where('order_id', '=', orderId).execute();
}
