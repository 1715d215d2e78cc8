import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { fileSchemaOf } from '../../shared/config/json-schema.js';
import { readConfigFiles } from '../../shared/config/yaml/files.js';
import { packageFile } from '../../shared/package-files.js';
import { manifest } from '../manifest.js';
import { type StoreFlags, storeCommand } from './store-command.js';

const STARTER = 'storegraph.yaml';
const SCHEMA = 'storegraph.schema.json';

async function init({ config: folder }: StoreFlags): Promise<void> {
  await mkdir(folder, { recursive: true });
  if ((await readConfigFiles(folder)).length > 0) {
    console.log(`${folder} already has a configuration, which is left as it is.`);
  } else {
    await copyFile(packageFile('examples/starter', STARTER), join(folder, STARTER));
    console.log(`Wrote ${join(folder, STARTER)}`);
  }
  await writeFile(join(folder, SCHEMA), `${JSON.stringify(fileSchemaOf(manifest.settings), null, 2)}\n`);
  console.log(`Wrote ${join(folder, SCHEMA)}, for completion in editors`);
}

export function initCommand(): Command {
  return storeCommand('init').description('write a starter configuration and its JSON Schema').action(init);
}
