import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { Client } from '../support/client.js';
import { skewClock } from '../support/clock.js';
import { eventually, newShop } from '../support/shop.js';

const DEGRADED = { status: 'degraded', degraded: ['database'] };
const health = async (url) => (await new Client(url).request('GET', '/healthz')).json;

test('while another process keeps the lock, every service is degraded and writes are UNAVAILABLE', async () => {
  const shop = newShop({ postgres: null });
  // The clock's leaps would look like an overload.
  shop.configure({ limits: { eventLoopDelay: false } });
  await shop.serve({ topology: 'over HTTP' });
  const clock = skewClock();
  const expectEverywhere = (expected, stepMs) =>
    eventually(async () => {
      clock.aheadMs += stepMs;
      for (const url of [shop.url, ...Object.values(shop.services)])
        expect(await health(url)).toEqual(expected);
    });

  await shop.withStore(({ database }) =>
    database.write(async () => {
      const signIn = shop.request('POST', '/signin', {});
      await expectEverywhere(DEGRADED, 10_000);
      let refusal;
      signIn.then((answer) => {
        refusal = answer;
      });
      await eventually(() => {
        clock.aheadMs += 31_000;
        expect(refusal).toMatchObject({ status: 503, text: expect.stringContaining('keeps it locked') });
      });
      expect((await shop.request('GET', '/readyz')).status).toBe(200);
    }),
  );
  await expectEverywhere({ status: 'ok' }, 1000);
  expect(await shop.signIn()).toHaveProperty('authorization');
});

test.each([
  ['its disk is full', 'max_page_count = 1', 'max_page_count = 1000000'],
  ['it is read-only', 'query_only = on', 'query_only = off'],
])('a write fails with UNAVAILABLE when %s, and the store recovers', async (cause, breakIt, mendIt) => {
  await newShop({ postgres: null }).withStore(async ({ database }) => {
    const clock = skewClock();
    const grow = (db) => sql`create table filler as select zeroblob(1000000)`.execute(db);
    const pragma = (db, text) => sql.raw(`pragma ${text}`).execute(db);
    const failing = database.write(async (db) => {
      await pragma(db, breakIt);
      await grow(db).finally(() => pragma(db, mendIt));
    });
    await expect(failing).rejects.toMatchObject({
      code: 'UNAVAILABLE',
      message: expect.stringContaining(cause),
    });
    clock.aheadMs += 60_000;
    expect(database.writable()).toBe(false);

    await database.write(grow);
    expect(database.writable()).toBe(true);
  });
});

test('a statement that is at fault says nothing about the store', async () => {
  await newShop().withStore(async ({ database }) => {
    await expect(database.write((db) => sql`delete from absent`.execute(db))).rejects.toThrow('absent');
    expect(database.writable()).toBe(true);
  });
});
