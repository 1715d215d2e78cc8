import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Queries } from '../../../../shared/database/tables.js';
import type { Store } from '../../../../shared/store.js';
import { cartSettings } from '../../carts/settings.js';
import { orderOf, saveOrder } from '../../orders/order-table.js';
import { paymentSettings } from '../../payments/settings.js';

/** Each row takes its shopper's lock, and PostgreSQL has room for only so many. */
const BATCH = 100;

/** A guest is known only by their sign-in, so their rows are unreachable once the last one has ended. */
const isOfExpiredGuest = (table: 'carts' | 'wishlists') => sql<boolean>`guest = 1 and not exists (
  select 1 from sign_ins
  where sign_ins.shopper_id = ${sql.ref(`${table}.shopper_id`)} and revoked_at is null and expires_at > ${Date.now()})`;

const isStale = (before: number) => sql<boolean>`updated_at < ${before} and (guest = 1 or state <> 'ACTIVE')`;

const isOrphanedDraft = sql<boolean>`status = 'DRAFT' and not exists (
  select 1 from carts where carts.id = orders.cart_id and state = 'ACTIVE')`;

/** A payment that is pending with a processor stays, since the shopper may have been charged. */
const isGuestsUnpaid = (before: number) => sql<boolean>`order_id is null and updated_at < ${before}
  and (state = 'FAILED' or (state = 'PENDING' and provider in ('manual', 'test')))
  and not exists (select 1 from customers where customers.id = payments.shopper_id)`;

/** Deletes what shoppers leave behind. Placed orders and their payments stay. */
export async function removeAbandoned({ database, config }: Store): Promise<void> {
  const keepUnpaid = config.get(paymentSettings).abandonAfter;
  const sweeps = [
    ['carts', isOfExpiredGuest('carts')],
    ['carts', isStale(Date.now() - config.get(cartSettings).abandonAfter)],
    ['wishlists', isOfExpiredGuest('wishlists')],
    ['orders', isOrphanedDraft],
    ['payments', isGuestsUnpaid(keepUnpaid === false ? 0 : Date.now() - keepUnpaid)],
  ] as const;

  for (const [table, isAbandoned] of sweeps) {
    const nextBatch = database.read
      .selectFrom(table)
      .select(['id', 'shopper_id'])
      .where(isAbandoned)
      .limit(BATCH);
    for (let rows = await nextBatch.execute(); rows.length > 0; rows = await nextBatch.execute()) {
      const ids = rows.map(({ id }) => id);
      await database.write(async (db) => {
        await db.lock(rows.map((row) => row.shopper_id));
        await db.deleteFrom(table).where('id', 'in', ids).where(isAbandoned).execute();
      });
      await yieldToRequests();
    }
  }
}

export async function removeExpiredTokens(db: Queries): Promise<void> {
  for (const table of ['password_resets', 'account_attempts', 'former_emails'] as const) {
    await db.deleteFrom(table).where('expires_at', '<', Date.now()).execute();
  }
}

/** During a rolling upgrade, replicas of the first release go on saving orders without a currency or an email key. */
export async function completeOrderColumns({ database }: Store): Promise<void> {
  const lacking = (db = database.read) =>
    db.selectFrom('orders').where('currency', 'is', null).where('status', '<>', 'DRAFT').limit(BATCH);
  while (await lacking().select('position').executeTakeFirst()) {
    await database.write(async (db) => {
      for (const row of await lacking(db).selectAll().execute()) await saveOrder(db, orderOf(row));
    });
    await yieldToRequests();
  }
}
