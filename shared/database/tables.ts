import { type Kysely, type Migration, type RawBuilder, sql } from 'kysely';

/**
 * Every table, by name. Each feature adds its own with `declare module`, beside its migrations.
 *
 * To stay portable between SQLite and PostgreSQL, columns are `text`, `integer` or `bigint`: a time is epoch
 * milliseconds, a flag is 0 or 1, and JSON is text. Both then store any text, and order it by its bytes. Four
 * differences remain. PostgreSQL refuses an indexed text of over 2,700 bytes, and a fraction where it expects
 * an integer. It sorts nulls last, where SQLite sorts them first. Its `like` minds case.
 */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface Tables {}

export type Queries = Kysely<Tables>;

/**
 * Named `NNNN_feature_change` and applied in name order. Once released, a migration never changes:
 * stores in the field have already run it.
 */
export type Migrations = Readonly<Record<string, Migration>>;

/**
 * For an INSERT under the write lock: the position that is `step` past the table's last. Timestamps can tie, and
 * this cannot. Every row of one statement counts from the same last position.
 */
export const nextPositionIn = (table: keyof Tables, step = 1): RawBuilder<number> =>
  sql`(select coalesce(max(position), 0) + ${sql.lit(step)} from ${sql.table(table)})`;
