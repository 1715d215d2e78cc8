import type { Migrations, Queries } from '../../../shared/database/tables.js';

/**
 * What has happened to one `inventory` value since a feed last counted it. It has a table of its own, since only
 * feeds write records.
 *
 *     free = figure − units        on hand = free + held
 */
export interface StockRow {
  catalog: string;
  product_id: string;
  pool: string;
  /** The stamp and the figure of that count. */
  stamp: number;
  figure: number | null;
  /** Taken off the figure by orders and by hand. Negative once more has been added than taken. */
  units: number;
  /** In orders that are placed and not yet shipped, whichever count they were taken from. */
  held: number;
  /** 1 when the count took in the units of earlier orders, so that cancelling one of those frees them. */
  includes_held: 0 | 1;
}

export const stockKey = (catalog: string, productId: string, pool: string): string =>
  JSON.stringify([catalog, productId, pool]);

declare module '../../../shared/database/tables.js' {
  interface Tables {
    units_sold: StockRow;
  }
}

/** As much of a stored order as the migration reads. */
interface StoredOrder {
  readonly catalog: string;
  readonly bill: {
    readonly lines: readonly {
      readonly productId: string;
      readonly quantity: number;
      readonly stock?: { readonly pool: string; readonly stamp: number; readonly units: number };
    }[];
  };
}

/** Fills `held` and `figure` from the orders, whose lines name the count that they were taken from. */
async function deriveHolds(db: Queries): Promise<void> {
  const stored = await db.selectFrom('units_sold').selectAll().execute();
  const rows = new Map(stored.map((row) => [stockKey(row.catalog, row.product_id, row.pool), row]));
  const placed = db
    .selectFrom('orders')
    .select(['position', 'status', 'content'])
    .orderBy('position')
    .limit(500);

  for (let page = await placed.where('position', '>', 0).execute(); page.length > 0; ) {
    for (const { status, content } of page) {
      const { catalog, bill }: StoredOrder = JSON.parse(content);
      for (const { productId, stock, quantity } of bill.lines) {
        const row = stock && rows.get(stockKey(catalog, productId, stock.pool));
        if (row && status === 'PLACED') row.held += quantity;
        if (row && row.stamp === stock.stamp) row.figure = stock.units;
      }
    }
    page = await placed.where('position', '>', page.at(-1)?.position ?? 0).execute();
  }
  for (const { catalog, product_id, pool, held, figure } of stored) {
    await db
      .updateTable('units_sold')
      .set({ held, figure })
      .where((row) => row.and({ catalog, product_id, pool }))
      .execute();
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
  '0700_stock_held': {
    async up(db) {
      const table = db.schema.alterTable('units_sold');
      await table.addColumn('figure', 'bigint').execute();
      for (const name of ['held', 'includes_held']) {
        await table.addColumn(name, 'bigint', (column) => column.notNull().defaultTo(0)).execute();
      }
      await deriveHolds(db);
    },
  },
};
