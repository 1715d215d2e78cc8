import { randomUUID } from 'node:crypto';
import { executePipelined } from '../../../shared/database/pipelining.js';
import type { Migrations } from '../../../shared/database/tables.js';
import { isStoredId } from '../rows.js';
import type { ShopperContext } from '../shopper-context.js';
import type { CartEntry } from './entries.js';

type CartState = 'ACTIVE' | 'ORDERED' | 'REMOVED';

/** A cart holds no prices: they are read from the catalog each time. */
export interface Cart {
  readonly id: string;
  readonly state: CartState;
  readonly revision: number;
  readonly entries: readonly CartEntry[];
  readonly codes: readonly string[];
  readonly email?: string;
  readonly country?: string;
}

interface CartRow {
  id: string;
  shopper_id: string;
  guest: 0 | 1;
  channel: string;
  /** A sequence number for each shopper. The highest active cart in a channel is the current one. */
  position: number;
  state: CartState;
  /** JSON: the rest of the cart. */
  content: string;
  updated_at: number;
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    carts: CartRow;
  }
}

export const cartMigrations: Migrations = {
  '0352_carts': {
    async up({ schema }) {
      await schema
        .createTable('carts')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('shopper_id', 'text', (column) => column.notNull())
        .addColumn('guest', 'integer', (column) => column.notNull())
        .addColumn('channel', 'text', (column) => column.notNull())
        .addColumn('position', 'bigint', (column) => column.notNull())
        .addColumn('state', 'text', (column) => column.notNull())
        .addColumn('content', 'text', (column) => column.notNull())
        .addColumn('updated_at', 'bigint', (column) => column.notNull())
        .execute();
      await schema.createIndex('carts_by_shopper').on('carts').columns(['shopper_id', 'position']).execute();
    },
  },
};

/** Starting one more deletes the oldest, so that one shopper cannot fill the database. */
const KEPT_CARTS = 20;

const cartOf = ({ id, state, content }: CartRow): Cart => ({ ...JSON.parse(content), id, state });

const cartsOf = ({ db, shopperId, scope }: ShopperContext) =>
  db
    .selectFrom('carts')
    .selectAll()
    .where((row) => row.and({ shopper_id: shopperId, channel: scope.channel }))
    .orderBy('position', 'desc');

/** Without an id, the current cart. Someone else's is not found, and neither is one of another channel. */
export async function findCart(context: ShopperContext, id?: string | null): Promise<Cart | undefined> {
  if (id && !isStoredId(id)) return undefined;
  const carts = id ? cartsOf(context).where('id', '=', id) : cartsOf(context).where('state', '=', 'ACTIVE');
  const row = await carts.limit(1).executeTakeFirst();
  return row && cartOf(row);
}

export const emptyCart = (): Cart => ({
  id: randomUUID(),
  state: 'ACTIVE',
  revision: 0,
  entries: [],
  codes: [],
});

export const removed = (cart: Cart): Cart => ({ ...cart, state: 'REMOVED', entries: [], codes: [] });

/** The columns that make a cart the shopper's current one. It deletes the oldest, where they are too many. */
async function claimCurrentPosition(context: ShopperContext) {
  const { db, shopperId, customerId, scope } = context;
  const earlier = await cartsOf(context).clearSelect().select(['id', 'position']).execute();
  const surplus = earlier.slice(KEPT_CARTS - 1).map(({ id }) => id);
  if (surplus.length > 0) await db.deleteFrom('carts').where('id', 'in', surplus).execute();
  const position = (earlier[0]?.position ?? 0) + 1;
  return { shopper_id: shopperId, guest: customerId ? 0 : 1, channel: scope.channel, position } as const;
}

/** Makes a guest's cart the customer's current one. */
export async function adoptCart(context: ShopperContext, id: string): Promise<void> {
  await context.db
    .updateTable('carts')
    .set(await claimCurrentPosition(context))
    .where('id', '=', id)
    .execute();
}

/** Stores the cart as its next revision. A new one becomes the current one. */
export async function saveCart(context: ShopperContext, cart: Cart): Promise<Cart> {
  const { db } = context;
  const saved = { ...cart, revision: cart.revision + 1 };
  const { id, state, ...content } = saved;
  const columns = { state, content: JSON.stringify(content), updated_at: Date.now() };
  const statement =
    cart.revision > 0
      ? db.updateTable('carts').set(columns).where('id', '=', id)
      : db.insertInto('carts').values({ id, ...columns, ...(await claimCurrentPosition(context)) });
  await executePipelined(db, statement);
  return saved;
}
