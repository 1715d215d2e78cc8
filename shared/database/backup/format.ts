import { z } from 'zod';
import { StoregraphError } from '../../errors.js';
import type { Cell } from '../copying/copier.js';
import { type TableShape, tableShape } from '../copying/table-shape.js';

/*
 * A backup is gzipped JSON Lines. Every version that was ever written must stay readable.
 *
 *   {"format":"storegraph-backup","version":1,"engine":"sqlite","createdAt":"…","migrations":["0001_changes",…]}
 *   {"table":{"name":"sign_ins","columns":[…],…}}
 *   ["3f2a…","91c0…",1767225600000,null]                a row of the last table named
 *   {"end":{"tables":24,"rows":1042}}
 */
export const FORMAT = 'storegraph-backup';
export const VERSION = 1;

const label = z.object({ format: z.literal(FORMAT), version: z.int() });
const header = label.extend({ engine: z.string(), createdAt: z.string(), migrations: z.array(z.string()) });
const totals = z.object({ tables: z.int(), rows: z.int() });

const bytes = z.object({ base64: z.string() }).transform(({ base64 }) => Buffer.from(base64, 'base64'));
const row = z.array(z.union([z.string(), z.number(), z.null(), bytes]));
const marker = z.union([z.object({ table: tableShape }), z.object({ end: totals })]);

export type Header = z.infer<typeof header>;
export type Totals = z.infer<typeof totals>;

/** Any line after the first. */
export type BackupLine = Cell[] | { table: TableShape } | { end: Totals };

function written(cell: Cell): unknown {
  if (Buffer.isBuffer(cell)) return { base64: cell.toString('base64') };
  // JSON has no infinity, and SQLite reads a number that is too large as one.
  return cell === Infinity || cell === -Infinity ? `${Math.sign(cell)}e999` : cell;
}

export function lineOf(entry: Header | BackupLine): string {
  return `${JSON.stringify(Array.isArray(entry) ? entry.map(written) : entry)}\n`;
}

export const damaged = (why: string, cause?: unknown): StoregraphError =>
  new StoregraphError('BAD_USER_INPUT', `The backup is damaged: ${why}. Nothing was restored.`, { cause });

function jsonIn(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

export function parseHeader(line: string): Header {
  const json = jsonIn(line);
  const version = label.safeParse(json).data?.version;
  if (version === undefined) {
    throw new StoregraphError('BAD_USER_INPUT', 'This is not a backup that `storegraph backup` wrote.');
  }
  if (version > VERSION) {
    const message = `A newer Storegraph wrote this backup (format ${version}). Upgrade to restore it.`;
    throw new StoregraphError('BAD_USER_INPUT', message);
  }
  const { data } = header.safeParse(json);
  if (!data) throw damaged('line 1 cannot be read');
  return data;
}

export function parseLine(line: string, number: number): BackupLine {
  const json = jsonIn(line);
  const { data } = Array.isArray(json) ? row.safeParse(json) : marker.safeParse(json);
  if (!data) throw damaged(`line ${number} cannot be read`);
  return data;
}
