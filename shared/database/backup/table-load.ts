import { sql } from 'kysely';
import { messageOf, StoregraphError } from '../../errors.js';
import type { Cell } from '../copying/copier.js';
import type { Definition, TableShape } from '../copying/table-shape.js';
import type { Queries } from '../tables.js';

/** Well below the parameters and the memory that one statement may take. */
const BATCH = { cells: 5000, length: 4 * 1024 * 1024 };

/** Fills one table, in batches. */
export class TableLoad {
  readonly shape: TableShape;
  readonly #db: Queries;
  /** Absent for a table that is there already. */
  readonly #definition: Definition | undefined;
  #rows: Cell[][] = [];
  #length = 0;

  constructor(db: Queries, shape: TableShape, definition: Definition | undefined) {
    this.#db = db;
    this.shape = shape;
    this.#definition = definition;
  }

  async begin(): Promise<void> {
    for (const statement of this.#definition?.beforeRows ?? []) await this.#run(sql.raw(statement));
  }

  async add(row: Cell[]): Promise<void> {
    this.#rows.push(row);
    for (const cell of row) if (cell && typeof cell !== 'number') this.#length += cell.length;
    if (this.#rows.length * row.length >= BATCH.cells || this.#length >= BATCH.length) await this.#flush();
  }

  async finish(): Promise<void> {
    await this.#flush();
    for (const statement of this.#definition?.afterRows ?? []) await this.#run(sql.raw(statement));
  }

  async #flush(): Promise<void> {
    if (this.#rows.length === 0) return;
    const columns = sql.join(this.shape.columns.map(({ name }) => sql.id(name)));
    const values = sql.join(this.#rows.map((row) => sql`(${sql.join(row)})`));
    this.#rows = [];
    this.#length = 0;
    await this.#run(sql`insert into ${sql.id(this.shape.name)} (${columns}) values ${values}`);
  }

  async #run(statement: { execute(db: Queries): Promise<unknown> }): Promise<void> {
    try {
      await statement.execute(this.#db);
    } catch (cause) {
      const message = `Nothing was restored, because the table ${this.shape.name} failed: ${messageOf(cause)}`;
      throw new StoregraphError('BAD_USER_INPUT', message, { cause });
    }
  }
}
