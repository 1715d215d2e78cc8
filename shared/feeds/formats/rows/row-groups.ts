import { connectSqlite } from '../../../database/sqlite/driver.js';
import { describeValue, FeedError } from '../../errors.js';
import { inMebibytes, LIMITS } from '../../limits.js';
import type { Rows } from './layout.js';
import { Row } from './row.js';

/**
 * Gathers the rows of each product, which may lie far apart in a file. They wait in a temporary
 * database, which SQLite spills to disk and deletes, so a file of any size takes little memory.
 */
export class RowGroups {
  readonly #db = connectSqlite('').exec(`
    pragma journal_mode = off;
    create table products (id text unique);
    create table aliases (alias text primary key, id text);
    create index aliases_by_id on aliases (id);
    create table rows (id text, row text);
    create index rows_by_id on rows (id);
    begin;
  `);
  readonly #addProduct = this.#db.prepare('insert or ignore into products values (?)');
  readonly #addAlias = this.#db.prepare('insert or ignore into aliases values (?, ?)');
  readonly #addRow = this.#db.prepare('insert into rows values (?, ?)');

  add(id: string, alias: string | undefined, { line, cells, error }: Row): void {
    this.#addProduct.run(id);
    if (alias !== undefined && alias !== id) this.#addAlias.run(alias, id);
    this.#addRow.run(id, JSON.stringify({ line, cells, error }));
  }

  /** In the order in which products first appear. */
  *products(): Generator<[id: string, rows: Rows]> {
    const ids = this.#db.prepare<[], string>(
      'select id from products where id not in (select alias from aliases) order by rowid',
    );
    const rowsOf = this.#db.prepare<{ id: string }, string>(
      'select row from rows where id in (select @id union select alias from aliases where id = @id) order by rowid',
    );
    for (const id of ids.pluck().iterate()) {
      const rows: Row[] = [];
      let length = 0;
      for (const json of rowsOf.pluck().iterate({ id })) {
        const { line, cells, error } = JSON.parse(json);
        length += json.length;
        if (length > LIMITS.recordLength) {
          const message = `The rows of ${describeValue(id)} are over ${inMebibytes(LIMITS.recordLength)} together.`;
          throw new FeedError('LIMIT_EXCEEDED', message, line);
        }
        rows.push(new Row(line, cells, error));
      }
      const [first, ...rest] = rows;
      if (first) yield [id, [first, ...rest]];
    }
  }

  close(): void {
    this.#db.close();
  }
}
