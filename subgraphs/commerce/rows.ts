import { type SelectQueryBuilder, type Simplify, sql } from 'kysely';
import type { Tables } from '../../shared/database/tables.js';

export interface Page {
  readonly offset: number;
  readonly limit: number;
}

/** One page of an ordered query, and how many rows there are on all pages. */
export async function readPage<Table extends keyof Tables, Row>(
  query: SelectQueryBuilder<Tables, Table, Row>,
  { offset, limit }: Page,
): Promise<{ total: number; rows: Simplify<Row>[] }> {
  const counting = query.clearSelect().clearOrderBy().select(sql<number>`count(*)`.as('total'));
  const { total } = await counting.executeTakeFirstOrThrow();
  return { total, rows: await query.offset(offset).limit(limit).execute() };
}

/** Whether a text has the form of a UUID. No row has any other id, so a query for one can be spared. */
export function isStoredId(text: string): boolean {
  return /^[0-9a-f-]{36}$/.test(text);
}

/** Rows hold epoch milliseconds, and the APIs answer in ISO 8601. */
export const isoTime = (epochMs: number): string => new Date(epochMs).toISOString();

export const isoTimeOrNull = (epochMs: number | null): string | null =>
  epochMs === null ? null : isoTime(epochMs);
