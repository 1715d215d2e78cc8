import type { Configuration } from '../../../shared/config/configuration.js';
import type { Transaction } from '../../../shared/database/database.js';
import { executePipelined } from '../../../shared/database/pipelining.js';
import type { Queries } from '../../../shared/database/tables.js';
import { isSameCount, type Stock } from '../../../shared/feeds/inventory.js';
import { sales } from './sales.js';
import { stockSettings } from './settings.js';
import { type StockRow, stockKey } from './stock-table.js';

export interface StockLevel {
  readonly onHand: number;
  readonly held: number;
  /** What can be ordered. It stops at 0 when more is held than is on hand. */
  readonly free: number;
}

export function levelOf({ figure, units, held }: StockRow): StockLevel {
  const free = (figure ?? 0) - units;
  return { onHand: free + held, held, free: Math.max(0, free) };
}

const keyOf = (row: StockRow): string => stockKey(row.catalog, row.product_id, row.pool);

/** The stock of some products of one catalog: read in one statement, changed in memory, and saved in one more. */
export class StockLedger {
  readonly #catalog: string;
  readonly #figuresAreOnHand: boolean;
  readonly #rows: Map<string, StockRow>;
  readonly #changed = new Map<string, StockRow>();

  static async read(
    { db, config }: { readonly db: Queries; readonly config: Configuration },
    catalog: string,
    productIds: readonly string[],
  ): Promise<StockLedger> {
    const query = db.selectFrom('units_sold').selectAll().where('catalog', '=', catalog);
    const rows = productIds.length > 0 ? await query.where('product_id', 'in', productIds).execute() : [];
    return new StockLedger(catalog, config.get(stockSettings).inventoryIs === 'onHand', rows);
  }

  private constructor(catalog: string, figuresAreOnHand: boolean, rows: readonly StockRow[]) {
    this.#catalog = catalog;
    this.#figuresAreOnHand = figuresAreOnHand;
    this.#rows = new Map(rows.map((row) => [keyOf(row), row]));
  }

  /** The row as it was last written, whatever feeds have said since. */
  stored(productId: string, pool: string): StockRow | undefined {
    return this.#rows.get(stockKey(this.#catalog, productId, pool));
  }

  /** The row under the catalog's present count. Imports do not touch the table, so a fresh count is applied here. */
  current(productId: string, stock: Stock): StockRow {
    const row = this.stored(productId, stock.pool);
    const figure = Math.floor(stock.units);
    if (row && isSameCount(stock, row)) return { ...row, figure };
    const held = row?.held ?? 0;
    return {
      catalog: this.#catalog,
      product_id: productId,
      pool: stock.pool,
      stamp: stock.stamp,
      figure,
      held,
      units: this.#figuresAreOnHand ? held : 0,
      includes_held: this.#figuresAreOnHand ? 1 : 0,
    };
  }

  put(row: StockRow): void {
    for (const rows of [this.#rows, this.#changed]) rows.set(keyOf(row), row);
  }

  /** The ledger must have been read in the same transaction. */
  async save(db: Transaction): Promise<void> {
    const rows = [...this.#changed.values()];
    if (rows.length === 0) return;
    const upsert = db
      .insertInto('units_sold')
      .values(rows)
      .onConflict((conflict) =>
        conflict.columns(['catalog', 'product_id', 'pool']).doUpdateSet(({ ref }) => ({
          stamp: ref('excluded.stamp'),
          figure: ref('excluded.figure'),
          units: ref('excluded.units'),
          held: ref('excluded.held'),
          includes_held: ref('excluded.includes_held'),
        })),
      );
    await executePipelined(db, upsert);
    for (const row of rows) db.announce(sales, row);
  }
}
