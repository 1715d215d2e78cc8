import { connectSqlite } from '../../../database/sqlite/driver.js';
import { describeValue, FeedError } from '../../errors.js';
import { inMebibytes, LIMITS } from '../../limits.js';
import type { RowData } from './row.js';

/**
 * Gathers the rows of each product, which may lie far apart in a file. They wait in a temporary
 * database, which SQLite spills to disk and deletes, so a file of any size takes little memory.
 */
export class RowGroups {
  readonly #db = connectSqlite('').exec(`
    pragma journal_mode = off;
    create table products (id text unique);
    create table aliases (alias text, id text, primary key (alias, id));
    create index aliases_by_id on aliases (id);
    create table rows (id text, row text);
    create index rows_by_id on rows (id);
    begin;
  `);
  readonly #addProduct = this.#db.prepare('insert or ignore into products values (?)');
  readonly #addAlias = this.#db.prepare('insert or ignore into aliases values (?, ?)');
  readonly #addRow = this.#db.prepare('insert into rows values (?, ?)');

  add(id: string, aliases: readonly string[], row: RowData): void {
    this.#addProduct.run(id);
    for (const alias of aliases) if (alias !== id) this.#addAlias.run(alias, id);
    this.#addRow.run(id, JSON.stringify(row));
  }

  /** In the order in which products first appear. */
  *products(): Generator<[id: string, rows: [RowData, ...RowData[]]]> {
    const ids = this.#db.prepare<[], string>(
      `select id from products
       where id not in (select alias from aliases) or id in (select id from aliases) order by rowid`,
    );
    const rowsOf = this.#db.prepare<{ id: string }, string>(
      'select row from rows where id in (select @id union select alias from aliases where id = @id) order by rowid',
    );
    for (const id of ids.pluck().iterate()) {
      const rows: RowData[] = [];
      let length = 0;
      for (const json of rowsOf.pluck().iterate({ id })) {
        const row: RowData = JSON.parse(json);
        length += json.length;
        if (length > LIMITS.recordLength) {
          const message = `The rows of ${describeValue(id)} are over ${inMebibytes(LIMITS.recordLength)} together.`;
          throw new FeedError('LIMIT_EXCEEDED', message, row.line);
        }
        rows.push(row);
      }
      const [first, ...rest] = rows;
      if (first) yield [id, [first, ...rest]];
    }
  }

  close(): void {
    this.#db.close();
  }
}
