import type { Database } from '../database/database.js';
import type { Queries } from '../database/tables.js';
import type { CatalogKind, CatalogRecord } from './record.js';
import type { Catalog } from './storage/catalogs.js';
import { catalogTopics, findCatalog, listCatalogs } from './storage/catalogs.js';
import { changesSince, parseVersion, type Snapshot, type Version, versionPages } from './storage/snapshot.js';

/** Can be iterated only once. */
export type RecordBatch = Iterable<readonly [id: string, record: CatalogRecord]>;

/** Keeps something derived from catalogs, such as a search index. Its calls never overlap. */
export interface CatalogFollower {
  /** Takes one whole generation, in order of id. Build aside and swap at the end: `batches` may throw. */
  replace(catalog: string, batches: AsyncIterable<RecordBatch>): Promise<void>;
  /** Takes what one or more whole imports changed. A removed record is undefined. */
  update(catalog: string, changes: ReadonlyMap<string, CatalogRecord | undefined>): void | Promise<void>;
}

/** An update blocks the event loop, so more changes than this go through `replace`. */
const MAX_UPDATED_RECORDS = 2000;

/** Parses lazily, so that each record is short-lived and freed by a minor GC. */
function* recordsOf(versions: readonly Version[]): RecordBatch {
  for (const version of versions) yield [version.id, parseVersion(version) ?? {}];
}

async function* batchesOf(db: Queries, snapshot: Snapshot): AsyncGenerator<RecordBatch> {
  for await (const versions of versionPages(db, snapshot)) yield recordsOf(versions);
}

/** Resolves once the follower has every catalog of this kind, and keeps it up to date from then on. */
export function followCatalogs(
  database: Database,
  kind: CatalogKind,
  follower: CatalogFollower,
): Promise<void> {
  const db = database.read;
  const followed = new Map<string, number>();

  async function advance(catalog: Catalog): Promise<void> {
    const since = followed.get(catalog.name);
    if (since === catalog.generation) return;
    const changes = since && (await changesSince(db, catalog, since, MAX_UPDATED_RECORDS));
    if (changes) {
      const records = new Map([...changes].map(([id, version]) => [id, parseVersion(version)]));
      await follower.update(catalog.name, records);
    } else {
      await follower.replace(catalog.name, batchesOf(db, catalog));
    }
    followed.set(catalog.name, catalog.generation);
  }

  return database.follow(catalogTopics[kind], {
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
}
