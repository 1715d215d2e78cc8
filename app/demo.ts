import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { Configuration } from '../shared/config/configuration.js';
import { EntryEditor } from '../shared/config/editing/editor.js';
import { pathOf } from '../shared/config/entries/identity.js';
import { StoregraphError } from '../shared/errors.js';
import { importFeed } from '../shared/feeds/import/import-feed.js';
import { fileSource } from '../shared/feeds/source.js';
import { countRecords } from '../shared/feeds/storage/catalogs.js';
import { packageFile } from '../shared/package-files.js';
import type { Store } from '../shared/store.js';

const demoFile = (name: string): string => packageFile('examples/demo', name);

/** Adds another folder's entries as an admin would. Where the shop has its own, those stand. */
async function seedEntries({ config, database, log }: Store, folder: string, author: string): Promise<void> {
  const { snapshot } = await Configuration.load({ ...config.source, folder });
  const taken = new Set(config.entrySet.stored.map(pathOf));
  const editor = new EntryEditor(config, database);
  for (const entry of snapshot.entries.filter((it) => !taken.has(pathOf(it)))) {
    await editor
      .put(entry.section, { id: entry.id, value: entry.written }, author)
      .catch((error: unknown) => {
        if (!(error instanceof StoregraphError)) throw error;
        log.warn(`Left out ${pathOf(entry)} of ${folder}. ${error.message}`);
      });
  }
}

/** Loads the sample shop. A store that holds anything already is left as it is. */
export async function loadDemo(store: Store): Promise<void> {
  const { read } = store.database;
  if (
    (await countRecords(read, 'products', 'default')) + (await countRecords(read, 'articles', 'default')) >
    0
  )
    return;
  await seedEntries(store, demoFile('config'), 'demo');
  const feeds = ['products.jsonl', 'articles.jsonl'].map((name) => fileSource(demoFile(name)));
  const report = await importFeed(store, feeds, { full: true });
  if (report.refused) throw new Error(`The demo shop does not load: ${report.errors[0]?.message}`);
}

export async function serveDemoFiles(app: FastifyInstance): Promise<void> {
  await app.register(fastifyStatic, {
    root: demoFile('pictures'),
    prefix: '/demo/pictures/',
    decorateReply: false,
    maxAge: '1h',
  });
}
