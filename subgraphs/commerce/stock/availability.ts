import type { Store } from '../../../shared/store.js';
import type { Catalog } from '../catalog/catalog.js';
import { type Sale, sales } from './sales.js';

/** Keeps availability in search in step with the sales of every process. */
export function followSales({ database }: Store, catalog: Catalog): Promise<void> {
  function show(changes: readonly Sale[]): void {
    for (const { catalog: name, product_id, ...sold } of changes) catalog.setSold(name, product_id, sold);
  }

  return database.follow(sales, {
    load: async () => show(await database.read.selectFrom('units_sold').selectAll().execute()),
    apply: async (changes) => show(changes),
  });
}
