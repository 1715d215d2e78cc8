import { z } from 'zod';
import type { Transaction } from '../../../shared/database/database.js';
import type { Migrations, Queries } from '../../../shared/database/tables.js';
import { defineTopic } from '../../../shared/database/topic.js';
import { type Stock, unitsRemaining, unitsSold } from '../../../shared/feeds/inventory.js';
import type { Store } from '../../../shared/store.js';
import type { Catalog } from '../catalog/catalog.js';

/** The units sold from one `inventory` value. They have their own table, since only feeds write records. */
export interface Sale {
  catalog: string;
  product_id: string;
  pool: string;
  stamp: number;
  units: number;
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    units_sold: Sale;
  }
}

export const stockMigrations: Migrations = {
  '0350_units_sold': {
    up: ({ schema }) =>
      schema
        .createTable('units_sold')
        .addColumn('catalog', 'text', (column) => column.notNull())
        .addColumn('product_id', 'text', (column) => column.notNull())
        .addColumn('pool', 'text', (column) => column.notNull())
        .addColumn('stamp', 'bigint', (column) => column.notNull())
        .addColumn('units', 'bigint', (column) => column.notNull())
        .addPrimaryKeyConstraint('units_sold_key', ['catalog', 'product_id', 'pool'])
        .execute(),
  },
};

/** Units that an order takes from an `inventory` value. */
export interface StockAllocation {
  readonly productId: string;
  readonly stock: Stock;
  readonly quantity: number;
}

export const sales = defineTopic<Sale>(
  'sales',
  z.object({
    catalog: z.string(),
    product_id: z.string(),
    pool: z.string(),
    stamp: z.number(),
    units: z.number(),
  }),
);

function findSale(
  db: Queries,
  catalog: string,
  productId: string,
  { pool }: Stock,
): Promise<Sale | undefined> {
  return db
    .selectFrom('units_sold')
    .selectAll()
    .where((row) => row.and({ catalog, product_id: productId, pool }))
    .executeTakeFirst();
}

async function saveSale(db: Transaction, sale: Sale): Promise<void> {
  await db
    .insertInto('units_sold')
    .values(sale)
    .onConflict((conflict) => conflict.columns(['catalog', 'product_id', 'pool']).doUpdateSet(sale))
    .execute();
  db.announce(sales, sale);
}

export async function unitsLeft(
  db: Queries,
  catalog: string,
  productId: string,
  stock: Stock,
): Promise<number> {
  return unitsRemaining(stock, await findSale(db, catalog, productId, stock));
}

/** The caller has checked `unitsLeft` in this transaction. */
export async function takeStock(
  db: Transaction,
  catalog: string,
  allocations: readonly StockAllocation[],
): Promise<void> {
  for (const { productId, stock, quantity } of allocations) {
    const units = unitsSold(stock, await findSale(db, catalog, productId, stock)) + quantity;
    await saveSale(db, { catalog, product_id: productId, pool: stock.pool, stamp: stock.stamp, units });
  }
}

/** Stock is not returned if a feed has changed `inventory` since it was taken: that feed gave a fresh count. */
export async function returnStock(
  db: Transaction,
  catalog: string,
  allocations: readonly StockAllocation[],
): Promise<void> {
  for (const { productId, stock, quantity } of allocations) {
    const sale = await findSale(db, catalog, productId, stock);
    if (sale?.stamp === stock.stamp) await saveSale(db, { ...sale, units: sale.units - quantity });
  }
}

/** Subscribes to the sales of every process, and updates availability in the search index. */
export function followSales({ database }: Store, catalog: Catalog): Promise<void> {
  function applySales(changes: readonly Sale[]): void {
    for (const { catalog: name, product_id, ...sold } of changes) catalog.setSold(name, product_id, sold);
  }

  return database.follow(sales, {
    load: async () => applySales(await database.read.selectFrom('units_sold').selectAll().execute()),
    apply: async (changes) => applySales(changes),
  });
}
