import { setImmediate as nextTurn } from 'node:timers/promises';
import { createMutex } from '../../async/mutex.js';
import type { CatalogRecord } from '../../feeds/record.js';
import type { IndexSchema } from '../document.js';
import { SearchIndex, type StagedChange } from './search-index.js';

type RecordWithId = readonly [id: string, record: CatalogRecord];
export type Changes = ReadonlyMap<string, CatalogRecord | undefined>;

export interface LiveIndexOptions {
  /** Read at the start of each build. */
  schema(): IndexSchema;
  /** Readies a new index for its first query. It is called as the index fills, so that no one call blocks for long. */
  warmUp?(index: SearchIndex): void;
  /** For a rebuild in the background, which nobody awaits. */
  onError(error: unknown): void;
}

const MAX_BLOCKING_MS = 5;
const RECORDS_PER_WARM_UP = 128;
/** Below this, wasted space is not worth a rebuild. */
const MIN_WASTE = 1000;

/** Does `work` for each item, and yields to the event loop every few milliseconds. */
async function inTimeSlices<Item>(items: Iterable<Item>, work: (item: Item) => void): Promise<void> {
  let pauseAt = performance.now() + MAX_BLOCKING_MS;
  for (const item of items) {
    work(item);
    if (performance.now() < pauseAt) continue;
    await nextTurn();
    pauseAt = performance.now() + MAX_BLOCKING_MS;
  }
}

/** A catalog's index as it changes. Readers see each change whole or not at all, and never wait for one. */
export class LiveIndex {
  readonly #options: LiveIndexOptions;
  #current: SearchIndex;
  readonly #exclusively = createMutex();
  #pendingWrites = 0;
  #rebuilds = 0;
  /** While a rebuild runs: the ids that changed since it began. */
  #changedIds: Set<string> | undefined;

  constructor(options: LiveIndexOptions) {
    this.#options = options;
    this.#current = new SearchIndex(options.schema());
  }

  /** Take it once per request, and finish with it before the next `await`. */
  get current(): SearchIndex {
    return this.#current;
  }

  /** False while a change is half applied, or while the index waits to be rebuilt under a new schema. */
  get isSettled(): boolean {
    return this.#pendingWrites === 0 && this.#rebuilds === 0;
  }

  /** Swaps in a new index that `load` has filled, unless it returns nothing. */
  restore<Result>(load: (empty: SearchIndex) => Promise<Result | undefined>): Promise<Result | undefined> {
    return this.#write(async () => {
      const next = new SearchIndex(this.#options.schema());
      const result = await load(next);
      if (result === undefined) return undefined;
      this.#options.warmUp?.(next);
      this.#swap(next);
      return result;
    });
  }

  /** Builds a whole new index in the background, and swaps it in. */
  replace(batches: AsyncIterable<Iterable<RecordWithId>> | Iterable<Iterable<RecordWithId>>): Promise<void> {
    return this.#write(async () => {
      const next = new SearchIndex(this.#options.schema());
      for await (const batch of batches) await this.#fill(next, batch);
      this.#options.warmUp?.(next);
      this.#swap(next);
    });
  }

  /** Applies a delta in place. A missing record is a removal. */
  update(changes: Changes): Promise<void> {
    return this.#write(() => this.#apply(changes));
  }

  /**
   * Indexes a record again, because the schema now describes it differently. It shows at once, so that a
   * sale never waits for a full feed. What is being indexed meanwhile may predate it, and is refreshed again after that write.
   */
  refresh(id: string): void {
    this.#refreshNow(id);
    if (this.#pendingWrites > 0) this.#write(async () => this.#refreshNow(id)).catch(this.#options.onError);
  }

  /** Indexes the same records afresh, under the current schema and without waste. Updates go on meanwhile. */
  rebuild(): Promise<void> {
    this.#rebuilds++;
    return this.#rebuild().finally(() => this.#rebuilds--);
  }

  async #rebuild(): Promise<void> {
    const changedIds = new Set<string>();
    // Queued behind the writes: a full feed that is being indexed may have read the schema before it changed.
    const source = await this.#write(async () => {
      this.#changedIds = changedIds;
      return this.#current;
    });
    const next = new SearchIndex(this.#options.schema());
    await this.#fill(next, source.records());
    this.#options.warmUp?.(next);
    await this.#write(async () => {
      const isSuperseded = this.#changedIds !== changedIds;
      if (isSuperseded) return;
      await inTimeSlices(changedIds, (id) => next.commit(next.stage(id, source.record(id))));
      this.#swap(next);
    });
  }

  async #apply(changes: Changes): Promise<void> {
    const index = this.#current;
    for (const capture of index.captures) await inTimeSlices(capture.detach(), () => {});
    const staged: StagedChange[] = [];
    await inTimeSlices(changes, ([id, record]) => staged.push(index.stage(id, record)));
    for (const change of staged) index.commit(change);
    this.#noteChanges(changes.keys());
  }

  #refreshNow(id: string): void {
    const index = this.#current;
    const record = index.record(id);
    if (!record) return;
    index.commit(index.stage(id, record));
    this.#noteChanges([id]);
  }

  #noteChanges(ids: Iterable<string>): void {
    if (this.#changedIds) for (const id of ids) this.#changedIds.add(id);
    const { waste, size } = this.#current;
    // Superseding a running rebuild would let its caller go on before the new schema is in force.
    if (this.#rebuilds > 0 || waste <= Math.max(MIN_WASTE, size / 2)) return;
    this.rebuild().catch(this.#options.onError);
  }

  #write<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#pendingWrites++;
    return this.#exclusively(work).finally(() => this.#pendingWrites--);
  }

  #fill(index: SearchIndex, entries: Iterable<RecordWithId>): Promise<void> {
    return inTimeSlices(entries, ([id, record]) => {
      index.commit(index.stage(id, record));
      if (index.size % RECORDS_PER_WARM_UP === 0) this.#options.warmUp?.(index);
    });
  }

  #swap(index: SearchIndex): void {
    this.#current = index;
    this.#changedIds = undefined;
  }
}
