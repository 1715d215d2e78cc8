import { type CreateTableBuilder, sql } from 'kysely';
import type { Migrations, Queries } from '../../../shared/database/tables.js';

export const FIGURES = [
  'searches',
  'without_results',
  'corrected',
  'relaxed',
  'clicks',
  'carts',
  'positioned_clicks',
  'position_sum',
] as const;

export type Figures = Record<(typeof FIGURES)[number], number>;

/** What one text did on one day. */
export interface SearchDay extends Figures {
  /** In UTC: `2026-11-02`. */
  readonly day: string;
  readonly channel: string;
  readonly text: string;
  /** What the text was corrected to, or empty. */
  correction: string;
}

/** The text of the row that sums a day, texts that are not kept included. */
export const ALL_TEXTS = '';

declare module '../../../shared/database/tables.js' {
  interface Tables {
    search_days: SearchDay;
  }
}

export const analyticsMigrations: Migrations = {
  '1001_search_days': {
    async up({ schema }) {
      let table: CreateTableBuilder<string, string> = schema.createTable('search_days');
      for (const name of ['day', 'channel', 'text', 'correction'])
        table = table.addColumn(name, 'text', (column) => column.notNull());
      // Written out, since a migration must not change when a figure is added.
      const figures =
        'searches without_results corrected relaxed clicks carts positioned_clicks position_sum';
      for (const name of figures.split(' '))
        table = table.addColumn(name, 'bigint', (column) => column.notNull());
      await table.addPrimaryKeyConstraint('search_days_key', ['day', 'text', 'channel']).execute();
    },
  },
};

export const DAY_MS = 86_400_000;
export const DAYS_KEPT = 400;
const ROWS_PER_INSERT = 500;
const TEXTS_OF_A_PAST_DAY = 1000;
const TEXTS_OF_TODAY = 10_000;

export const dayOf = (epochMs: number): string => new Date(epochMs).toISOString().slice(0, 10);

export const NO_FIGURES: Readonly<Figures> = {
  searches: 0,
  without_results: 0,
  corrected: 0,
  relaxed: 0,
  clicks: 0,
  carts: 0,
  positioned_clicks: 0,
  position_sum: 0,
};

const textsOf = (db: Queries, day: string) =>
  db.selectFrom('search_days').where('day', '=', day).where('text', '!=', ALL_TEXTS);

async function keepCommonest(db: Queries, day: string, count: number): Promise<void> {
  const kept = textsOf(db, day)
    .select(['text', 'channel'])
    .orderBy(sql`searches + clicks`, 'desc')
    .orderBy(sql`without_results + corrected + relaxed`, 'desc')
    .limit(count)
    .$asTuple('text', 'channel');
  await db
    .deleteFrom('search_days')
    .where('day', '=', day)
    .where('text', '!=', ALL_TEXTS)
    .where(({ eb, refTuple }) => eb(refTuple('text', 'channel'), 'not in', kept))
    .execute();
}

/** Adds to what is stored, so that replicas add up. */
export async function addSearchDays(db: Queries, rows: readonly SearchDay[]): Promise<void> {
  const sums = FIGURES.map((name) => [
    name,
    sql`${sql.ref(`search_days.${name}`)} + ${sql.ref(`excluded.${name}`)}`,
  ]);
  const correction = sql<string>`coalesce(nullif(excluded.correction, ''), search_days.correction)`;
  for (let at = 0; at < rows.length; at += ROWS_PER_INSERT) {
    await db
      .insertInto('search_days')
      .values(rows.slice(at, at + ROWS_PER_INSERT))
      .onConflict((conflict) =>
        conflict.columns(['day', 'text', 'channel']).doUpdateSet({ ...Object.fromEntries(sums), correction }),
      )
      .execute();
  }
  const today = dayOf(Date.now());
  const { size } = await textsOf(db, today)
    .select(sql<number>`count(*)`.as('size'))
    .executeTakeFirstOrThrow();
  if (size > TEXTS_OF_TODAY) await keepCommonest(db, today, TEXTS_OF_TODAY / 2);
}

/** Removes the oldest days, and the rare texts of those that are over. */
export async function trimSearchDays(db: Queries): Promise<void> {
  const now = Date.now();
  await db
    .deleteFrom('search_days')
    .where('day', '<=', dayOf(now - DAYS_KEPT * DAY_MS))
    .execute();
  const overfull = await db
    .selectFrom('search_days')
    .select('day')
    .where('day', '<', dayOf(now))
    .where('text', '!=', ALL_TEXTS)
    .groupBy('day')
    .having(sql`count(*)`, '>', TEXTS_OF_A_PAST_DAY)
    .execute();
  for (const { day } of overfull) await keepCommonest(db, day, TEXTS_OF_A_PAST_DAY);
}
