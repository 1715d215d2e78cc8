import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { StoregraphError } from '../../errors.js';
import type { Copier } from '../copying/copier.js';
import { referredToFirst, type TableShape } from '../copying/table-shape.js';
import { appliedMigrations } from '../migrate.js';
import type { Queries } from '../tables.js';
import { FORMAT, lineOf, type Totals, VERSION } from './format.js';

/** The header lists the migrations, and the running processes are no part of a copy. */
const LEFT_OUT = ['migrations', 'replicas'];

const CHUNK_LENGTH = 256 * 1024;

async function* linesOf(db: Queries, copier: Copier, totals: Totals): AsyncGenerator<string> {
  const names = await copier.tableNames(db);
  if (!names.includes('migrations')) throw new StoregraphError('NOT_FOUND', 'The database holds no store.');
  const shapes: TableShape[] = [];
  for (const name of names) if (!LEFT_OUT.includes(name)) shapes.push(await copier.describe(db, name));

  const [createdAt, migrations] = [new Date().toISOString(), await appliedMigrations(db)];
  yield lineOf({ format: FORMAT, version: VERSION, engine: copier.engine, createdAt, migrations });
  for (const table of referredToFirst(shapes)) {
    totals.tables++;
    yield lineOf({ table });
    for await (const row of copier.rows(db, table)) {
      totals.rows++;
      yield lineOf(row);
    }
  }
  yield lineOf({ end: totals });
}

/** Each write to gzip is a trip to another thread. */
async function* inChunks(lines: AsyncIterable<string>): AsyncGenerator<string> {
  let chunk = '';
  for await (const line of lines) {
    chunk += line;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

/** Streams every table as it is at one moment. The store may be serving meanwhile. */
export function writeBackup(copier: Copier, output: Writable): Promise<Totals> {
  return copier.snapshot(async (db) => {
    const totals = { tables: 0, rows: 0 };
    await pipeline(inChunks(linesOf(db, copier, totals)), createGzip(), output);
    return totals;
  });
}
