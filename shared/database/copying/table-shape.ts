import { z } from 'zod';

const names = z.array(z.string());

const column = z.object({
  name: z.string(),
  type: z.enum(['text', 'integer', 'real', 'boolean', 'blob']),
  nullable: z.boolean(),
  /** Whether the database numbers new rows in this column. */
  serial: z.boolean(),
  default: z.union([z.object({ value: z.string() }), z.literal('now')]).nullable(),
});

/** A table in terms that both databases understand, and in the exact words of the one that it came from. */
export const tableShape = z.object({
  name: z.string(),
  columns: z.array(column).min(1),
  primaryKey: names,
  indexes: z.array(z.object({ name: z.string(), unique: z.boolean(), columns: names })),
  foreignKeys: z.array(z.object({ columns: names, table: z.string(), targets: names, onDelete: z.string() })),
  native: z.object({ beforeRows: names, afterRows: names }),
});

export type TableShape = z.infer<typeof tableShape>;
export type Column = z.infer<typeof column>;

/** The statements that make a table. Indexes and constraints are cheaper to add once the rows are in. */
export type Definition = TableShape['native'];

export function portableType(declared: string): Column['type'] {
  if (/^(tiny|small|medium|big)?(int(eger|\d)?|serial)$/i.test(declared)) return 'integer';
  if (/^(real|float\d?|double precision|double|(numeric|decimal)(\(.*\))?)$/i.test(declared)) return 'real';
  if (/^bool(ean)?$/i.test(declared)) return 'boolean';
  return /^(blob|bytea)$/i.test(declared) ? 'blob' : 'text';
}

/** A constant or the current time. Any other expression means nothing to the other database. */
export function portableDefault(expression: string | null): Column['default'] {
  const bare = expression?.replace(/::[\w ]+$/, '') ?? '';
  if (/^(current_timestamp|now\(\))$/i.test(bare)) return 'now';
  if (/^(true|false)$/i.test(bare)) return { value: /^t/i.test(bare) ? '1' : '0' };
  if (/^-?[\d.]+$/.test(bare)) return { value: bare };
  return /^'([^']|'')*'$/.test(bare) ? { value: bare.slice(1, -1).replaceAll("''", "'") } : null;
}

/** Puts each table after those that it refers to, as far as cycles allow. */
export function referredToFirst(shapes: readonly TableShape[]): TableShape[] {
  const waiting = new Map(shapes.map((shape) => [shape.name, shape]));
  function take(name: string): TableShape[] {
    const shape = waiting.get(name);
    waiting.delete(name);
    return shape ? [...shape.foreignKeys.flatMap(({ table }) => take(table)), shape] : [];
  }
  return shapes.flatMap(({ name }) => take(name));
}
