import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { runCli } from '../../../support/cli.js';
import { Client } from '../../../support/client.js';
import { clicks, daysAgo, jsonLines, sendEvents, teach } from '../../../support/events.js';
import { eventually, newShop, openShop, startShop, TOPOLOGIES } from '../../../support/shop.js';
import { Shopper } from '../../../support/shopper.js';
import { FURNITURE, idsInGraph } from '../merchandising/furniture.js';

const config = { trustProxy: true, learning: { stepEvery: '1ms' } };
const click = (query, itemId) => ({ type: 'click', query, itemId });
const storedCounts = (shop) =>
  shop.withStore(({ database }) => database.read.selectFrom('learnt_counts').selectAll().execute());

describe.each(TOPOLOGIES)('live events, %s', (topology) => {
  let shop;
  beforeAll(async () => {
    shop = await openShop({ config, feed: FURNITURE, topology });
  });
  afterAll(() => shop.close());

  test('three senders move a product, also in a cached answer, and one cannot', async () => {
    expect(await idsInGraph(shop, 'whiteboard')).toBe('w1 w2');
    const repeated = [click('oak', 't6'), click('OAK!', 't6___t6'), { ...click('oak', 't6'), type: 'cart' }];
    for (let n = 1; n <= 10; n++)
      await sendEvents(shop, [...repeated, click(`oak ${n}`, 't6')], `2001:db8::${n}`);
    for (const n of [1, 2, 3]) {
      const { status } = await sendEvents(
        shop,
        [click('whiteboard', 'w2'), click('x', 'nonesuch')],
        `203.0.113.${n}`,
      );
      expect(status).toBe(202);
    }
    await eventually(async () => expect(await idsInGraph(shop, 'whiteboard')).toBe('w2 w1'));
    expect(await idsInGraph(shop, 'oak')).toBe('t1 t2 t3 t4 t5 t6');
    expect(JSON.stringify(await storedCounts(shop))).not.toMatch(/203\.0\.113|db8|nonesuch/);
  });

  test.each([
    [[{ type: 'order', itemIds: ['t1'] }], 'events[0].type'],
    [[click('oak', 't1'), { type: 'click' }], 'events[1].itemId'],
    [[{ ...click('oak', 't1'), position: 0 }], 'events[0].position'],
    [[{ ...click('oak', 't1'), time: daysAgo(1) }], 'events[0].time'],
    [[click('x'.repeat(501), 't1')], 'events[0].query'],
    [[{ ...click('oak', 't1'), shopperId: 'ada' }], 'shopperId'],
    [Array(101).fill(click('oak', 't1')), 'events: Too big'],
    [undefined, 'events:'],
  ])('bad events %# get a 400 that names the field', async (events, field) => {
    const { status, json } = await sendEvents(shop, events);
    expect([status, json.errors[0].message]).toEqual([400, expect.stringContaining(field)]);
  });

  test('a body is JSON whatever its type, and within the size of a beacon', async () => {
    expect((await shop.request('POST', '/events', { events: [] })).status).toBe(202);
    expect((await shop.request('POST', '/events', '{"events"')).status).toBe(400);
    expect((await shop.request('POST', '/events')).status).toBe(400);
    expect((await shop.request('POST', '/events', { events: [], pad: 'x'.repeat(70_000) })).status).toBe(413);
  });
});

test("replicas add up, and each counts the shop's own orders once between them", async () => {
  const shop = await startShop({ config, feed: FURNITURE });
  const replica = new Client(await shop.startServer());
  for (const [n, server] of [shop, replica, replica].entries())
    await sendEvents(server, [click('blackboard', 'w2')], `203.0.113.${n}`);
  const shopper = await Shopper.guest(shop);
  for (let n = 0; n < 2; n++) await shopper.buy({ t3: 1, lamp: 2 });

  const together =
    '{ findItemsByWidget(pids: "t3", queryHint: { widgetId: "bought_together" }) { fallback total } }';
  for (const server of [shop, replica]) {
    await eventually(async () => {
      expect(await idsInGraph(server, 'blackboard')).toBe('w2');
      expect((await server.query(together)).findItemsByWidget).toEqual({ fallback: null, total: 1 });
    });
  }
  const row = (await storedCounts(shop)).find(({ kind, subject }) => kind === 'together' && subject === 't3');
  expect(JSON.parse(row.counts)).toEqual([['lamp', expect.closeTo(2, 2), 2]]);
});

test('history is learnt once, whole or not at all, however the file was saved', async () => {
  const shop = newShop();
  await shop.import(FURNITURE);
  const first = jsonLines([...clicks(3, 'slate', 'w2'), ...clicks(1, 'slate', 'sold-out___x')]);
  const grown = first + jsonLines(clicks(2, 'slate', 'w1'));

  await expect(teach(shop, `${first}\n{"type":"click","itemId":"w1"}`)).rejects.toThrow(
    /^Line 6 of history .* time:/,
  );
  await expect(teach(shop, `${first}{"type"`)).rejects.toThrow('Line 5 of history is not JSON');
  await expect(teach(shop, clicks(1, 'slate', 'w1', -9))).rejects.toThrow('time: It is in the future');
  expect(await storedCounts(shop)).toEqual([]);

  const { stdout } = await runCli(shop, ['events', 'import', shop.file('events.jsonl.gz', gzipSync(first))]);
  expect(stdout).toBe('Events learnt: 4. For products that the catalog does not show: 1.\n');
  const fromWindows = Buffer.from(`\ufeff${first.replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(await teach(shop, fromWindows)).toEqual({ events: 4, added: 0, unknown: 0 });
  expect(await teach(shop, grown)).toEqual({ events: 6, added: 2, unknown: 0 });

  const row = (await storedCounts(shop)).find(({ subject }) => subject === 'slate');
  const weights = JSON.parse(row.counts).map(([id, weight]) => [id, Math.round(weight)]);
  expect(Object.fromEntries(weights)).toEqual({ w2: 3, 'sold-out': 1, w1: 2 });
});

test('under requireToken, events need a token', async () => {
  const shop = await startShop({ config: { requireToken: true } });
  const send = async (who) => (await shop.request('POST', '/events', { events: [] }, who)).status;
  expect([await send({}), await send(await shop.signIn())]).toEqual([401, 202]);
});
