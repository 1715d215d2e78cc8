import type { Transaction } from '../../database/database.js';
import type { Queries } from '../../database/tables.js';
import { stampInventory } from '../inventory.js';
import type { CatalogKind, CatalogRecord } from '../record.js';
import { SALE_SCHEDULE, settleSales } from '../sale-schedule.js';
import { type Catalog, catalogTopics, createCatalog, findCatalog } from './catalogs.js';
import type { ImportLease } from './lease.js';
import {
  idPages,
  parseVersion,
  readVersions,
  type Snapshot,
  type Version,
  versionPages,
} from './snapshot.js';
import { Staging } from './staging.js';
import type { RecordRow } from './tables.js';

/** What a feed does to a record. An `untouched` one stays as it is, or absent, and is not reported. */
type RecordChange = 'added' | 'changed' | 'removed' | 'unchanged' | 'untouched';

/** A record with the JSON to store for it. */
export interface SerializedRecord {
  readonly record: CatalogRecord;
  readonly json: string;
  /** When one of its sales starts or ends next. */
  readonly dueAt?: number;
}

/** Also brings the record's sales up to date. */
export function serializeRecord(record: CatalogRecord): SerializedRecord {
  const json = JSON.stringify(record);
  if (!json.includes(SALE_SCHEDULE.price)) return { record, json };
  const dueAt = settleSales(record, Date.now());
  return { record, json: JSON.stringify(record), dueAt };
}

/** Enough new rows to outdate the query planner's statistics. */
const LARGE_ROWS = 2000;

const hasRow = (change: RecordChange | undefined): boolean =>
  change === 'added' || change === 'changed' || change === 'removed';

function changeOf(before: string | undefined, after: string | undefined): RecordChange {
  if (before === after) return after === undefined ? 'untouched' : 'unchanged';
  if (before === undefined) return 'added';
  return after === undefined ? 'removed' : 'changed';
}

/** The next generation of a catalog. It is written in short transactions, and unseen until it is published. */
export class DraftGeneration {
  readonly catalog: Catalog;
  readonly counts: Record<RecordChange, number> = {
    added: 0,
    changed: 0,
    removed: 0,
    unchanged: 0,
    untouched: 0,
  };
  readonly #db: Queries;
  readonly #staging: Staging;
  readonly #next: Snapshot;
  readonly #changes = new Map<string, RecordChange>();
  readonly #recounted = new Map<string, Set<string>>();

  static async open(
    db: Queries,
    lease: ImportLease,
    kind: CatalogKind,
    name: string,
  ): Promise<DraftGeneration> {
    const catalog =
      (await findCatalog(db, kind, name)) ?? (await lease.write((it) => createCatalog(it, kind, name)));
    const draft = new DraftGeneration(db, lease, catalog);
    // An import that was killed leaves its rows behind.
    await draft.discard();
    return draft;
  }

  private constructor(db: Queries, lease: ImportLease, catalog: Catalog) {
    this.#db = db;
    this.catalog = catalog;
    this.#next = { id: catalog.id, generation: catalog.generation + 1 };
    this.#staging = new Staging(db, lease, this.#next);
  }

  get records(): number {
    return this.catalog.records + this.counts.added - this.counts.removed;
  }

  get isLarge(): boolean {
    return this.counts.added + this.counts.changed + this.counts.removed >= LARGE_ROWS;
  }

  /** Whether the feed has given this record. */
  has(id: string): boolean {
    return (this.#changes.get(id) ?? 'untouched') !== 'untouched';
  }

  /** Spares a record from `removeUnmentioned`. */
  keep(id: string): void {
    if (!this.#changes.has(id)) this.#note(id, 'untouched');
  }

  /** Makes an `inventory` value a fresh count, even if its figure stays. Call it before `write`. */
  recount(id: string, pool: string): void {
    this.#recounted.set(id, (this.#recounted.get(id) ?? new Set<string>()).add(pool));
  }

  /** Records as the feed has left them so far. */
  async read(ids: readonly string[]): Promise<Map<string, CatalogRecord | undefined>> {
    const texts = await this.#staging.read(ids);
    return new Map(ids.map((id, index) => [id, texts[index] ? JSON.parse(texts[index]) : undefined]));
  }

  /** Every record, as the feed has left it so far. */
  async *all(): AsyncGenerator<[id: string, record: CatalogRecord]> {
    await this.#staging.flush();
    for await (const versions of versionPages(this.#db, this.#next)) {
      for (const version of versions) yield [version.id, parseVersion(version) ?? {}];
    }
  }

  /** Takes a batch of records, with undefined for one to remove. Only what differs is staged. */
  async write(records: ReadonlyMap<string, SerializedRecord | undefined>): Promise<void> {
    const published = await readVersions(this.#db, this.catalog, [...records.keys()]);
    for (const [id, serialized] of records) {
      const before = published.get(id);
      const edit = changeOf(before?.record ?? undefined, serialized?.json);
      const change = edit === 'unchanged' && this.#recounted.has(id) ? 'changed' : edit;
      if (hasRow(this.#note(id, change))) this.#staging.withdraw(id);
      if (hasRow(change)) this.#staging.add(this.#row(id, serialized, before));
    }
    if (this.#staging.isFull) await this.#staging.flush();
  }

  /** Removes every record that the feed did not mention. */
  async removeUnmentioned(): Promise<void> {
    if (this.catalog.records === this.counts.changed + this.counts.unchanged) return;
    for await (const ids of idPages(this.#db, this.catalog)) {
      const unmentioned = ids.filter((id) => !this.#changes.has(id));
      await this.write(new Map(unmentioned.map((id) => [id, undefined])));
    }
  }

  /** Flushes the last rows, so that the `publish` transaction stays short. */
  complete(): Promise<void> {
    return this.#staging.flush();
  }

  async publish(db: Transaction): Promise<void> {
    const { added, changed, removed } = this.counts;
    if (added + changed + removed === 0) return;
    const { id, generation } = this.#next;
    const update = { generation, records: this.records, updated_at: Date.now() };
    await db.updateTable('catalogs').set(update).where('id', '=', id).execute();
    db.announce(catalogTopics[this.catalog.kind], this.catalog.name);
  }

  discard(): Promise<void> {
    return this.#staging.discard();
  }

  #row(id: string, serialized: SerializedRecord | undefined, before: Version | undefined): RecordRow {
    const { id: catalog, generation } = this.#next;
    const hasStock = serialized?.json.includes('"inventory"');
    const stamps =
      serialized &&
      hasStock &&
      stampInventory(serialized.record, parseVersion(before), generation, this.#recounted.get(id));
    return {
      catalog,
      id,
      generation,
      supersedes: before ? 1 : 0,
      inventory_stamps: stamps ? JSON.stringify(stamps) : null,
      record: serialized?.json ?? null,
      due_at: serialized?.dueAt ?? null,
    };
  }

  /** Returns the change that this one replaces. */
  #note(id: string, change: RecordChange): RecordChange | undefined {
    const earlier = this.#changes.get(id);
    if (earlier) this.counts[earlier]--;
    this.counts[change]++;
    this.#changes.set(id, change);
    return earlier;
  }
}
