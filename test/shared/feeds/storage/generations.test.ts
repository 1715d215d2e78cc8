import { afterEach, expect, test, vi } from 'vitest';
import { sqliteDriver } from '../../../../shared/database/sqlite/driver.js';
import { followCatalogs } from '../../../../shared/feeds/follow-catalogs.js';
import { stockOf } from '../../../../shared/feeds/inventory.js';
import { catalogTopics, countRecords, findCatalog } from '../../../../shared/feeds/storage/catalogs.js';
import { readRecord, versionPages } from '../../../../shared/feeds/storage/snapshot.js';
import { GRACE_MS, sweepCatalogs } from '../../../../shared/feeds/storage/sweep.js';
import {
  add,
  jsonLines,
  manyProducts,
  openCatalogs,
  remove,
  stallingSource,
} from '../../../support/feeds.js';
import { newShop } from '../../../support/shop.js';

afterEach(() => vi.restoreAllMocks());

async function follow({ store }, onBatch = async () => {}) {
  const calls = [];
  await followCatalogs(store.database, 'products', {
    async replace(catalog, batches) {
      const all = [];
      for await (const batch of batches) {
        all.push(...batch);
        await onBatch();
      }
      const prices = new Set(all.map(([, record]) => record.attributes.price));
      calls.push(['replace', catalog, all.length, [...prices]]);
    },
    update(catalog, changes) {
      calls.push([
        'update',
        catalog,
        Object.fromEntries([...changes].map(([id, it]) => [id, it?.attributes.price])),
      ]);
    },
  });
  return calls;
}

const rowCount = async ({ database }) =>
  (await database.read.selectFrom('catalog_records').select('id').execute()).length;

function skipAhead(ms) {
  const now = Date.now();
  vi.spyOn(Date, 'now').mockReturnValue(now + ms);
}

async function sweepAll({ database }) {
  for (const _step of [1, 2]) {
    skipAhead(GRACE_MS + 1);
    await sweepCatalogs(database, Number.POSITIVE_INFINITY);
  }
}

test('a follower gets a small change as an update, a large one as a replacement, and no change not at all', async () => {
  const catalogs = await openCatalogs();
  await catalogs.send(manyProducts(2500));
  const calls = await follow(catalogs);
  await catalogs.send(manyProducts(2500), { full: true });
  await catalogs.send([
    add('/products/p1/attributes/price', 7),
    remove('/products/p2'),
    add('/items/guide', {}),
  ]);
  await catalogs.send(manyProducts(2400, { price: 8 }), { full: true });
  await catalogs.send(manyProducts(1), { catalog: 'outlet' });
  expect(calls).toEqual([
    ['replace', 'default', 2500, [5]],
    ['update', 'default', { p1: 7, p2: undefined }],
    ['replace', 'default', 2400, [8]],
    ['replace', 'outlet', 1, [5]],
  ]);
});

test('on SQLite, no statement of a small delta reads through the whole catalog', async () => {
  const catalogs = await openCatalogs(undefined, newShop({ postgres: false }));
  await catalogs.send(manyProducts(10));
  await follow(catalogs);
  const prepare = vi.spyOn(sqliteDriver().prototype, 'prepare');
  await catalogs.send([add('/products/p1/attributes/price', 7), remove('/products/p2')]);

  const [database] = prepare.mock.contexts;
  const steps = prepare.mock.calls
    .map(([sql]) => sql)
    .filter((sql) => sql.includes('catalog_records'))
    .flatMap((sql) => database.prepare(`explain query plan ${sql}`).all(sql.split('?').slice(1).fill(1)))
    .map(({ detail }) => detail)
    .filter((detail) => detail.includes('catalog_records'));
  expect(steps.length).toBeGreaterThan(0);
  expect(steps.filter((detail) => !detail.includes('(catalog=? AND '))).toEqual([]);
});

test('a follower reads one generation while another process publishes the next', async () => {
  const reader = await openCatalogs();
  const writer = await openCatalogs(undefined, reader.shop);
  await writer.send(manyProducts(1200));
  const calls = await follow(reader, () =>
    writer.send([add('/products/p999/attributes/price', 7), remove('/products/p998')]),
  );
  await reader.store.database.catchUp(catalogTopics.products);
  expect(calls).toEqual([
    ['replace', 'default', 1200, [5]],
    ['update', 'default', { p999: 7, p998: undefined }],
  ]);
});

test('an import under way is unseen, lets others write, and makes the next import wait', async () => {
  const first = await openCatalogs();
  const second = await openCatalogs(undefined, first.shop);
  await first.send(manyProducts(10));
  const slow = stallingSource(jsonLines(manyProducts(4500, { price: 6 })));
  const running = first.send(slow, { full: true });
  await slow.stalled;

  const { database } = second.store;
  expect(await rowCount(second.store)).toBeGreaterThan(1000);
  expect(await database.write((db) => countRecords(db, 'products', 'default'))).toBe(10);
  expect((await readRecord(database.read, 'products', 'default', 'p1')).attributes.price).toBe(5);

  const onWait = vi.fn(slow.resume);
  const waiting = second.send([add('/products/p2499/attributes/price', 7)], { onWait });
  expect(await Promise.all([running, waiting])).toMatchObject([{ records: 4500 }, { changed: 1 }]);
});

test('an import that stalls past its lease cannot spoil the one that took over', async () => {
  const first = await openCatalogs();
  const slow = stallingSource(jsonLines(manyProducts(4500)));
  const stalled = first.send(slow).catch((error) => error);
  await slow.stalled;
  skipAhead(60_000);
  await first.send([add('/products/only', {})]);
  slow.resume();
  expect(await stalled).toMatchObject({ code: 'CONFLICT' });
  expect(await first.records()).toEqual({ only: {} });
});

test('replaced rows are swept after a grace period, and a reader left behind is told', async () => {
  const { send, store, records } = await openCatalogs();
  await send(manyProducts(600));
  const old = await findCatalog(store.database.read, 'products', 'default');
  await send(manyProducts(550, { price: 6 }), { full: true });
  await send([add('/products/p599', {}), add('/products/p0/attributes/price', 7)]);
  const current = await records();

  await sweepCatalogs(store.database, Number.POSITIVE_INFINITY);
  expect(await rowCount(store)).toBe(1202);
  await sweepAll(store);
  expect([await rowCount(store), await records()]).toEqual([551, current]);
  await expect(versionPages(store.database.read, old).next()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
});

test('a stock stamp changes when its inventory value does, and only then', async () => {
  const { send, store } = await openCatalogs();
  const coat = (small) =>
    add('/products/coat', {
      attributes: { inventory: 9 },
      variants: { s: { attributes: { inventory: small } }, m: {} },
      views: { eu: { variants: { m: { attributes: { inventory: 2 } } } } },
    });
  const stock = async (variant, view = undefined) =>
    stockOf(await readRecord(store.database.read, 'products', 'default', 'coat'), variant, view);

  await send([coat(5)]);
  const [small, shared] = [await stock('s'), await stock('m')];
  expect([small.units, shared.units, (await stock('m', 'eu')).units]).toEqual([5, 9, 2]);
  expect(await stock('s', 'eu')).toEqual(small);

  await send([add('/products/coat/attributes/title', 'Coat')]);
  await send([coat(5)], { full: true });
  expect(await stock('s')).toEqual(small);

  await send([coat(7)]);
  await send([coat(5)]);
  expect((await stock('s')).stamp).toBeGreaterThan(small.stamp);
  expect(await stock('m')).toEqual(shared);

  await send([remove('/products/coat')]);
  await send([coat(5)]);
  expect((await stock('m')).stamp).toBeGreaterThan(shared.stamp);
});
