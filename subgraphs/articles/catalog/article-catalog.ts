import { setImmediate as nextTurn } from 'node:timers/promises';
import { createMutex } from '../../../shared/async/mutex.js';
import type { RecordBatch } from '../../../shared/feeds/follow-catalogs.js';
import type { CatalogRecord } from '../../../shared/feeds/record.js';
import { LiveIndex, type LiveIndexOptions } from '../../../shared/search/indexing/live-index.js';
import type { SearchIndex } from '../../../shared/search/indexing/search-index.js';
import { viewsOf } from './article.js';
import { OTHER_VIEWS } from './article-document.js';
import { publishedRecord } from './editorial.js';
import type { StoredEditorial } from './editorial-table.js';
import { PublishedArticles } from './published-articles.js';

const BATCH_SIZE = 500;

/** The index lists a record only in the views that it names, so an article in all views must name each. */
function forIndex(record: CatalogRecord, views: ReadonlySet<string>): CatalogRecord {
  if (viewsOf(record).length > 0) return record;
  return { ...record, views: Object.fromEntries([OTHER_VIEWS, ...views].map((view) => [view, {}])) };
}

/** One article catalog in memory: the feed's records, the editors' changes, and the published result. */
export class ArticleCatalog {
  readonly #index: LiveIndex;
  readonly #exclusively = createMutex();
  #feedRecords = new Map<string, CatalogRecord>();
  #editorials = new Map<string, StoredEditorial>();
  #published = new PublishedArticles();
  /** The views that the index knows. */
  #views = new Set<string>();

  constructor(index: LiveIndexOptions) {
    this.#index = new LiveIndex(index);
  }

  get published(): PublishedArticles {
    return this.#published;
  }

  /** Drafts included. */
  ids(): Set<string> {
    return new Set([...this.#feedRecords.keys(), ...this.#editorials.keys()]);
  }

  sourcesOf(id: string): { feedRecord: CatalogRecord | undefined; editorial: StoredEditorial | undefined } {
    return { feedRecord: this.#feedRecords.get(id), editorial: this.#editorials.get(id) };
  }

  /** The index, and its name for a view. */
  searchIn(view: string | undefined): { index: SearchIndex; view: string | undefined } {
    return {
      index: this.#index.current,
      view: view === undefined || this.#views.has(view) ? view : OTHER_VIEWS,
    };
  }

  async replaceFeed(batches: AsyncIterable<RecordBatch>): Promise<void> {
    const records = new Map<string, CatalogRecord>();
    for await (const batch of batches) for (const [id, record] of batch) records.set(id, record);
    await this.#exclusively(() => {
      this.#feedRecords = records;
      return this.#rebuild();
    });
  }

  replaceEditorials(editorials: Map<string, StoredEditorial>): Promise<void> {
    return this.#exclusively(() => {
      const concerned = [...this.#editorials.keys(), ...editorials.keys()];
      this.#editorials = editorials;
      return this.#refresh(concerned);
    });
  }

  updateFeed(changes: ReadonlyMap<string, CatalogRecord | undefined>): Promise<void> {
    return this.#exclusively(() => this.#update(this.#feedRecords, changes));
  }

  updateEditorial(id: string, editorial: StoredEditorial | undefined): Promise<void> {
    return this.#exclusively(() => this.#update(this.#editorials, new Map([[id, editorial]])));
  }

  /** Indexes everything afresh, after a change in what is searched or restricted. */
  reindex(): Promise<void> {
    return this.#exclusively(() => this.#rebuild());
  }

  #update<Value>(held: Map<string, Value>, changes: ReadonlyMap<string, Value | undefined>): Promise<void> {
    for (const [id, value] of changes) {
      if (value) held.set(id, value);
      else held.delete(id);
    }
    return this.#refresh([...changes.keys()]);
  }

  #publishedRecord(id: string): CatalogRecord | undefined {
    return publishedRecord(this.#feedRecords.get(id), this.#editorials.get(id));
  }

  async #refresh(ids: readonly string[]): Promise<void> {
    const records = ids.map((id) => [id, this.#publishedRecord(id)] as const);
    const named = records.flatMap(([, record]) => viewsOf(record ?? {}));
    if (named.some((view) => !this.#views.has(view))) return this.#rebuild();

    await this.#index.update(new Map(records.map(([id, it]) => [id, it && forIndex(it, this.#views)])));
    for (const [id, record] of records) this.#published.set(id, record);
  }

  /** Builds a new index and swaps it in, so that readers never see a half-built catalog. */
  async #rebuild(): Promise<void> {
    const published = new PublishedArticles();
    const records: [string, CatalogRecord][] = [];
    for (const id of this.ids()) {
      const record = this.#publishedRecord(id);
      if (!record) continue;
      published.set(id, record);
      if (records.push([id, record]) % BATCH_SIZE === 0) await nextTurn();
    }
    const views = new Set(records.flatMap(([, record]) => viewsOf(record)));
    function* batches(): Generator<RecordBatch> {
      for (let at = 0; at < records.length; at += BATCH_SIZE) {
        yield records.slice(at, at + BATCH_SIZE).map(([id, record]) => [id, forIndex(record, views)]);
      }
    }
    await this.#index.replace(batches());
    this.#published = published;
    this.#views = views;
  }
}
