import { systemCodeOf } from '../../errors.js';
import { DatabaseUnavailable } from '../engine.js';

/** By primary result code: the failures that lie with the file or the machine, and not with the statement. */
const CAUSES = new Map([
  ['BUSY', 'another process keeps it locked'],
  ['PROTOCOL', 'another process keeps it locked'],
  ['FULL', 'its disk is full'],
  ['READONLY', 'it is read-only'],
  ['PERM', 'it is read-only'],
  ['IOERR', 'its disk reports an I/O error'],
  ['CANTOPEN', 'one of its files cannot be opened'],
  ['NOMEM', 'memory has run out'],
  ['CORRUPT', 'its file is damaged'],
  ['NOTADB', 'its file is damaged'],
]);

/** Turns a driver error that no write could have avoided into an UNAVAILABLE, and leaves any other as it is. */
export function explainOutage(error: unknown): unknown {
  const [, primaryCode = ''] = /^SQLITE_([A-Z]+)/.exec(systemCodeOf(error) ?? '') ?? [];
  const cause = CAUSES.get(primaryCode);
  return cause ? new DatabaseUnavailable(`The database cannot be written: ${cause}.`, error) : error;
}
