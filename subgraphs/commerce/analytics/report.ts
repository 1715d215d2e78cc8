import { sql } from 'kysely';
import type { Queries } from '../../../shared/database/tables.js';
import type {
  SearchFigures,
  SearchFiguresOfDay,
  SearchFiguresOfText,
  SearchQueryCount,
} from '../generated/admin.js';
import { ALL_TEXTS, DAY_MS, dayOf, FIGURES, type Figures, NO_FIGURES } from './search-days.js';

/** Both days are included. */
export interface Period {
  readonly from: string;
  readonly to: string;
  readonly channel?: string;
}

/** What `SearchAnalytics` starts from. Its lists of texts are read when they are asked for. */
export interface Report extends Period {
  readonly total: SearchFigures;
  readonly days: readonly SearchFiguresOfDay[];
}

/** PostgreSQL sums a bigint to a numeric, which its driver gives as text. */
const sumOf = (name: keyof Figures) => sql<number>`cast(coalesce(sum(${sql.ref(name)}), 0) as bigint)`;
const SUMS = FIGURES.map((name) => sumOf(name).as(name));

function present(sums: Figures): SearchFigures {
  const { searches, without_results, corrected, relaxed, clicks, carts, positioned_clicks, position_sum } =
    sums;
  return {
    searches,
    withoutResults: without_results,
    corrected,
    relaxed,
    clicks,
    carts,
    clickRate: searches > 0 ? clicks / searches : null,
    clickPosition: positioned_clicks > 0 ? position_sum / positioned_clicks : null,
  };
}

function rowsOf(db: Queries, { from, to, channel }: Period) {
  const rows = db.selectFrom('search_days').where('day', '>=', from).where('day', '<=', to);
  return channel === undefined ? rows : rows.where('channel', '=', channel);
}

export async function readDays(db: Queries, period: Period): Promise<Omit<Report, keyof Period>> {
  const days: string[] = [];
  for (let time = Date.parse(period.from); time <= Date.parse(period.to); time += DAY_MS)
    days.push(dayOf(time));
  // Naming the days lets the primary key find their totals, without reading their texts.
  const totals = rowsOf(db, period).where('day', 'in', days).where('text', '=', ALL_TEXTS).select(SUMS);
  const byDay = new Map((await totals.select('day').groupBy('day').execute()).map((row) => [row.day, row]));
  return {
    total: present(await totals.executeTakeFirstOrThrow()),
    days: days.map((day) => ({ day, figures: present(byDay.get(day) ?? NO_FIGURES) })),
  };
}

function commonest(db: Queries, period: Period, by: keyof Figures, limit: number) {
  return rowsOf(db, period)
    .where('text', '!=', ALL_TEXTS)
    .select('text')
    .groupBy('text')
    .having(sumOf(by), '>', 0)
    .orderBy(sumOf(by), 'desc')
    .orderBy('text')
    .limit(limit);
}

export async function readTexts(
  db: Queries,
  period: Period,
  by: keyof Figures,
  limit: number,
): Promise<SearchFiguresOfText[]> {
  const rows = await commonest(db, period, by, limit)
    .select([...SUMS, 'channel', sql<string>`max(correction)`.as('correction')])
    .groupBy('channel')
    .orderBy('channel')
    .execute();
  return rows.map(({ text, channel, correction, ...sums }) => ({
    text,
    channel,
    correction: correction || null,
    figures: present(sums),
  }));
}

/** One figure for each text, over all channels. */
export function readCounts(
  db: Queries,
  period: Period,
  by: keyof Figures,
  limit: number,
): Promise<SearchQueryCount[]> {
  return commonest(db, period, by, limit).select(sumOf(by).as('count')).execute();
}
