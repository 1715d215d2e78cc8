import { resolve } from 'node:path';
import type { Configuration } from '../../shared/config/configuration.js';
import { readEntries } from '../../shared/config/entries/entry-table.js';
import { pathOf } from '../../shared/config/entries/identity.js';
import { openDatabase } from '../../shared/database/database.js';
import { appliedMigrations } from '../../shared/database/migrate.js';
import { messageOf } from '../../shared/errors.js';
import { createLog } from '../../shared/log.js';
import { openCatalog } from '../../subgraphs/commerce/catalog/catalog.js';
import { reviewConfiguration } from '../../subgraphs/commerce/config-review/review.js';
import { manifest } from '../manifest.js';
import { hasStore, withEngine } from '../store.js';
import type { StoreFlags } from './store-command.js';

async function warningsFor(config: Configuration, flags: StoreFlags): Promise<string[]> {
  const { env } = process;
  const location = { url: env.DATABASE_URL, dataFolder: resolve(flags.data) };
  if (!hasStore(flags)) return [];
  // A check comes before an upgrade, while older servers still use the store, so it must not migrate.
  const { migrations } = manifest;
  const applied = await withEngine(flags, ({ read }) => appliedMigrations(read));
  if (Object.keys(migrations).some((name) => !applied.includes(name)))
    throw new Error('This version has yet to upgrade the store.');

  const log = createLog('silent');
  const database = await openDatabase({ ...location, migrations, log });
  try {
    const catalog = await openCatalog({ config, database, dataFolder: location.dataFolder, env, log });
    const inForce = config.assuming(await readEntries(database.read));
    const places = new Map(config.snapshot.entries.map((entry) => [pathOf(entry), entry.tree]));
    return Array.from(reviewConfiguration(catalog, config, inForce), (warning) => {
      const place = places.get(pathOf(warning));
      return `${place ? `${place.file}:${place.line}: ` : ''}${warning.section}.${warning.id}: ${warning.message}`;
    });
  } finally {
    await database.close();
  }
}

/** Compares valid files with the store's catalogs, if there is a store. Nothing here fails the check. */
export async function printWarnings(config: Configuration, flags: StoreFlags): Promise<void> {
  const warnings = await warningsFor(config, flags).catch((error: unknown) => [
    `The files were not compared with the catalog. ${messageOf(error)}`,
  ]);
  for (const warning of warnings) console.warn(`Warning: ${warning}`);
}
