import type { Column, TableShape } from './table-shape.js';

export const quoteName = (name: string): string => `"${name.replaceAll('"', '""')}"`;

const listOf = (names: readonly string[]): string => `(${names.map(quoteName).join(', ')})`;

function columnSql(column: Column, type: string): string {
  const parts = [quoteName(column.name), type];
  if (!column.nullable) parts.push('not null');
  if (column.default === 'now') parts.push('default current_timestamp');
  else if (column.default) parts.push(`default '${column.default.value.replaceAll("'", "''")}'`);
  return parts.join(' ');
}

export function createTableSql(
  { name, columns, primaryKey }: TableShape,
  typeOf: (column: Column) => string,
  constraints: readonly string[] = [],
): string {
  const parts = columns.map((column) => columnSql(column, typeOf(column)));
  if (primaryKey.length > 0) parts.push(`primary key ${listOf(primaryKey)}`);
  return `create table ${quoteName(name)} (${[...parts, ...constraints].join(', ')})`;
}

export function indexesSql({ name: table, indexes }: TableShape): string[] {
  return indexes.map(
    ({ name, unique, columns }) =>
      `create ${unique ? 'unique index' : 'index'} ${quoteName(name)} on ${quoteName(table)} ${listOf(columns)}`,
  );
}

export function foreignKeysSql({ foreignKeys }: TableShape): string[] {
  return foreignKeys.map(({ columns, table, targets, onDelete }) => {
    const target = `${quoteName(table)} ${targets.length > 0 ? listOf(targets) : ''}`;
    return `foreign key ${listOf(columns)} references ${target} on delete ${onDelete}`;
  });
}
