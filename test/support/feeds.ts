import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { exportFeed } from '../../app/cli/export.js';
import { openStore } from '../../app/store.js';
import { importFeed } from '../../shared/feeds/import/import-feed.js';
import { memorySource } from '../../shared/feeds/source.js';
import { listCatalogs } from '../../shared/feeds/storage/catalogs.js';
import { shopperView } from '../../subgraphs/commerce/feed-api/shopper-view.js';
import { newShop, Shop } from './shop.js';

export const jsonLines = (operations) => operations.map((op) => `${JSON.stringify(op)}\n`).join('');

export const add = (path, value) => ({ op: 'add', path, value });
export const remove = (path) => ({ op: 'remove', path });

/** Whole products named p0, p1, … */
export const manyProducts = (count, attributes = {}) =>
  Array.from({ length: count }, (_, n) =>
    add(`/products/p${n}`, { attributes: { title: 'Mug', price: 5, ...attributes } }),
  );

/** A store without a server, which lasts for the current test. */
export async function openCatalogs(settings = undefined, shop = newShop()) {
  if (settings) shop.configure({ feeds: settings });
  const store = await openStore(shop);
  onTestFinished(() => store.database.close());
  return { shop, store, ...catalogsOf(() => store) };
}

/** One store for all the tests of a file. Each must keep to catalogs of its own, as `read` does. */
export function shareCatalogs() {
  const shop = new Shop();
  let store;
  beforeAll(async () => {
    store = await openStore(shop);
  });
  afterAll(async () => {
    await store.database.close();
    await shop.close();
  });
  return catalogsOf(() => store);
}

function catalogsOf(storeOf) {
  let reads = 0;

  /** Takes operations, the content of a file, or a source. */
  function send(feed, options = {}) {
    const source = feed.open ? feed : memorySource('feed', Array.isArray(feed) ? jsonLines(feed) : feed);
    return importFeed(storeOf(), [source], { ...shopperView(storeOf().config), ...options });
  }

  /** Every stored record of a catalog, by id. */
  async function records(name = 'default', kind = 'products') {
    const db = storeOf().database.read;
    const all = await listCatalogs(db);
    let text = '';
    const wanted = all.filter((catalog) => catalog.name === name && catalog.kind === kind);
    for await (const lines of exportFeed(db, wanted)) text += lines;
    const operations = text
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
    const idOf = (path) => path.split('/')[2].replaceAll('~1', '/').replaceAll('~0', '~');
    return Object.fromEntries(operations.map(({ path, value }) => [idOf(path), value]));
  }

  /** Imports a file into a catalog of its own, skipping bad records, and returns all that came of it. */
  async function read(feed) {
    const catalog = `read${reads++}`;
    const report = await send(feed, { catalog, full: true, force: true });
    return { ...report, products: await records(catalog), warned: report.warnings.map(({ code }) => code) };
  }

  return { send, records, read };
}

/** A source that stops after its first part until `resume` is called. `stalled` resolves once it has. */
export function stallingSource(first, rest = '') {
  let [resume, reach] = [];
  const resumed = new Promise((resolve) => {
    resume = resolve;
  });
  const stalled = new Promise((resolve) => {
    reach = resolve;
  });
  async function* open() {
    yield Buffer.from(first);
    reach();
    await resumed;
    yield Buffer.from(rest);
  }
  return { name: 'slow feed', open, stalled, resume };
}
