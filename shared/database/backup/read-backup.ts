import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { systemCodeOf } from '../../errors.js';
import { type BackupLine, damaged, type Header, parseHeader, parseLine, type Totals } from './format.js';

export interface Backup {
  readonly header: Header;
  /** Tables, each followed by its rows. It throws, in place of ending, unless the backup is whole. */
  readonly entries: AsyncIterable<Exclude<BackupLine, { end: Totals }>>;
}

const GZIP_FIRST_BYTE = 0x1f;

/** A download or an operator may have unpacked the file. */
async function* unpacked(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const chunks = source[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (first.done) return;
  async function* whole(): AsyncGenerator<Buffer> {
    yield first.value;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  try {
    yield* first.value[0] === GZIP_FIRST_BYTE ? pipeline(whole, createGunzip(), () => {}) : whole();
  } catch (cause) {
    const code = systemCodeOf(cause);
    if (!code?.startsWith('Z_')) throw cause;
    throw damaged(code === 'Z_BUF_ERROR' ? 'it is cut short' : 'it does not unpack', cause);
  }
}

async function* linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let unfinished = '';
  for await (const chunk of chunks) {
    const lines = decoder.decode(chunk, { stream: true }).split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
  if (unfinished) yield unfinished;
}

async function* entriesOf(lines: AsyncIterable<string>): Backup['entries'] {
  const seen: Totals = { tables: 0, rows: 0 };
  let stated: Totals | undefined;
  let [number, width] = [1, 0];
  for await (const line of lines) {
    number++;
    if (line.trim() === '') continue;
    if (stated) throw damaged(`line ${number} comes after its end`);
    const entry = parseLine(line, number);
    if (Array.isArray(entry)) {
      if (entry.length !== width) throw damaged(`line ${number} does not fit its table`);
      seen.rows++;
      yield entry;
    } else if ('table' in entry) {
      width = entry.table.columns.length;
      seen.tables++;
      yield entry;
    } else stated = entry.end;
  }
  if (!stated) throw damaged('it is cut short');
  if (stated.tables !== seen.tables || stated.rows !== seen.rows)
    throw damaged('lines are missing or doubled');
}

export async function readBackup(source: AsyncIterable<Buffer>): Promise<Backup> {
  const lines = linesOf(unpacked(source));
  const first = await lines.next();
  return { header: parseHeader(first.done ? '' : first.value), entries: entriesOf(lines) };
}
