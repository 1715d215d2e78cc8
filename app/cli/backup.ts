import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import type { Totals } from '../../shared/database/backup/format.js';
import { readBackup } from '../../shared/database/backup/read-backup.js';
import { writeBackup } from '../../shared/database/backup/write-backup.js';
import type { Copier } from '../../shared/database/copying/copier.js';
import { StoregraphError } from '../../shared/errors.js';
import { requireStore, withEngine } from '../store.js';
import { replaceFile } from './replace-file.js';
import { type StoreFlags, storeCommand } from './store-command.js';

/** A mistyped path must not overwrite a feed or the store itself, so only an earlier backup may be replaced. */
async function requireReplaceable(file: string): Promise<void> {
  const input = createReadStream(file);
  try {
    await readBackup(input);
  } catch (cause) {
    throw new StoregraphError('CONFLICT', `${file} exists and is not a backup. Choose another name.`, {
      cause,
    });
  } finally {
    input.destroy();
  }
}

async function writeFile(copier: Copier, file: string): Promise<Totals> {
  const existing = await stat(file).catch(() => undefined);
  if (existing?.isFile() && existing.size > 0) await requireReplaceable(file);
  return replaceFile(file, (output) => writeBackup(copier, output), 0o600);
}

async function backUp(file: string, flags: StoreFlags): Promise<void> {
  requireStore(flags);
  const { tables, rows } = await withEngine(flags, ({ copier }) =>
    file === '-' ? writeBackup(copier, process.stdout) : writeFile(copier, file),
  );
  console.error(`Backed up ${rows} rows of ${tables} tables. Keys and configuration files are not included.`);
}

export function backupCommand(): Command {
  return storeCommand('backup')
    .description('write the whole store to one file, while it runs')
    .argument('<file>', 'where to write it, or - for standard output')
    .action(backUp);
}
