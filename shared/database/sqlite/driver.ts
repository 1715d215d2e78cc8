import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';
import { messageOf, StoregraphError } from '../../errors.js';

/**
 * better-sqlite3 13 ships its binaries, but crashes a Node without Node-API 10, which came in 22.14.
 * Version 12 is built at install time, and can abort Node 24. So neither stands in for the other.
 */
const DRIVERS = {
  shipped: {
    name: 'better-sqlite3-13',
    remedy: 'Install again on this Node with "npm install --ignore-scripts --include=optional"',
  },
  built: {
    name: 'better-sqlite3',
    remedy:
      'Install again on Node 22.14 or later, or with Python, make and a C++ compiler run ' +
      '"npm install --include=optional && npm rebuild better-sqlite3"',
  },
};

function loadDriver(): typeof Sqlite {
  const { name, remedy } = Number(process.versions.napi) >= 10 ? DRIVERS.shipped : DRIVERS.built;
  try {
    const Driver: typeof Sqlite = createRequire(import.meta.url)(name);
    // The binary is not loaded until a database is opened.
    new Driver(':memory:').close();
    return Driver;
  } catch (cause) {
    const reason = messageOf(cause).split(/\n|\. /, 1)[0];
    const message = `The SQLite driver does not load on Node ${process.versions.node} (${reason}). ${remedy}.`;
    throw new StoregraphError('CONFIGURATION_INVALID', message, { cause });
  }
}

let driver: typeof Sqlite | undefined;

/** The driver for the running Node. It is loaded on first use, since a store on PostgreSQL seldom needs it. */
export function sqliteDriver(): typeof Sqlite {
  driver ??= loadDriver();
  return driver;
}

export function connectSqlite(file: string, options?: Sqlite.Options): Sqlite.Database {
  const Driver = sqliteDriver();
  return new Driver(file, options);
}
