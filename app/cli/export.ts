import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { type Command, Option } from 'commander';
import type { Queries } from '../../shared/database/tables.js';
import { quote, StoregraphError, systemCodeOf } from '../../shared/errors.js';
import { recordPath } from '../../shared/feeds/patch/path.js';
import { type ExternalKind, fromExternalKind } from '../../shared/feeds/record.js';
import { feedSettings } from '../../shared/feeds/settings.js';
import { type Catalog, DEFAULT_CATALOG, listCatalogs } from '../../shared/feeds/storage/catalogs.js';
import { versionPages } from '../../shared/feeds/storage/snapshot.js';
import { requireStore, withStore } from '../store.js';
import { replaceFile } from './replace-file.js';
import { type StoreFlags, storeCommand } from './store-command.js';

interface ExportFlags extends StoreFlags {
  readonly catalog: string;
  readonly kind?: ExternalKind;
}

/**
 * The catalogs as a full feed in JSON Lines, in order of id. Imports that run meanwhile do not show.
 * `isRenamed` marks each operation, so that an import does not apply `feeds.rename` a second time.
 */
export async function* exportFeed(
  db: Queries,
  catalogs: readonly Catalog[],
  isRenamed = false,
): AsyncGenerator<string> {
  const mark = isRenamed ? ',"rename":false' : '';
  for (const catalog of catalogs) {
    const pathOf = (id: string) => JSON.stringify(recordPath(catalog.kind, id));
    for await (const versions of versionPages(db, catalog)) {
      yield versions
        .map(({ id, record }) => `{"op":"add","path":${pathOf(id)}${mark},"value":${record}}\n`)
        .join('');
    }
  }
}

function writeFeed(file: string, lines: AsyncIterable<string>): Promise<void> {
  return replaceFile(file, (output) =>
    file.endsWith('.gz') ? pipeline(lines, createGzip(), output) : pipeline(lines, output),
  );
}

async function printFeed(lines: AsyncIterable<string>): Promise<void> {
  try {
    await pipeline(lines, process.stdout, { end: false });
  } catch (error) {
    // EPIPE: a reader such as `head` has closed the pipe.
    if (systemCodeOf(error) !== 'EPIPE') throw error;
  }
}

function exportCatalog(file: string, flags: ExportFlags): Promise<void> {
  requireStore(flags);
  return withStore(flags, async ({ database, config }) => {
    const wanted = flags.kind && fromExternalKind(flags.kind);
    const known = (await listCatalogs(database.read)).filter(({ kind }) => kind === (wanted ?? kind));
    const catalogs = known.filter(({ name }) => name === flags.catalog);
    if (catalogs.length === 0) {
      const names = [...new Set(known.map(({ name }) => name))].join(', ') || 'none';
      throw new StoregraphError('NOT_FOUND', `There is no catalog ${quote(flags.catalog)}. Known: ${names}.`);
    }
    const lines = exportFeed(
      database.read,
      catalogs,
      Object.keys(config.get(feedSettings).rename).length > 0,
    );
    await (file === '-' ? printFeed(lines) : writeFeed(file, lines));
  });
}

export function exportCommand(): Command {
  return storeCommand('export')
    .description('write a catalog as a full feed, in JSON Lines')
    .argument('[file]', 'where to write it: gzipped if the name ends in .gz, and - for standard output', '-')
    .option('--catalog <name>', 'the catalog to write', DEFAULT_CATALOG)
    .addOption(
      new Option('--kind <kind>', 'only its products, or only its articles').choices(['products', 'items']),
    )
    .action(exportCatalog);
}
