import type { Database } from '../database/database.js';
import type { Queries } from '../database/tables.js';
import type { CatalogKind, CatalogRecord } from './record.js';
import type { Catalog } from './storage/catalogs.js';
import { catalogTopics, findCatalog, listCatalogs } from './storage/catalogs.js';
import {
  changesSince,
  idPages,
  idsChangedSince,
  isIntact,
  PAGE_ROWS,
  parseVersion,
  readVersions,
  type Snapshot,
  type Version,
  versionPages,
} from './storage/snapshot.js';

/** Can be iterated only once. */
export type RecordBatch = Iterable<readonly [id: string, record: CatalogRecord]>;

/** What a follower holds after it has loaded a saved copy of a catalog. */
export interface RestoredCatalog {
  readonly generation: number;
  /** These two follow later updates. */
  size(): number;
  ids(): Iterable<string>;
}

/** Keeps something derived from catalogs, such as a search index. Its calls never overlap. */
export interface CatalogFollower {
  /** Takes one whole generation, in order of id. Build aside and swap at the end: `batches` may throw. */
  replace(catalog: string, batches: AsyncIterable<RecordBatch>): Promise<void>;
  /** Takes what one or more whole imports changed. A removed record is undefined. */
  update(catalog: string, changes: ReadonlyMap<string, CatalogRecord | undefined>): void | Promise<void>;
  /** Called at the start alone. What it loads is brought up to date through `update`, or else replaced. */
  restore?(catalog: string): Promise<RestoredCatalog | undefined>;
  /** Called once the follower has all of a generation. */
  reached?(catalog: string, generation: number): void;
}

/** An update blocks the event loop, so more changes than this go through `replace`. */
const MAX_UPDATED_RECORDS = 2000;

/** Past this share of a catalog, catching up saves little, and leaves much waste in an index. */
const MAX_CAUGHT_UP_SHARE = 0.4;

/** Parses lazily, so that each record is short-lived and freed by a minor GC. */
function* recordsOf(versions: readonly Version[]): RecordBatch {
  for (const version of versions) yield [version.id, parseVersion(version) ?? {}];
}

async function* batchesOf(db: Queries, snapshot: Snapshot): AsyncGenerator<RecordBatch> {
  for await (const versions of versionPages(db, snapshot)) yield recordsOf(versions);
}

/** Restores a catalog and applies what has changed since, however long ago. False if it has to be replaced after all. */
async function resume(db: Queries, catalog: Catalog, follower: CatalogFollower): Promise<boolean> {
  const restored = await follower.restore?.(catalog.name);
  // A copy is ahead when another process has imported and saved since the catalogs were listed.
  if (!restored || restored.generation > catalog.generation) return false;
  const limit = Math.ceil(catalog.records * MAX_CAUGHT_UP_SHARE);
  const changed = await idsChangedSince(db, catalog, restored.generation, limit);
  if (!changed) return false;
  for (let at = 0; at < changed.length; at += PAGE_ROWS) {
    const ids = changed.slice(at, at + PAGE_ROWS);
    const versions = await readVersions(db, catalog, ids);
    await follower.update(catalog.name, new Map(ids.map((id) => [id, parseVersion(versions.get(id))])));
  }
  // Any surplus is records whose tombstones have been swept.
  if (restored.size() > catalog.records) {
    const removed = new Map([...restored.ids()].map((id) => [id, undefined]));
    for await (const ids of idPages(db, catalog)) for (const id of ids) removed.delete(id);
    await follower.update(catalog.name, removed);
  }
  return restored.size() === catalog.records && isIntact(db, catalog);
}

/** Resolves once the follower has every catalog of this kind, and keeps it up to date from then on. */
export async function followCatalogs(
  database: Database,
  kind: CatalogKind,
  follower: CatalogFollower,
): Promise<void> {
  const db = database.read;
  const followed = new Map<string, number>();
  let isStarting = true;

  async function advance(catalog: Catalog): Promise<void> {
    const since = followed.get(catalog.name);
    if (since === catalog.generation) return;
    const changes = since && (await changesSince(db, catalog, since, MAX_UPDATED_RECORDS));
    if (changes) {
      const records = new Map([...changes].map(([id, version]) => [id, parseVersion(version)]));
      await follower.update(catalog.name, records);
    } else if (!(isStarting && (await resume(db, catalog, follower)))) {
      await follower.replace(catalog.name, batchesOf(db, catalog));
    }
    followed.set(catalog.name, catalog.generation);
    follower.reached?.(catalog.name, catalog.generation);
  }

  await database.follow(catalogTopics[kind], {
    async load() {
      for (const catalog of await listCatalogs(db)) if (catalog.kind === kind) await advance(catalog);
    },
    async apply(names) {
      for (const name of new Set(names)) {
        const catalog = await findCatalog(db, kind, name);
        if (catalog) await advance(catalog);
      }
    },
  });
  isStarting = false;
}
