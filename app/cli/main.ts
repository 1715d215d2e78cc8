#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { config as loadDotenv } from 'dotenv';
import { messageOf, StoregraphError, systemCodeOf } from '../../shared/errors.js';
import { packageFile } from '../../shared/package-files.js';
import { backupCommand } from './backup.js';
import { checkCommand } from './check.js';
import { eventsCommand } from './events.js';
import { exportCommand } from './export.js';
import { importCommand } from './import.js';
import { initCommand } from './init.js';
import { keysCommand } from './keys.js';
import { restoreCommand } from './restore.js';
import { schemaCommand } from './schema.js';
import { searchCommand } from './search.js';
import { serveCommand } from './serve.js';

const EXIT = { done: 0, failed: 1, wrongUsage: 2 };

/** Time for the log's last lines to be written. */
const EXIT_GRACE_MS = 100;

function program(): Command {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
  const root = new Command('storegraph')
    .description('A self-hosted GraphQL commerce gateway: give it a product feed, get one endpoint.')
    .version(version)
    .showHelpAfterError('Add --help for usage.')
    .exitOverride();
  for (const command of [
    serveCommand(),
    initCommand(),
    checkCommand(),
    importCommand(),
    eventsCommand(),
    exportCommand(),
    searchCommand(),
    schemaCommand(),
    backupCommand(),
    restoreCommand(),
    keysCommand(),
  ]) {
    root.addCommand(command);
    for (const each of [command, ...command.commands]) each.copyInheritedSettings(root);
  }
  return root;
}

/** An error that the user can fix gets one line. Only a bug gets a stack trace. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.wrongUsage;
  const expected =
    error instanceof StoregraphError || /^(E[A-Z]+|SQLITE_\w+)$/.test(systemCodeOf(error) ?? '');
  console.error(expected ? `storegraph: ${messageOf(error).replace(/\s*\n\s*/g, ' ')}` : error);
  return EXIT.failed;
}

/** A shop's module may hold a timer or a socket of its own, which would keep the process alive. */
async function exitOnceFlushed(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((flushed) => stream.write('', flushed));
  }
  setTimeout(() => process.exit(), EXIT_GRACE_MS).unref();
}

loadDotenv({ quiet: true });
try {
  await program().parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
await exitOnceFlushed();
