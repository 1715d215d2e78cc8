import { randomUUID } from 'node:crypto';
import type { Migrations, Queries } from '../../../shared/database/tables.js';
import { StoregraphError } from '../../../shared/errors.js';
import type { CartEntry } from '../carts/entries.js';
import type { ShopperContext } from '../shopper-context.js';

export interface Wishlist {
  readonly id: string;
  readonly name: string;
  readonly description?: string | null;
  readonly entries: readonly CartEntry[];
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    wishlists: { id: string; shopper_id: string; guest: 0 | 1; position: number; content: string };
  }
}

export const wishlistMigrations: Migrations = {
  '0353_wishlists': {
    async up({ schema }) {
      await schema
        .createTable('wishlists')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('shopper_id', 'text', (column) => column.notNull())
        .addColumn('guest', 'integer', (column) => column.notNull())
        .addColumn('position', 'bigint', (column) => column.notNull())
        .addColumn('content', 'text', (column) => column.notNull())
        .execute();
      await schema.createIndex('wishlists_by_shopper').on('wishlists').column('shopper_id').execute();
    },
  },
};

const MAX_WISHLISTS = 50;

const rowsOf = (db: Queries, shopperId: string) =>
  db.selectFrom('wishlists').selectAll().where('shopper_id', '=', shopperId).orderBy('position').execute();

/** Oldest first. */
export async function listWishlists({ db, shopperId }: ShopperContext): Promise<Wishlist[]> {
  return (await rowsOf(db, shopperId)).map(({ id, content }) => ({ ...JSON.parse(content), id }));
}

/** Without an id, the first. Someone else's is not found. */
export async function findWishlist(
  context: ShopperContext,
  id?: string | null,
): Promise<Wishlist | undefined> {
  return (await listWishlists(context)).find((wishlist) => !id || wishlist.id === id);
}

export async function insertWishlist(
  context: ShopperContext,
  content: Omit<Wishlist, 'id'>,
): Promise<Wishlist> {
  const { db, shopperId, customerId } = context;
  const earlier = await rowsOf(db, shopperId);
  if (earlier.length >= MAX_WISHLISTS) {
    throw new StoregraphError(
      'LIMIT_EXCEEDED',
      `There is room for ${MAX_WISHLISTS} wishlists. Remove one first.`,
    );
  }
  const id = randomUUID();
  const position = (earlier.at(-1)?.position ?? 0) + 1;
  await db
    .insertInto('wishlists')
    .values({
      id,
      shopper_id: shopperId,
      guest: customerId ? 0 : 1,
      position,
      content: JSON.stringify(content),
    })
    .execute();
  return { ...content, id };
}

export async function saveWishlist({ db }: ShopperContext, wishlist: Wishlist): Promise<Wishlist> {
  const { id, ...content } = wishlist;
  await db.updateTable('wishlists').set('content', JSON.stringify(content)).where('id', '=', id).execute();
  return wishlist;
}

export async function deleteWishlist({ db }: ShopperContext, wishlist: Wishlist): Promise<Wishlist> {
  await db.deleteFrom('wishlists').where('id', '=', wishlist.id).execute();
  return wishlist;
}

/** The guest's lists follow the customer's own. None is lost, even if that passes the limit. */
export async function reassignWishlists(db: Queries, guestId: string, customerId: string): Promise<void> {
  const last = (await rowsOf(db, customerId)).at(-1)?.position ?? 0;
  await db
    .updateTable('wishlists')
    .set((eb) => ({ shopper_id: customerId, guest: 0, position: eb('position', '+', last) }))
    .where('shopper_id', '=', guestId)
    .execute();
}
