import { z } from 'zod';
import type { Queries } from '../../database/tables.js';
import { defineTopic, type Topic } from '../../database/topic.js';
import { quote, StoregraphError } from '../../errors.js';
import { type CatalogKind, fromExternalKind, toExternalKind } from '../record.js';
import type { CatalogRow } from './tables.js';

export interface Catalog extends Omit<CatalogRow, 'kind'> {
  readonly kind: CatalogKind;
}

const fromRow = (row: CatalogRow): Catalog => ({ ...row, kind: fromExternalKind(row.kind) });

export const DEFAULT_CATALOG = 'default';

/** Each change names a catalog that has a new generation. */
export const catalogTopics: Readonly<Record<CatalogKind, Topic<string>>> = {
  products: defineTopic('catalog.products', z.string()),
  articles: defineTopic('catalog.items', z.string()),
};

export function checkCatalogName(name: string): void {
  if (/^[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,99}$/u.test(name)) return;
  const rule = 'Use up to 100 letters, digits, dots, hyphens and underscores.';
  throw new StoregraphError('BAD_USER_INPUT', `${quote(name)} cannot name a catalog. ${rule}`);
}

export async function findCatalog(
  db: Queries,
  kind: CatalogKind,
  name: string,
): Promise<Catalog | undefined> {
  const row = await db
    .selectFrom('catalogs')
    .selectAll()
    .where('kind', '=', toExternalKind(kind))
    .where('name', '=', name)
    .executeTakeFirst();
  return row && fromRow(row);
}

/** The catalogs that an import has filled. */
export async function listCatalogs(db: Queries): Promise<Catalog[]> {
  const filled = db.selectFrom('catalogs').selectAll().where('generation', '>', 0).orderBy('id');
  return (await filled.execute()).map(fromRow);
}

export async function createCatalog(db: Queries, kind: CatalogKind, name: string): Promise<Catalog> {
  const last = await db.selectFrom('catalogs').select('id').orderBy('id', 'desc').limit(1).executeTakeFirst();
  const now = Date.now();
  const empty = {
    generation: 0,
    records: 0,
    updated_at: now,
    horizon: 0,
    next_horizon: 0,
    next_horizon_at: now,
  };
  const row = { id: (last?.id ?? 0) + 1, kind: toExternalKind(kind), name, ...empty };
  await db.insertInto('catalogs').values(row).execute();
  return fromRow(row);
}

export async function countRecords(db: Queries, kind: CatalogKind, catalog: string): Promise<number> {
  return (await findCatalog(db, kind, catalog))?.records ?? 0;
}
