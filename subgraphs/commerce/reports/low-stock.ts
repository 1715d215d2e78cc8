import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { sql } from 'kysely';
import { poolsOf } from '../../../shared/feeds/inventory.js';
import { own } from '../../../shared/feeds/record.js';
import { type Catalog, listCatalogs } from '../../../shared/feeds/storage/catalogs.js';
import {
  PAGE_ROWS,
  parseVersion,
  readRecords,
  versionPages,
} from '../../../shared/feeds/storage/snapshot.js';
import type { Store } from '../../../shared/store.js';
import type { LowStock } from '../generated/admin.js';
import { levelOf, StockLedger } from '../stock/stock-ledger.js';

/**
 * Finds the `inventory` values with at most so many units free, fewest first. Such a value is low in the feed, or has
 * been sold down. The first takes a scan of the catalog, which is kept until the next import.
 */
export function lowStockFinder({ database, config }: Store): (atMost: number) => Promise<LowStock[]> {
  const db = database.read;
  const scans = new Map<string, { key: string; ids: readonly string[] }>();

  async function lowInFeed(catalog: Catalog, atMost: number): Promise<readonly string[]> {
    const key = `${catalog.id} ${catalog.generation} ${atMost}`;
    const kept = scans.get(catalog.name);
    if (kept?.key === key) return kept.ids;
    const ids: string[] = [];
    for await (const page of versionPages(db, catalog)) {
      for (const version of page.filter(({ record }) => record?.includes('"inventory"')))
        if (poolsOf(parseVersion(version) ?? {}).some(({ units }) => Math.floor(units) <= atMost))
          ids.push(version.id);
    }
    scans.set(catalog.name, { key, ids });
    return ids;
  }

  async function soldDown({ name }: Catalog, atMost: number): Promise<string[]> {
    // What open orders hold may be taken off a later count too.
    const rows = await db
      .selectFrom('units_sold')
      .select('product_id')
      .where('catalog', '=', name)
      .where(sql<boolean>`(coalesce(figure, 0) - units <= ${atMost} or held > 0)`)
      .execute();
    return rows.map((row) => row.product_id);
  }

  async function lowAmong(catalog: string, ids: readonly string[], atMost: number): Promise<LowStock[]> {
    const ledger = await StockLedger.read({ db, config }, catalog, ids);
    return [...(await readRecords(db, 'products', catalog, ids))].flatMap(([productId, record]) =>
      poolsOf(record ?? {}).flatMap((stock) => {
        const { variantId, view } = stock;
        const level = levelOf(ledger.current(productId, stock));
        if (level.free > atMost) return [];
        const sku =
          (variantId ? own(record?.variants, variantId) : record)?.attributes?.sku ?? variantId ?? productId;
        return {
          catalog,
          productId,
          variantId,
          view,
          name: String(record?.attributes?.title ?? productId),
          sku: String(sku),
          ...level,
        };
      }),
    );
  }

  return async (atMost) => {
    const found: LowStock[] = [];
    for (const catalog of (await listCatalogs(db)).filter(({ kind }) => kind === 'products')) {
      const ids = [...new Set([...(await lowInFeed(catalog, atMost)), ...(await soldDown(catalog, atMost))])];
      for (let start = 0; start < ids.length; start += PAGE_ROWS) {
        found.push(...(await lowAmong(catalog.name, ids.slice(start, start + PAGE_ROWS), atMost)));
        await yieldToRequests();
      }
    }
    return found.sort((a, b) => a.free - b.free || b.held - a.held);
  };
}
