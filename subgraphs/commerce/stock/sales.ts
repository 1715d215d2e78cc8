import { z } from 'zod';
import { defineTopic } from '../../../shared/database/topic.js';
import type { Store } from '../../../shared/store.js';
import type { Catalog } from '../catalog/catalog.js';
import { stockSettings } from './settings.js';
import { type StockRow, stockKey } from './stock-table.js';

type Sale = Omit<StockRow, 'includes_held'>;

export const sales = defineTopic<Sale>(
  'sales',
  z.object({
    catalog: z.string(),
    product_id: z.string(),
    pool: z.string(),
    stamp: z.number(),
    figure: z.number().nullable(),
    units: z.number(),
    held: z.number(),
  }),
  { isNarrow: true },
);

/** Subscribes to the sales of every process, and updates availability in the search index. */
export function followSales({ database, config }: Store, catalog: Catalog): Promise<void> {
  const withHolds = new Map<string, Sale>();

  function applySales(changes: readonly Sale[]): void {
    const figuresAreOnHand = config.get(stockSettings).inventoryIs === 'onHand';
    for (const sale of changes) {
      const { catalog: name, product_id, pool, stamp, figure, units, held } = sale;
      const key = stockKey(name, product_id, pool);
      if (held > 0) withHolds.set(key, sale);
      else withHolds.delete(key);
      catalog.setSold(name, product_id, { pool, stamp, figure, units, carried: figuresAreOnHand ? held : 0 });
    }
  }

  config.onChange(stockSettings, () => applySales([...withHolds.values()]));
  return database.follow(sales, {
    load: async () => applySales(await database.read.selectFrom('units_sold').selectAll().execute()),
    apply: async (changes) => applySales(changes),
  });
}
