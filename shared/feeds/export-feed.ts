import type { Queries } from '../database/tables.js';
import { recordPath } from './patch/path.js';
import type { Catalog } from './storage/catalogs.js';
import { versionPages } from './storage/snapshot.js';

/** The catalogs as a full feed in JSON Lines, in order of id. Imports that run meanwhile do not show. */
export async function* exportFeed(db: Queries, catalogs: readonly Catalog[]): AsyncGenerator<string> {
  for (const catalog of catalogs) {
    const pathOf = (id: string) => JSON.stringify(recordPath(catalog.kind, id));
    for await (const versions of versionPages(db, catalog)) {
      yield versions
        .map(({ id, record }) => `{"op":"add","path":${pathOf(id)},"value":${record}}\n`)
        .join('');
    }
  }
}
