import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { requireKnownConnectors } from '../../shared/channels/channels.js';
import { Configuration } from '../../shared/config/configuration.js';
import { isObject } from '../../shared/config/entries/identity.js';
import type { Path } from '../../shared/config/yaml/tree.js';
import { StoregraphError } from '../../shared/errors.js';
import { connectorNames } from '../../subgraphs/commerce/connectors/registry.js';
import { manifest } from '../manifest.js';
import { type StoreFlags, storeCommand } from './store-command.js';

/** Every setting that names a file of code is called `module`. They are looked for, and not run. */
function requireModules(config: Configuration, settings: unknown, path: Path): void {
  for (const [key, value] of isObject(settings) ? Object.entries(settings) : []) {
    const setting = [...path, key];
    if (key !== 'module' || typeof value !== 'string') requireModules(config, value, setting);
    else if (!existsSync(config.resolveFile(setting, value))) {
      throw config.errorAt(setting, `There is no file ${value}.`);
    }
  }
}

/** Judges the files alone, as an empty store would start from them. It opens no database. */
async function check({ config: folder }: StoreFlags): Promise<void> {
  const config = await Configuration.load({ folder, sections: manifest.settings, env: process.env });
  const { files, settings } = config.snapshot;
  if (files.length === 0) {
    const cause = `There is no YAML file in ${folder}. Name another folder with --config, or run storegraph init.`;
    throw new StoregraphError('CONFIGURATION_INVALID', cause);
  }
  requireKnownConnectors(config, connectorNames(config));
  config.verify();
  for (const [{ key }, value] of settings) requireModules(config, value, [key]);
  console.log(
    `The configuration in ${folder} is valid (${files.length} ${files.length === 1 ? 'file' : 'files'}).`,
  );
}

export function checkCommand(): Command {
  return storeCommand('check')
    .description('validate the configuration, without starting anything')
    .action(check);
}
