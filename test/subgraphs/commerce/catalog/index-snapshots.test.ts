import {
  cpSync,
  createReadStream,
  createWriteStream,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { manifest } from '../../../../app/manifest.js';
import { withEngine } from '../../../../app/store.js';
import { defaultScope } from '../../../../shared/channels/channels.js';
import { readBackup } from '../../../../shared/database/backup/read-backup.js';
import { restoreBackup } from '../../../../shared/database/backup/restore-backup.js';
import { writeBackup } from '../../../../shared/database/backup/write-backup.js';
import { changeLogMigrations } from '../../../../shared/database/change-log.js';
import { applySaleDates } from '../../../../shared/feeds/import/apply-sale-dates.js';
import { GRACE_MS, sweepCatalogs } from '../../../../shared/feeds/storage/sweep.js';
import { LiveIndex } from '../../../../shared/search/indexing/live-index.js';
import { SearchIndex } from '../../../../shared/search/indexing/search-index.js';
import { SnapshotFolder } from '../../../../shared/search/snapshots/snapshot-folder.js';
import { openCatalog } from '../../../../subgraphs/commerce/catalog/catalog.js';
import { MIN_SNAPSHOT_RECORDS } from '../../../../subgraphs/commerce/catalog/index-snapshots.js';
import { searchProducts } from '../../../../subgraphs/commerce/search/search-products.js';
import { followSales } from '../../../../subgraphs/commerce/stock/sales.js';
import { add, manyProducts, remove } from '../../../support/feeds.js';
import { eventually, newShop, product } from '../../../support/shop.js';

afterEach(() => vi.restoreAllMocks());

const lamp = product('lamp', { title: 'Lamp', price: 9, inventory: 1, finish: 'brass' });
const feed = [...manyProducts(MIN_SNAPSHOT_RECORDS + 10), lamp];
const retitle = (title) => [add('/products/lamp/attributes/title', title)];

const filesOf = (shop) => readdirSync(join(shop.data, 'index')).map((name) => join(shop.data, 'index', name));

/** Opens the catalog as a start does, and says whether it had to build the index and what a search finds. */
async function start(shop, text = 'lamp', query = {}, hint = {}) {
  const replace = vi.spyOn(LiveIndex.prototype, 'replace').mockClear();
  return shop.withStore(async (store) => {
    const catalog = await openCatalog(store);
    await followSales(store, catalog);
    await catalog.saveSnapshots();
    const answer = searchProducts(catalog.view(defaultScope(store.config), hint), { text, ...query });
    return [
      replace.mock.calls.length > 0 ? 'rebuilt' : 'restored',
      ...answer.products().map((it) => it.product.id),
    ];
  });
}

async function savedShop(options = {}, operations = feed) {
  const shop = newShop(options);
  // This makes the data folder, which a store on PostgreSQL does not.
  shop.file('data/.keep', '');
  await shop.import(operations);
  await start(shop);
  return shop;
}

function skipAhead(ms) {
  const now = Date.now();
  vi.spyOn(Date, 'now').mockReturnValue(now + ms);
}

test('a start restores the index, and catches up with patches, views and a full feed', async () => {
  const shop = await savedShop();
  expect(statSync(filesOf(shop)[0]).mode & 0o777).toBe(0o600);
  expect(await start(shop)).toEqual(['restored', 'lamp']);

  await shop.import([
    add('/products/p1/views/de', { attributes: { title: 'Becher' } }),
    remove('/products/lamp'),
  ]);
  expect(await start(shop)).toEqual(['restored']);
  expect(await start(shop, 'becher', {}, { viewId: 'de' })).toEqual(['restored', 'p1']);

  await shop.import([...feed.slice(2, -1), product('new', { title: 'Lamp', price: 1 })], { full: true });
  expect(await start(shop)).toEqual(['restored', 'new']);
  expect(await start(shop, '', {}, { viewId: 'de' })).toEqual(['restored']);

  await shop.import([...manyProducts(MIN_SNAPSHOT_RECORDS, { price: 6 }), lamp], { full: true });
  expect(await start(shop)).toEqual(['rebuilt', 'lamp']);
  expect(await start(shop)).toEqual(['restored', 'lamp']);
  expect(
    await shop.withStore(({ database }) => database.read.selectFrom('checkpoints').selectAll().execute()),
  ).toHaveLength(1);
});

test('a removal is caught up with after its tombstone is swept', async () => {
  const shop = await savedShop();
  await shop.import([remove('/products/lamp'), product('new', { title: 'Lamp', price: 1 })]);
  await shop.withStore(async ({ database }) => {
    for (let round = 0; round < 2; round++) {
      skipAhead(GRACE_MS + 1);
      await sweepCatalogs(database, 1000);
    }
    const rows = database.read.selectFrom('catalog_records').select('id').where('id', '=', 'lamp');
    expect(await rows.execute()).toEqual([]);
  });
  expect(await start(shop)).toEqual(['restored', 'new']);
});

test('sales from before and after a snapshot count', async () => {
  const shop = await savedShop();
  const inStock = () => start(shop, 'lamp', { filters: [{ field: 'in_stock', values: ['true'] }] });
  const row = { catalog: 'default', product_id: 'lamp', pool: '[null,null]', stamp: 1 };
  const setSold = (units) =>
    shop.withStore(({ database }) =>
      database.write(async (db) => {
        await db.deleteFrom('units_sold').execute();
        await db
          .insertInto('units_sold')
          .values({ ...row, units })
          .execute();
      }),
    );
  await setSold(1);
  expect(await inStock()).toEqual(['restored']);
  rmSync(filesOf(shop)[0]);
  expect([await inStock(), await inStock()]).toEqual([['rebuilt'], ['restored']]);
  await setSold(0);
  expect(await inStock()).toEqual(['restored', 'lamp']);
});

test('a snapshot that is missing, cut short or damaged is replaced', async () => {
  const shop = await savedShop();
  const [path] = filesOf(shop);
  const flip = (at) => (bytes) => bytes.with(at(bytes), bytes[at(bytes)] ^ 0x10);
  const damages = [
    () => '',
    () => 'some other file',
    (bytes) => bytes.subarray(0, bytes.length / 2),
    (bytes) => bytes.subarray(0, -1),
    flip(() => 3),
    flip(() => 400),
    flip(({ length }) => length - 5000),
  ];
  for (const damage of damages) {
    writeFileSync(path, damage(readFileSync(path)));
    expect(await start(shop)).toEqual(['rebuilt', 'lamp']);
  }
  rmSync(path);
  expect([await start(shop), await start(shop)]).toEqual([
    ['rebuilt', 'lamp'],
    ['restored', 'lamp'],
  ]);
});

test('a snapshot from other settings is replaced, unless they leave the index as it is', async () => {
  const shop = await savedShop({}, [...feed, add('/products/lamp/views/trade', { attributes: {} })]);
  const synonyms = [{ from: 'gold', to: 'brass' }];
  shop.configure({ synonyms, search: { fillTo: 2, attributes: { finish: { facetable: true } } } });
  expect(await start(shop, 'gold')).toEqual(['restored', 'lamp']);
  shop.configure({ search: { attributes: { finish: { searchable: false } } } });
  expect(await start(shop, 'brass')).toEqual(['rebuilt']);
  const search = { attributes: { finish: { private: true } } };
  shop.configure({ search });
  expect(await start(shop, 'brass')).toEqual(['rebuilt']);
  shop.configure({ search, restrictedViews: { trade: { groups: ['trade'] } } });
  expect(await start(shop)).toEqual(['rebuilt']);
});

test('a snapshot from another version is ignored', async () => {
  const shop = await savedShop();
  const save = vi.spyOn(SnapshotFolder.prototype, 'save');
  rmSync(filesOf(shop)[0]);
  await start(shop);
  const [{ settings }] = save.mock.calls[0];
  const { code } = JSON.parse(/\{.*?\}/.exec(readFileSync(filesOf(shop)[0], 'latin1').slice(4))[0]);
  const empty = () => new SearchIndex({ roleOf: () => ({ kind: 'text' }) });
  const target = () => ({
    serialize(archive) {
      archive.value(undefined);
      empty().serialize(archive);
    },
  });
  await shop.withStore(async (store) => {
    const load = (digest) => new SnapshotFolder(store, digest).load('default', settings, target());
    expect([await load(code), await load('another')]).toEqual([1, undefined]);
  });
});

test('a snapshot from another store is replaced, and a restored store is another', async () => {
  const shop = await savedShop();
  const other = newShop();
  await other.import(feed.with(-1, product('other', { title: 'Lamp', price: 1 })));
  const restored = newShop();
  const backup = join(shop.folder, 'shop.backup');
  await withEngine(shop, ({ copier }) => writeBackup(copier, createWriteStream(backup)));
  const migrations = { ...changeLogMigrations, ...manifest.migrations };
  await withEngine(restored, async (engine) =>
    restoreBackup(engine, await readBackup(createReadStream(backup)), { migrations }),
  );

  for (const { data } of [other, restored])
    cpSync(join(shop.data, 'index'), join(data, 'index'), { recursive: true });
  expect([await start(other), await start(restored)]).toEqual([
    ['rebuilt', 'other'],
    ['rebuilt', 'lamp'],
  ]);
});

test('a database that is put back from a copy of its files, and then takes other changes, is another store', async () => {
  const shop = await savedShop({ postgres: false });
  const copy = join(shop.folder, 'copy');
  cpSync(shop.data, copy, { recursive: true, filter: (path) => !path.endsWith('index') });
  await shop.import(retitle('Lantern'));
  rmSync(filesOf(shop)[0]);
  await start(shop);

  cpSync(copy, shop.data, { recursive: true });
  await shop.import(retitle('Torch'));
  expect(await start(shop, 'torch')).toEqual(['rebuilt', 'lamp']);
});

test('a folder that cannot be written only costs the snapshot', async () => {
  const shop = newShop();
  // Permissions would not stop root, and a file in the folder's place does.
  shop.file('data/index', '');
  await shop.import(feed);
  expect([await start(shop), await start(shop)]).toEqual([
    ['rebuilt', 'lamp'],
    ['rebuilt', 'lamp'],
  ]);
});

test('no data folder is made for a snapshot', async () => {
  const shop = newShop();
  await shop.import(feed);
  const dataFolder = join(shop.folder, 'absent');
  await shop.withStore(async (store) => (await openCatalog({ ...store, dataFolder })).saveSnapshots());
  expect(existsSync(dataFolder)).toBe(false);
});

test('processes share a folder, and neither a stopped nor a killed write leaves a file there', async () => {
  const shop = await savedShop();
  rmSync(filesOf(shop)[0]);
  utimesSync(shop.file('data/index/killed.partial', 'half'), 0, 0);
  await shop.withStore(async (store) => (await openCatalog(store)).saveSnapshots(AbortSignal.abort()));
  expect(filesOf(shop)).toEqual([]);

  await Promise.all([start(shop), start(shop), start(shop)]);
  expect([filesOf(shop).length, await start(shop)]).toEqual([1, ['restored', 'lamp']]);
});

test('a running server saves the index that a full feed gives it', async () => {
  const shop = newShop();
  shop.file('data/.keep', '');
  await shop.serve();
  await shop.import(feed, { full: true });
  await eventually(() => expect(filesOf(shop)).toEqual([expect.stringMatching(/snapshot$/)]));
  await shop.stop();
  expect(await start(shop)).toEqual(['restored', 'lamp']);
});

test('a sale during a write ends it, and the next write has the sale', async () => {
  const shop = await savedShop();
  rmSync(filesOf(shop)[0]);
  await shop.withStore(async (store) => {
    const catalog = await openCatalog(store);
    const saving = catalog.saveSnapshots();
    catalog.setSold('default', 'lamp', { pool: '[null,null]', stamp: 1, units: 1 });
    await saving;
    expect(filesOf(shop)).toEqual([]);
    await catalog.saveSnapshots();
  });
  expect(await start(shop, 'lamp', { filters: [{ field: 'in_stock', values: ['false'] }] })).toEqual([
    'restored',
    'lamp',
  ]);
});

test('a sale that began since the snapshot was saved shows after a start from it', async () => {
  const begins = new Date(Date.now() + 60_000).toISOString();
  const sale = { 'private.scheduled_sale_price': 4, 'private.sale_starts_at': begins };
  const shop = await savedShop({}, [...feed, product('lamp', { title: 'Lamp', price: 9, ...sale })]);
  const onSale = () => start(shop, 'lamp under $5');
  expect(await onSale()).not.toContain('lamp');
  skipAhead(120_000);
  await shop.withStore((store) => applySaleDates(store));
  expect(await onSale()).toEqual(['restored', 'lamp']);
});
