import type { Queries } from '../../database/tables.js';
import type { Store } from '../../store.js';
import { type Catalog, listCatalogs } from '../storage/catalogs.js';
import { DraftGeneration, type SerializedRecord, serializeRecord } from '../storage/draft.js';
import { acquireImportLease } from '../storage/lease.js';

const PAGE_ROWS = 250;

/** Published rows only: those of a running import are not due until it ends. */
const dueRows = (db: Queries, { id, generation }: Catalog, now: number) =>
  db
    .selectFrom('catalog_records')
    .select('id')
    .where('catalog', '=', id)
    .where('due_at', '<=', now)
    .where((row) => row(row('generation', '+', 0), '<=', generation));

async function restage(store: Store, name: string, signal: AbortSignal | undefined): Promise<void> {
  const db = store.database.read;
  const lease = await acquireImportLease(store.database, store.log, { signal });
  try {
    const draft = await DraftGeneration.open(db, lease, 'products', name);
    const now = Date.now();
    const ids = [...new Set((await dueRows(db, draft.catalog, now).execute()).map(({ id }) => id))];
    for (let at = 0; at < ids.length; at += PAGE_ROWS) {
      signal?.throwIfAborted();
      const settled = new Map<string, SerializedRecord>();
      for (const [id, record] of await draft.read(ids.slice(at, at + PAGE_ROWS))) {
        if (record) settled.set(id, serializeRecord(record));
      }
      await draft.write(settled);
    }
    await draft.complete();
    await lease.finish(async (transaction) => {
      await draft.publish(transaction);
      await transaction
        .updateTable('catalog_records')
        .set({ due_at: null })
        .where('catalog', '=', draft.catalog.id)
        .where('due_at', '<=', now)
        .where((row) => row(row('generation', '+', 0), '<=', draft.catalog.generation))
        .execute();
    });
  } finally {
    await lease.release();
  }
}

/**
 * Starts and ends the sales whose dates have come, as a delta would. The change so reaches every replica,
 * index, snapshot and cache in the way that any other does.
 */
export async function applySaleDates(store: Store, signal?: AbortSignal): Promise<void> {
  const db = store.database.read;
  for (const catalog of await listCatalogs(db)) {
    const isDue =
      catalog.kind === 'products' && (await dueRows(db, catalog, Date.now()).limit(1).executeTakeFirst());
    if (isDue) await restage(store, catalog.name, signal);
  }
}
