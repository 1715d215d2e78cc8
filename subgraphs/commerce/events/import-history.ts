import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Queries } from '../../../shared/database/tables.js';
import { StoregraphError } from '../../../shared/errors.js';
import { feedSettings } from '../../../shared/feeds/settings.js';
import type { FeedSource } from '../../../shared/feeds/source.js';
import type { Store } from '../../../shared/store.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { halvesOf } from '../catalog/item-reference.js';
import { subjectOf } from '../learning/search-text.js';
import { queueBatches, takeStep } from '../learning/step.js';
import { EVENT_WEIGHTS, Tally } from '../learning/tally.js';
import type { PastEvent } from './event.js';
import { readHistory } from './read-history.js';

export interface HistoryReport {
  /** In the file. */
  readonly events: number;
  /** Those that no earlier import had. */
  readonly added: number;
  /** Added events that name a product which the catalog does not show. They count once it does. */
  readonly unknown: number;
}

const IMPORTS_REMEMBERED = 10_000;
const REFERENCES_CACHED = 500_000;
const VISITS_REMEMBERED = 10_000;
const VISIT_MS = 30 * 60_000;
/** The share of a vote for a choice that is repeated within a visit, since it may be another shopper's. */
const REPEAT_VOTE = 0.25;

/** Counts events by product, whichever way they name it. */
class HistoryTally {
  readonly tally: Tally;
  added = 0;
  unknown = 0;
  readonly #products: LRUCache<string, { readonly id: string; readonly isKnown: boolean }>;
  /** By search and product, the time at which the last visit began. */
  readonly #visits = new LRUCache<string, number>({ max: VISITS_REMEMBERED });

  constructor(catalogView: CatalogView) {
    this.tally = new Tally(catalogView.scope.catalog);
    this.#products = new LRUCache({
      maxSize: REFERENCES_CACHED,
      sizeCalculation: () => 1,
      memoMethod(reference) {
        // Most name a product, which the index can tell without reading its record.
        const isProduct = catalogView.indexView.ordinalOf(reference) !== undefined;
        const id = isProduct ? reference : catalogView.find(reference)?.product.id;
        return { id: id ?? halvesOf(reference)[1]?.[0] ?? reference, isKnown: id !== undefined };
      },
    });
  }

  add(event: PastEvent): void {
    const references = event.type === 'order' ? event.itemIds : [event.itemId];
    const products = references.map((reference) => this.#products.memo(reference));
    const ids = products.map(({ id }) => id);
    this.added++;
    if (products.some(({ isKnown }) => !isKnown)) this.unknown++;
    if (event.type === 'order') {
      this.tally.addOrder(ids, event.time);
      return;
    }
    const { type, query, time } = event;
    const evidence = { weight: EVENT_WEIGHTS[type], votes: 1, isImported: true, time };
    for (const id of ids) {
      this.tally.addInterest(id, evidence);
      if (query) this.tally.addChoice(query, id, { ...evidence, votes: this.#votesFor(query, id, time) });
    }
  }

  /** History names no senders, so they are told apart by time. */
  #votesFor(query: string, productId: string, time: number): number {
    const choice = `${subjectOf(query)}\n${productId}`;
    if (Math.abs(time - (this.#visits.get(choice) ?? -Infinity)) < VISIT_MS) return REPEAT_VOTE;
    this.#visits.set(choice, time);
    return 1;
  }
}

function earlierImports(db: Queries, catalog: string) {
  return db.selectFrom('event_imports').select(['digest', 'events']).where('catalog', '=', catalog).execute();
}

async function recordImport(db: Queries, catalog: string, digest: string, events: number): Promise<void> {
  const { numInsertedOrUpdatedRows } = await db
    .insertInto('event_imports')
    .values({ catalog, digest, events, imported_at: Date.now() })
    .onConflict((conflict) => conflict.doNothing())
    .executeTakeFirst();
  if (!numInsertedOrUpdatedRows)
    throw new StoregraphError('CONFLICT', 'Another import has just added this file.');
  const oldest = db.selectFrom('event_imports').select('imported_at').orderBy('imported_at', 'desc');
  await db
    .deleteFrom('event_imports')
    .where('imported_at', '<', oldest.limit(1).offset(IMPORTS_REMEMBERED))
    .execute();
}

/**
 * Learns a file of past events, whole or not at all. A file is known by the digest of its lines. Of one that starts
 * with an earlier file, as a growing log does, only the rest is added.
 */
export async function importHistory(
  { database, config }: Store,
  catalogView: CatalogView,
  source: FeedSource,
): Promise<HistoryReport> {
  const { catalog } = catalogView.scope;
  const earlier = await earlierImports(database.read, catalog);
  const [lengths, digests] = [
    new Set(earlier.map((it) => it.events)),
    new Set(earlier.map((it) => it.digest)),
  ];
  const hash = createHash('sha256');
  let [history, events] = [new HistoryTally(catalogView), 0];

  for await (const lines of readHistory(source, config.get(feedSettings))) {
    for (const { text, event } of lines) {
      history.add(event);
      hash.update(`${text}\n`);
      if (lengths.has(++events) && digests.has(hash.copy().digest('hex')))
        history = new HistoryTally(catalogView);
    }
  }

  const { tally, added, unknown } = history;
  if (added > 0) {
    const batches = tally.batches();
    await database.write(async (db) => {
      await recordImport(db, catalog, hash.copy().digest('hex'), events);
      await queueBatches(db, batches);
    });
    await takeStep(database);
  }
  return { events, added, unknown };
}
