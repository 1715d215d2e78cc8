import type { Transaction } from '../../../shared/database/database.js';
import { poolsOf, type Stock } from '../../../shared/feeds/inventory.js';
import { readRecords } from '../../../shared/feeds/storage/snapshot.js';
import type { EventContext } from '../outbox/events.js';
import { StockLedger } from './stock-ledger.js';
import type { StockRow } from './stock-table.js';

/** A line of an order. Without `stock`, its item is unlimited and it holds nothing. */
export interface Hold {
  readonly productId: string;
  readonly quantity: number;
  readonly stock?: Stock;
}

/** The caller has checked, in this transaction and against this ledger, that enough is free. */
export function holdStock(db: Transaction, ledger: StockLedger, holds: readonly Hold[]): Promise<void> {
  for (const { productId, stock, quantity } of holds) {
    const row = stock && ledger.current(productId, stock);
    if (row) ledger.put({ ...row, units: row.units + quantity, held: row.held + quantity });
  }
  return ledger.save(db);
}

async function changeStock(
  context: EventContext,
  catalog: string,
  holds: readonly Hold[],
  change: (row: StockRow, quantity: number, takenFrom: Stock) => StockRow,
): Promise<void> {
  const productIds = holds.filter(({ stock }) => stock).map(({ productId }) => productId);
  const records = await readRecords(context.db, 'products', catalog, productIds);
  const ledger = await StockLedger.read(context, catalog, productIds);

  for (const { productId, stock, quantity } of holds) {
    if (!stock) continue;
    const inFeed = poolsOf(records.get(productId) ?? {}).find(({ pool }) => pool === stock.pool);
    const row = inFeed ? ledger.current(productId, inFeed) : ledger.stored(productId, stock.pool);
    if (row) ledger.put(change(row, quantity, stock));
  }
  await ledger.save(context.db);
}

/** Ends an order's holds. Its units either leave the shop, or become free again. */
export function endHolds(
  context: EventContext,
  catalog: string,
  holds: readonly Hold[],
  outcome: 'shipped' | 'released',
): Promise<void> {
  return changeStock(context, catalog, holds, (row, quantity, { stamp }) => {
    // A later figure that left these units out belongs to the shop's own system, and is not added to.
    const isFreed = outcome === 'released' && (row.stamp === stamp || row.includes_held === 1);
    // During a rolling upgrade, a replica of the first release places orders without counting their holds.
    const held = Math.max(0, row.held - quantity);
    return { ...row, held, units: row.units - (isFreed ? quantity : 0) };
  });
}

/** Puts shipped units back on hand. */
export function restock(context: EventContext, catalog: string, lines: readonly Hold[]): Promise<void> {
  return changeStock(context, catalog, lines, (row, quantity) => ({ ...row, units: row.units - quantity }));
}
