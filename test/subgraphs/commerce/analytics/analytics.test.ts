import { expect, test } from 'vitest';
import {
  addSearchDays,
  NO_FIGURES,
  trimSearchDays,
} from '../../../../subgraphs/commerce/analytics/search-days.js';
import { daysAgo, sendEvents } from '../../../support/events.js';
import { eventually, newShop, startShop, TOPOLOGIES } from '../../../support/shop.js';
import { discover, FURNITURE, idsInGraph, idsInPreview } from '../merchandising/furniture.js';

const REPORT = `{
  searchAnalytics {
    total { searches withoutResults corrected relaxed clicks carts }
    top: texts(limit: 1) { text figures { searches clickRate clickPosition } }
    empty: texts(by: WITHOUT_RESULTS) { text }
    corrected: texts(by: CORRECTED) { text correction }
    relaxed: texts(by: RELAXED) { text }
  }
  searchQueries(limit: 1) { total top { text count } withoutResults { text } }
}`;
const day = (ago) => daysAgo(ago).slice(0, 10);
const row = (ago, text, searches) => ({
  ...NO_FIGURES,
  day: day(ago),
  channel: 'default',
  text,
  correction: '',
  searches,
});

test.each(TOPOLOGIES)(
  'every first page counts, from the cache too, and outlasts a restart, %s',
  async (topology) => {
    const shop = await startShop({ feed: FURNITURE, topology });
    for (let n = 0; n < 8; n++) await idsInGraph(shop, 'oak');
    for (const text of [' Oak', 'zzzz', 'lammp', 'oak zzzz', 'zz@zzzz.zz', '0612 345 678'])
      await idsInGraph(shop, text);
    await discover(shop, { q: 'OAK', fq: 'color:green' });
    await discover(shop, { q: 'oak', start: 2 });
    await idsInPreview(shop, { text: 'oak' });
    const event = { type: 'click', query: 'Oak', itemId: 't1' };
    await sendEvents(shop, [
      event,
      { ...event, position: 1 },
      { ...event, position: 4 },
      { ...event, type: 'cart' },
    ]);

    const expected = {
      searchAnalytics: {
        total: { searches: 15, withoutResults: 3, corrected: 1, relaxed: 1, clicks: 3, carts: 1 },
        top: [{ text: 'oak', figures: { searches: 10, clickRate: 0.3, clickPosition: 2.5 } }],
        empty: [{ text: 'zzzz' }],
        corrected: [{ text: 'lammp', correction: 'lamp' }],
        relaxed: [{ text: 'oak zzzz' }],
      },
      searchQueries: { total: 15, top: [{ text: 'oak', count: 10 }], withoutResults: [{ text: 'zzzz' }] },
    };
    await eventually(async () => expect(await shop.admin(REPORT)).toEqual(expected));
    await idsInGraph(shop, 'lamp');
    await shop.stop();
    await shop.serve({ topology });
    expect((await shop.admin(REPORT)).searchAnalytics.total.searches).toBe(16);
  },
);

test('a range picks its days, and the table stays bounded and keeps what is common', async () => {
  const shop = newShop();
  const rare = (ago, count) => Array.from({ length: count }, (_, n) => row(ago, `rare ${n}`, 1));
  const sizes = await shop.withStore(async ({ database }) => {
    const rows = [row(400, 'oak', 1), row(2, '', 7), row(2, 'oak', 5), ...rare(2, 1200), ...rare(0, 10_001)];
    await database.write((db) => addSearchDays(db, rows));
    await database.write(trimSearchDays);
    const stored = await database.read.selectFrom('search_days').select('day').execute();
    return [400, 2, 0].map((ago) => stored.filter((it) => it.day === day(ago)).length);
  });
  expect(sizes).toEqual([0, 1001, 5000]);

  await shop.serve();
  const ask = (args) =>
    shop.admin(`{ searchAnalytics(${args}) { days { figures { searches } } texts(limit: 1) { text } } }`);
  expect((await ask(`from: "${day(3)}", to: "${day(1)}"`)).searchAnalytics).toEqual({
    days: [0, 7, 0].map((searches) => ({ figures: { searches } })),
    texts: [{ text: 'oak' }],
  });
  expect((await ask('channel: "eu"')).searchAnalytics.texts).toEqual([]);
  await expect(ask('from: "2026-02-30"')).rejects.toThrow('from: Expected a date');
  await expect(ask(`from: "${day(1)}", to: "${day(2)}"`)).rejects.toThrow('after its end');
  await expect(ask(`from: "${day(500)}"`)).rejects.toThrow('at most 400 days');
});
