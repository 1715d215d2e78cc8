import { type RawBuilder, sql } from 'kysely';
import type { Cell, Copier } from '../copying/copier.js';
import { portableDefault, portableType, type TableShape } from '../copying/table-shape.js';
import { createTableSql, foreignKeysSql, indexesSql } from '../copying/table-sql.js';
import type { Queries } from '../tables.js';

interface ColumnInfo {
  name: string;
  type: string;
  notnull: number;
  dflt_value: string | null;
  /** Its place in the primary key, from 1. */
  pk: number;
}

const all = async <Row>(db: Queries, query: RawBuilder<Row>): Promise<Row[]> =>
  (await query.execute(db)).rows;

/** Those over plain columns and every row. */
async function indexesOf(db: Queries, table: string): Promise<TableShape['indexes']> {
  const query = sql<{ name: string; unique: number; columns: string }>`
    select list.name, list."unique", json_group_array(info.name order by info.seqno) as columns
    from pragma_index_list(${table}) as list, pragma_index_info(list.name) as info
    where list.origin <> 'pk' and not list.partial group by list.name having min(info.cid) >= 0`;
  return (await all(db, query)).map(({ name, unique, columns }) => ({
    name: name.replace(/^sqlite_autoindex_(.*)/, '$1_key'),
    unique: unique === 1,
    columns: JSON.parse(columns),
  }));
}

async function foreignKeysOf(db: Queries, table: string): Promise<TableShape['foreignKeys']> {
  const query = sql<{ table: string; onDelete: string; columns: string; targets: string }>`
    select "table", lower(on_delete) as "onDelete", json_group_array("from" order by seq) as columns,
      json_group_array("to" order by seq) filter (where "to" is not null) as targets
    from pragma_foreign_key_list(${table}) group by id`;
  return (await all(db, query)).map((key) => ({
    ...key,
    columns: JSON.parse(key.columns),
    targets: JSON.parse(key.targets),
  }));
}

async function describe(db: Queries, name: string): Promise<TableShape> {
  const columns = await all(db, sql<ColumnInfo>`select * from pragma_table_info(${name})`);
  const key = columns.filter(({ pk }) => pk > 0).sort((a, b) => a.pk - b.pk);
  const source = sql<{ statement: string }>`
    select sql as statement from sqlite_schema
    where tbl_name = ${name} and sql is not null order by type <> 'table'`;
  const statements = (await all(db, source)).map(({ statement }) => statement);
  return {
    name,
    columns: columns.map((column) => ({
      name: column.name,
      type: portableType(column.type),
      nullable: !column.notnull,
      serial: key.length === 1 && column.pk === 1 && /^integer$/i.test(column.type),
      default: portableDefault(column.dflt_value),
    })),
    primaryKey: key.map((column) => column.name),
    indexes: await indexesOf(db, name),
    foreignKeys: await foreignKeysOf(db, name),
    native: { beforeRows: statements.slice(0, 1), afterRows: statements.slice(1) },
  };
}

const SAFE = sql.lit(Number.MAX_SAFE_INTEGER);

/** The driver would round a large integer. */
const exact = (column: RawBuilder<unknown>) => sql<Cell>`
  iif(typeof(${column}) = 'integer' and ${column} not between -${SAFE} and ${SAFE}, cast(${column} as text), ${column})`;

async function* rows(db: Queries, { name, columns }: TableShape): AsyncGenerator<Cell[]> {
  const cells = columns.map((column, index) => exact(sql.id(column.name)).as(`c${index}`));
  const query = db.selectFrom(sql.id<object>(name).as('copied')).select(cells);
  for await (const row of query.stream()) yield Object.values<Cell>(row);
}

export function sqliteCopier(snapshot: Copier['snapshot']): Copier {
  const tables = sql<{ name: string }>`
    select name from pragma_table_list
    where schema = 'main' and type = 'table' and name not glob 'sqlite_*' order by name`;
  return {
    engine: 'sqlite',
    snapshot,
    tableNames: async (db) => (await all(db, tables)).map(({ name }) => name),
    describe,
    rows,
    translate: (shape) => ({
      // A foreign key can only be loaded against a unique index that is there already.
      beforeRows: [createTableSql(shape, ({ type }) => type, foreignKeysSql(shape)), ...indexesSql(shape)],
      afterRows: [],
    }),
    beginLoad: (db) => sql`pragma defer_foreign_keys = on`.execute(db),
  };
}
