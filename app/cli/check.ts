import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { loadRootKey, rootKeyFile } from '../../shared/auth/admin-keys.js';
import { findKeystore, loadKeystore } from '../../shared/auth/keystore.js';
import { Configuration } from '../../shared/config/configuration.js';
import type { Environment } from '../../shared/config/yaml/variables.js';
import { cannotOpen } from '../../shared/database/open-engine.js';
import { StoregraphError } from '../../shared/errors.js';
import { createLog } from '../../shared/log.js';
import { manifest } from '../manifest.js';
import { printWarnings } from './check-warnings.js';
import { type StoreFlags, storeCommand } from './store-command.js';

/** Reads the variables and keys as a start would, but generates no key and opens no database. */
async function checkEnvironment(env: Environment, dataFolder: string): Promise<void> {
  const url = env.DATABASE_URL;
  createLog(env.LOG_LEVEL || 'info');
  if (url || findKeystore(env, dataFolder)) loadKeystore(env, dataFolder);
  if (url || existsSync(rootKeyFile(dataFolder))) loadRootKey(env, dataFolder);
  if (!url) return;
  const { readPostgresUrl } = await import('../../shared/database/postgres/server.js');
  try {
    readPostgresUrl(url);
  } catch (cause) {
    throw cannotOpen({ url, dataFolder }, cause);
  }
}

/** Judges the files and the environment, as an empty store would start from them. */
async function check({ config: folder, data }: StoreFlags): Promise<void> {
  const config = await Configuration.load({ folder, sections: manifest.settings, env: process.env });
  const { files } = config.snapshot;
  if (files.length === 0) {
    const cause = `There is no YAML file in ${folder}. Name another folder with --config, or run storegraph init.`;
    throw new StoregraphError('CONFIGURATION_INVALID', cause);
  }
  await checkEnvironment(process.env, data);
  const { dryRun } = await import('../dry-run.js');
  await dryRun(folder);
  await printWarnings(config, { config: folder, data });
  console.log(
    `The configuration in ${folder} is valid (${files.length} ${files.length === 1 ? 'file' : 'files'}).`,
  );
}

export function checkCommand(): Command {
  return storeCommand('check')
    .description('refuse whatever serve would, without touching the store')
    .action(check);
}
