import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { trimChanges } from '../../../shared/database/change-log.js';
import { openDatabase } from '../../../shared/database/database.js';
import { defineTopic } from '../../../shared/database/topic.js';
import { createLog } from '../../../shared/log.js';
import { eventually, newShop } from '../../support/shop.js';

const counted = defineTopic('counted', z.number());
const counter = {
  async up(db) {
    await db.schema.createTable('counter').addColumn('value', 'integer').execute();
    await db.insertInto('counter').values({ value: 0 }).execute();
  },
};

async function open(shop, migrations = { '9000_counter': counter }) {
  const options = { url: shop.env.DATABASE_URL, dataFolder: shop.data, migrations, log: createLog('silent') };
  const database = await openDatabase(options);
  onTestFinished(() => database.close());
  return database;
}

const count = async (db) => (await db.selectFrom('counter').selectAll().executeTakeFirstOrThrow()).value;

async function increment(transaction) {
  const value = (await count(transaction)) + 1;
  await transaction.updateTable('counter').set({ value }).execute();
  transaction.announce(counted, value);
}

async function record(database) {
  const seen = [];
  await database.follow(counted, {
    load: async () => seen.push('load'),
    apply: (changes) => seen.push(...changes),
  });
  return seen;
}

test('connections that start and write together take turns, and are followed in commit order', async () => {
  const shop = newShop();
  const databases = await Promise.all([open(shop), open(shop), open(shop)]);
  const seen = await record(databases[0]);
  await Promise.all(Array.from({ length: 30 }, (_, n) => databases[n % 3].write(increment)));
  await eventually(() => expect(seen).toEqual(['load', ...Array.from({ length: 30 }, (_, n) => n + 1)]));
});

test('keyed writes take turns with each other, and with a write that locks their key', async () => {
  const shop = newShop();
  const databases = await Promise.all([open(shop), open(shop)]);
  const add = async (db) =>
    db
      .updateTable('counter')
      .set({ value: (await count(db)) + 1 })
      .execute();
  const locking = (db) => db.lock(['other', 'ada']).then(() => add(db));
  await Promise.all(
    Array.from({ length: 30 }, (_, n) =>
      n % 3 ? databases[n % 2].writeFor('ada', add) : databases[n % 2].write(locking),
    ),
  );
  expect(await count(databases[0].read)).toBe(30);
});

test('the log has no gap where a write among others has failed, or has announced many changes', async () => {
  const database = await open(newShop());
  const seen = await record(database);
  const many = Array.from({ length: 600 }, (_, n) => -n - 1);
  await Promise.allSettled([
    database.write(increment),
    database.write((db) => increment(db).then(() => Promise.reject(new Error('Refused')))),
    database.write(async (db) => many.map((n) => db.announce(counted, n))),
    database.write(increment),
  ]);
  expect(seen).toEqual(['load', 1, ...many, 2]);
});

test('a process follows its own write before the write resolves', async () => {
  const database = await open(newShop());
  const seen = await record(database);
  await database.write(increment);
  expect(seen).toEqual(['load', 1]);
});

test('a failed transaction is seen by no one, during or after', async () => {
  const database = await open(newShop());
  const seen = await record(database);
  const failing = database.write(async (transaction) => {
    await increment(transaction);
    throw new Error(`Readers see ${await count(database.read)}`);
  });
  await expect(failing).rejects.toThrow('Readers see 0');
  await database.write(increment);
  expect(seen).toEqual(['load', 1]);
});

test('a follower that fails gets the same changes again', async () => {
  const database = await open(newShop());
  const attempts = [];
  await database.follow(counted, {
    load: async () => {},
    apply(changes) {
      if (attempts.push(changes) === 1) throw new Error('Not now');
    },
  });
  await database.write(increment);
  await eventually(() => expect(attempts).toEqual([[1], [1]]));
});

test('a follower loads afresh when the log was trimmed past it', async () => {
  const database = await open(newShop());
  const seen = await record(database);
  await database.write(async (transaction) => {
    const entry = (position) => ({ position, topic: 'counted', payload: '1', created_at: 0 });
    await transaction.insertInto('changes').values([1, 2, 3].map(entry)).execute();
    await trimChanges(transaction, Date.now());
  });
  await database.catchUp(counted);
  expect(seen).toEqual(['load', 'load']);
});

test('a follower loads afresh when another version announces a change in another shape, and goes on', async () => {
  const database = await open(newShop());
  const seen = await record(database);
  await database.write(async (transaction) => transaction.announce(counted, { value: 1 }));
  await database.write(increment);
  expect([seen, database.changeLog.isSettled]).toEqual([['load', 'load', 1], true]);
});

test('a failing migration leaves nothing behind', async () => {
  const shop = newShop();
  const failing = { up: () => Promise.reject(new Error('Half way')) };
  await expect(open(shop, { '9000_counter': counter, '9001_failing': failing })).rejects.toThrow('Half way');
  expect(await count((await open(shop)).read)).toBe(0);
});

test('a store from a newer version is refused', async () => {
  const shop = newShop();
  await open(shop);
  await expect(open(shop, {})).rejects.toThrow(/A newer Storegraph wrote this store .*9000_counter/);
});
