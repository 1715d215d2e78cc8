import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Queries } from '../../database/tables.js';
import { StoregraphError } from '../../errors.js';
import { type CatalogKind, type CatalogRecord, toExternalKind } from '../record.js';
import type { CatalogRow, RecordRow } from './tables.js';

/** One generation of one catalog. */
export type Snapshot = Pick<CatalogRow, 'id' | 'generation'>;

export type Version = Pick<RecordRow, 'id' | 'record' | 'inventory_stamps'>;

export const PAGE_ROWS = 500;

export function parseVersion(version: Omit<Version, 'id'> | undefined): CatalogRecord | undefined {
  if (!version?.record) return undefined;
  const record = JSON.parse(version.record);
  if (version.inventory_stamps) record.inventoryStamps = JSON.parse(version.inventory_stamps);
  return record;
}

/** `generation + 0` keeps SQLite from picking that column's index, which would need a sort. */
const rowsOf = (db: Queries, { id, generation }: Snapshot) =>
  db
    .selectFrom('catalog_records')
    .where('catalog', '=', id)
    .where(sql<number>`generation + 0`, '<=', generation);

const versionsOf = (db: Queries, snapshot: Snapshot) =>
  rowsOf(db, snapshot).select(['id', 'record', 'inventory_stamps']).orderBy('id').orderBy('generation');

/** Of rows in order of id and generation, the last of each id. */
const newest = <Row extends { id: string }>(rows: readonly Row[]): Row[] =>
  rows.filter((row, index) => row.id !== rows[index + 1]?.id);

export async function readVersions(
  db: Queries,
  snapshot: Snapshot,
  ids: readonly string[],
): Promise<Map<string, Version>> {
  if (ids.length === 0 || snapshot.generation === 0) return new Map();
  const rows = await versionsOf(db, snapshot).where('id', 'in', ids).execute();
  return new Map(rows.map((row) => [row.id, row]));
}

/** The records as they are published, by id. It is one statement, and so sees one generation without a lock. */
export async function readRecords(
  db: Queries,
  kind: CatalogKind,
  catalog: string,
  ids: readonly string[],
): Promise<Map<string, CatalogRecord | undefined>> {
  if (ids.length === 0) return new Map();
  const published = db
    .selectFrom('catalogs')
    .where('kind', '=', toExternalKind(kind))
    .where('name', '=', catalog);
  const rows = await db
    .selectFrom('catalog_records')
    .select(['id', 'record', 'inventory_stamps'])
    .where('catalog', '=', published.select('catalogs.id'))
    .where('id', 'in', [...new Set(ids)])
    .where(sql<number>`generation + 0`, '<=', published.select('catalogs.generation'))
    .orderBy('id')
    .orderBy('generation')
    .execute();
  return new Map(newest(rows).map((row) => [row.id, parseVersion(row)]));
}

export async function readRecord(
  db: Queries,
  kind: CatalogKind,
  catalog: string,
  id: string,
): Promise<CatalogRecord | undefined> {
  return (await readRecords(db, kind, catalog, [id])).get(id);
}

/** Whether none of the snapshot's rows may have been swept. Reads are optimistic: check this after them. */
export async function isIntact(db: Queries, { id, generation }: Snapshot): Promise<boolean> {
  const { horizon } = await db
    .selectFrom('catalogs')
    .select('horizon')
    .where('id', '=', id)
    .executeTakeFirstOrThrow();
  return horizon <= generation;
}

/** Every id that has a row, removed ones too, a page at a time. */
export async function* idPages(db: Queries, snapshot: Snapshot): AsyncGenerator<string[]> {
  for (let after = ''; ; ) {
    const page = rowsOf(db, snapshot).select('id').where('id', '>', after).orderBy('id').limit(PAGE_ROWS);
    const ids = newest(await page.execute()).map(({ id }) => id);
    const last = ids.at(-1);
    if (last === undefined) return;
    yield ids;
    after = last;
    await nextTurn();
  }
}

/** Every record, in order of id, yielding to the event loop after each page. */
export async function* versionPages(db: Queries, snapshot: Snapshot): AsyncGenerator<Version[]> {
  for (let after = ''; ; ) {
    const rows = await versionsOf(db, snapshot).where('id', '>', after).limit(PAGE_ROWS).execute();
    const last = rows.at(-1);
    // The limit may have fallen between two rows of the last id.
    if (last) rows.push(...(await readVersions(db, snapshot, [last.id])).values());
    if (!(await isIntact(db, snapshot))) {
      throw new StoregraphError('UNAVAILABLE', 'The catalog changed too much while it was read. Try again.');
    }
    if (!last) return;
    yield newest(rows).filter(({ record }) => record !== null);
    after = last.id;
    await nextTurn();
  }
}

/** What changed after generation `since`, or undefined when that is over `limit` rows or no longer known. */
export async function changesSince(
  db: Queries,
  snapshot: Snapshot,
  since: number,
  limit: number,
): Promise<Map<string, Version> | undefined> {
  const rows = db
    .selectFrom('catalog_records')
    .where('catalog', '=', snapshot.id)
    .where('generation', '>', since)
    .where('generation', '<=', snapshot.generation)
    .orderBy('generation');
  if (await rows.select('generation').limit(1).offset(limit).executeTakeFirst()) return undefined;
  const versions = await rows.select(['id', 'record', 'inventory_stamps']).execute();
  const intact = await isIntact(db, { id: snapshot.id, generation: since });
  return intact ? new Map(versions.map((version) => [version.id, version])) : undefined;
}

/**
 * The ids that have a row after generation `since`, or undefined past `limit` rows. It reaches back any distance,
 * because a record's newest row is never swept. A removal's is, so old removals are missing.
 */
export async function idsChangedSince(
  db: Queries,
  { id, generation }: Snapshot,
  since: number,
  limit: number,
): Promise<string[] | undefined> {
  const rows = await db
    .selectFrom('catalog_records')
    .select('id')
    .where('catalog', '=', id)
    .where('generation', '>', since)
    .where('generation', '<=', generation)
    .orderBy('generation')
    .limit(limit + 1)
    .execute();
  return rows.length > limit ? undefined : [...new Set(rows.map((row) => row.id))];
}
