import { setImmediate as yieldToRequests } from 'node:timers/promises';
import type { Database } from '../../../shared/database/database.js';
import type { Queries } from '../../../shared/database/tables.js';
import { queueBatches } from '../learning/step.js';
import { readState, saveState } from '../learning/tables.js';
import { Tally } from '../learning/tally.js';
import { hasEnded } from '../orders/order.js';
import { orderOf } from '../orders/order-table.js';

const ORDERS_PER_WRITE = 200;

function ordersAfter(db: Queries, position: number, limit: number) {
  return db
    .selectFrom('orders')
    .selectAll()
    .where('position', '>', position)
    .orderBy('position')
    .limit(limit)
    .execute();
}

async function queueNextOrders(db: Queries): Promise<void> {
  const state = await readState(db);
  const rows = await ordersAfter(db, state.last_order, ORDERS_PER_WRITE);
  const tallies = new Map<string, Tally>();
  for (const { catalog, totals, createdAt } of rows.map(orderOf).filter((order) => !hasEnded(order))) {
    const tally = tallies.get(catalog) ?? new Tally(catalog);
    tallies.set(catalog, tally);
    tally.addOrder(
      totals.lines.map(({ productId }) => productId),
      createdAt,
    );
  }
  for (const tally of tallies.values()) await queueBatches(db, tally.batches());
  await saveState(db, { ...state, last_order: rows.at(-1)?.position ?? state.last_order });
}

/** Reads on from a stored position, so each order counts once among all replicas, and a checkout does nothing for it. */
export async function queueOwnOrders(database: Database): Promise<void> {
  const { read } = database;
  while ((await ordersAfter(read, (await readState(read)).last_order, 1)).length > 0) {
    await database.write(queueNextOrders);
    await yieldToRequests();
  }
}
