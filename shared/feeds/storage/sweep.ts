import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Database } from '../../database/database.js';
import type { Queries } from '../../database/tables.js';
import type { Catalog } from './catalogs.js';
import { listCatalogs } from './catalogs.js';

/** How long a replaced generation stays readable, at least: enough to index or export a large catalog. */
export const GRACE_MS = 10 * 60_000;

const RECORDS_PER_TURN = 500;

/** Moves the horizon up to a generation that was already published `GRACE_MS` ago. */
async function advanceHorizon(database: Database, catalog: Catalog): Promise<void> {
  const { id, generation, horizon, next_horizon, next_horizon_at } = catalog;
  if (horizon === generation || Date.now() - next_horizon_at < GRACE_MS) return;
  await database.write((db) =>
    db
      .updateTable('catalogs')
      .set({ horizon: next_horizon, next_horizon: generation, next_horizon_at: Date.now() })
      .where('id', '=', id)
      .where('next_horizon_at', '=', next_horizon_at)
      .execute(),
  );
}

const superseding = (db: Queries, { id, horizon }: Catalog) =>
  db
    .selectFrom('catalog_records')
    .select(['id', 'generation'])
    .where('catalog', '=', id)
    .where('supersedes', '=', sql.lit(1))
    .where('generation', '<=', horizon)
    .orderBy('generation');

/** Two statements for each generation, not for each record: other writers wait for every round trip. */
async function sweepSome(db: Queries, catalog: Catalog): Promise<void> {
  const rows = await superseding(db, catalog).limit(RECORDS_PER_TURN).execute();
  // `generation + 0` keeps the planner from picking that column's index over the one by id.
  const ofRow = sql<number>`generation + 0`;
  for (const generation of new Set(rows.map((row) => row.generation))) {
    const ids = rows.filter((row) => row.generation === generation).map(({ id }) => id);
    await db
      .deleteFrom('catalog_records')
      .where('catalog', '=', catalog.id)
      .where('id', 'in', ids)
      .where(ofRow, '<=', generation)
      .where((row) => row(ofRow, '<', generation).or('record', 'is', null))
      .execute();
    await db
      .updateTable('catalog_records')
      .set({ supersedes: 0 })
      .where('catalog', '=', catalog.id)
      .where('id', 'in', ids)
      .where(ofRow, '=', generation)
      .execute();
  }
}

/** Deletes the rows that no readable generation needs, for about `budget` records. */
export async function sweepCatalogs(database: Database, budget: number): Promise<void> {
  for (const catalog of await listCatalogs(database.read)) await advanceHorizon(database, catalog);
  let left = budget;
  for (const catalog of await listCatalogs(database.read)) {
    while (left > 0 && (await superseding(database.read, catalog).limit(1).executeTakeFirst())) {
      await database.write((db) => sweepSome(db, catalog));
      left -= RECORDS_PER_TURN;
      await nextTurn();
    }
  }
}
