import { messageOf } from '../../../shared/errors.js';
import type { RestoredCatalog } from '../../../shared/feeds/follow-catalogs.js';
import type { Log } from '../../../shared/log.js';
import type { SearchIndex } from '../../../shared/search/indexing/search-index.js';
import { SnapshotFolder } from '../../../shared/search/snapshots/snapshot-folder.js';
import type { Store } from '../../../shared/store.js';
import type { ProductIndex } from './product-index.js';

/** A smaller catalog is indexed in about a tenth of a second. */
export const MIN_SNAPSHOT_RECORDS = 1000;
/** A snapshot is renewed once this share of the records has changed, which bounds the catching up at a start. */
const MAX_DRIFT = 0.02;
/** Bounds the writing under a stream of changes, and the attempts on a disk that is full or read-only. */
const MIN_INTERVAL_MS = 5 * 60_000;

interface Saved {
  /** Weak, so that a replaced index is freed. */
  readonly index: WeakRef<SearchIndex>;
  readonly commits: number;
  readonly at: number;
}

/** Restores product indexes from their snapshots, and decides when to write new ones. */
export class IndexSnapshots {
  readonly #folder: SnapshotFolder;
  readonly #log: Log;
  readonly #saved = new Map<string, Saved>();
  readonly #generations = new Map<string, number>();
  #retryAt = 0;

  constructor(store: Store, codeDigest: string) {
    this.#folder = new SnapshotFolder(store, codeDigest);
    this.#log = store.log;
  }

  async restore(catalog: string, products: ProductIndex): Promise<RestoredCatalog | undefined> {
    const generation = await products.restore((settings, target) =>
      this.#folder.load(catalog, settings, target),
    );
    if (generation === undefined) return undefined;
    const index = products.live.current;
    this.#saved.set(catalog, { index: new WeakRef(index), commits: index.commits, at: 0 });
    return { generation, size: () => products.live.current.size, ids: () => products.live.current.ids() };
  }

  noteGeneration(catalog: string, generation: number): void {
    this.#generations.set(catalog, generation);
  }

  /** Writes the snapshots that are missing or outdated. A failure is only logged: they are a cache. */
  async save(indexes: ReadonlyMap<string, ProductIndex>, signal?: AbortSignal): Promise<void> {
    if (Date.now() < this.#retryAt) return;
    try {
      for (const [catalog, products] of indexes) await this.#saveIfDue(catalog, products, signal);
    } catch (error) {
      if (signal?.aborted) return;
      const level = this.#retryAt === 0 ? 'warn' : 'debug';
      this.#log[level](
        `Could not save the search index, so the next start may be slower: ${messageOf(error)}`,
      );
      this.#retryAt = Date.now() + MIN_INTERVAL_MS;
    }
  }

  async #saveIfDue(catalog: string, products: ProductIndex, signal?: AbortSignal): Promise<void> {
    const index = products.live.current;
    const generation = this.#generations.get(catalog);
    if (!generation || !this.#isDue(catalog, index) || !this.#folder.isAvailable) return;
    const saved = { index: new WeakRef(index), commits: index.commits, at: Date.now() };
    await products.capture(async (settings, capture) => {
      await this.#folder.save({ catalog, settings, generation }, capture, signal);
      this.#saved.set(catalog, saved);
    });
  }

  #isDue(catalog: string, index: SearchIndex): boolean {
    if (index.size < MIN_SNAPSHOT_RECORDS) return false;
    const saved = this.#saved.get(catalog);
    if (saved?.index.deref() !== index) return true;
    return index.commits - saved.commits > index.size * MAX_DRIFT && Date.now() - saved.at > MIN_INTERVAL_MS;
  }
}
