import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Queries } from '../../database/tables.js';
import type { ImportLease } from './lease.js';
import { readVersions, type Snapshot } from './snapshot.js';
import type { RecordRow } from './tables.js';

/** Both are bounded: a transaction blocks other writers, and a SQLite statement blocks the event loop. */
const TRANSACTION = { rows: 4000, length: 4 * 2 ** 20 };
const STATEMENT_ROWS = 250;

function* slices<T>(values: readonly T[]): Generator<T[]> {
  for (let at = 0; at < values.length; at += STATEMENT_ROWS) yield values.slice(at, at + STATEMENT_ROWS);
}

/** A write buffer for the rows of an unpublished generation. */
export class Staging {
  readonly #db: Queries;
  readonly #lease: ImportLease;
  readonly #snapshot: Snapshot;
  readonly #pending = new Map<string, RecordRow>();
  readonly #withdrawn = new Set<string>();
  #length = 0;

  constructor(db: Queries, lease: ImportLease, snapshot: Snapshot) {
    this.#db = db;
    this.#lease = lease;
    this.#snapshot = snapshot;
  }

  get isFull(): boolean {
    return this.#pending.size >= TRANSACTION.rows || this.#length >= TRANSACTION.length;
  }

  /** A record may have one row: withdraw the last before adding another. */
  add(row: RecordRow): void {
    this.#pending.set(row.id, row);
    this.#length += row.record?.length ?? 0;
  }

  withdraw(id: string): void {
    if (!this.#pending.delete(id)) this.#withdrawn.add(id);
  }

  /** The JSON of records in this generation, be it staged or inherited. */
  async read(ids: readonly string[]): Promise<(string | null)[]> {
    if (ids.some((id) => this.#withdrawn.has(id))) await this.flush();
    const stored = await readVersions(this.#db, this.#snapshot, ids);
    return ids.map((id) => (this.#pending.get(id) ?? stored.get(id))?.record ?? null);
  }

  async flush(): Promise<void> {
    const [rows, withdrawn] = [[...this.#pending.values()], [...this.#withdrawn]];
    if (rows.length + withdrawn.length === 0) return;
    this.#forget();
    await this.#lease.write(async (db) => {
      for (const ids of slices(withdrawn)) await this.#delete(db, ids);
      for (const some of slices(rows)) {
        await db.insertInto('catalog_records').values(some).execute();
        await nextTurn();
      }
    });
  }

  /** Deletes every row of the generation, whoever wrote it. */
  async discard(): Promise<void> {
    this.#forget();
    // Asked for the id alone, SQLite prefers the index that covers it, and reads the whole catalog.
    const page = this.#db
      .selectFrom('catalog_records')
      .select(['id', 'supersedes'])
      .where('catalog', '=', this.#snapshot.id)
      .where('generation', '=', this.#snapshot.generation)
      .limit(TRANSACTION.rows);
    for (let rows = await page.execute(); rows.length > 0; rows = await page.execute()) {
      for (const { id } of rows) this.#withdrawn.add(id);
      await this.flush();
      await nextTurn();
    }
  }

  #forget(): void {
    this.#pending.clear();
    this.#withdrawn.clear();
    this.#length = 0;
  }

  /** `generation + 0` keeps SQLite from picking that column's index, and scanning the whole generation. */
  async #delete(db: Queries, ids: readonly string[]): Promise<void> {
    await db
      .deleteFrom('catalog_records')
      .where('catalog', '=', this.#snapshot.id)
      .where('id', 'in', ids)
      .where(sql<number>`generation + 0`, '=', this.#snapshot.generation)
      .execute();
    await nextTurn();
  }
}
