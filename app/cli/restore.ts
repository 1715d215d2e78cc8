import { createReadStream } from 'node:fs';
import type { Command } from 'commander';
import { describeReplica, runningReplicas } from '../../shared/auth/replicas.js';
import { readBackup } from '../../shared/database/backup/read-backup.js';
import { restoreBackup } from '../../shared/database/backup/restore-backup.js';
import { changeLogMigrations } from '../../shared/database/change-log.js';
import type { Queries } from '../../shared/database/tables.js';
import { StoregraphError } from '../../shared/errors.js';
import { manifest } from '../manifest.js';
import { withEngine } from '../store.js';
import { type StoreFlags, storeCommand } from './store-command.js';

/** A server would go on answering from the empty store that it has in memory. */
async function requireStopped(db: Queries): Promise<void> {
  const running = (await runningReplicas(db)).map(describeReplica).join(', ');
  if (running) throw new StoregraphError('CONFLICT', `Stop what serves this store first: ${running}.`);
}

async function restore(file: string, flags: StoreFlags): Promise<void> {
  const input = file === '-' ? process.stdin : createReadStream(file);
  try {
    const backup = await readBackup(input);
    const options = {
      migrations: { ...changeLogMigrations, ...manifest.migrations },
      confirm: requireStopped,
    };
    const { tables, rows, translated } = await withEngine(flags, (it) => restoreBackup(it, backup, options));
    console.log(`Restored ${rows} rows of ${tables} tables, as they were at ${backup.header.createdAt}.`);
    if (translated.length === 0) return;
    const lost = 'checks, triggers, computed columns and defaults, and partial or expression indexes';
    console.error(`Translated from the other database, without any ${lost}: ${translated.join(', ')}.`);
  } finally {
    input.destroy();
  }
}

export function restoreCommand(): Command {
  return storeCommand('restore')
    .description('fill an empty store from a backup, on SQLite or PostgreSQL')
    .argument('<file>', 'a file that `storegraph backup` wrote, or - for standard input')
    .action(restore);
}
