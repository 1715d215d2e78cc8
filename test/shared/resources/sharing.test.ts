import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { eventually } from '../../support/shop.js';
import { backend, inTurn, json, status } from './backend.js';

const cache = { lifetime: '1h' };
const whoAsks = ({ headers }, response) => json(response, headers.authorization ?? 'nobody');

test('identical calls under way share a request, and without a cache the next is new', async () => {
  const { space, urls } = await backend(status(200));
  await Promise.all(Array.from({ length: 20 }, () => space.resolve('/a')));
  expect(urls()).toHaveLength(1);
  await space.resolve('/a');
  expect(urls()).toHaveLength(2);
});

test('writes are never shared, nor are searches with different bodies', async () => {
  const { space, server } = await backend(status(200), { cache });
  const hints = [{ body: 'w' }, { body: 'w' }, ...['x', 'x', 'y'].map((body) => ({ body, safe: true }))];
  await Promise.all(hints.map((hint) => space.resolve('/a', {}, hint)));
  expect(server.requests.map(({ body }) => body).sort()).toEqual(['w', 'w', 'x', 'y']);
});

test('each shopper gets their own answer, and none of them is cached', async () => {
  const { space, urls } = await backend(whoAsks, { cache, auth: { type: 'bearer', token: 'shop' } });
  const hints = [{ credential: 'ada' }, { headers: { Authorization: 'Bearer bob' } }, {}];
  for (const _ of [1, 2]) {
    const answers = await Promise.all(hints.map((hint) => space.resolve('/cart', {}, hint)));
    expect(answers.map(({ data }) => data)).toEqual(['Bearer ada', 'Bearer bob', 'Bearer shop']);
  }
  expect(urls()).toHaveLength(5);
});

test.each([
  ['a success', status(200), {}, 1],
  ['a 404', status(404), {}, 1],
  ['a 500', status(500), {}, 2],
  ['a private answer', status(200, { 'cache-control': 'private' }), {}, 2],
  ['an unreadable answer', (_, response) => response.end('{'), {}, 2],
  ['a call that goes past the cache', status(200), { cache: false }, 2],
])('the requests for %s, asked twice', async (_, handle, hint, requests) => {
  const { space, urls } = await backend(handle, { cache });
  for (const _ of [1, 2]) await space.resolve('/a', {}, hint).catch(() => {});
  expect(urls()).toHaveLength(requests);
});

test('the cache keeps to its lifetime and its size', async () => {
  const small = await backend(status(200), { cache: { ...cache, maxEntries: 2 } });
  for (const path of ['/a', '/b', '/c', '/c', '/a']) await small.space.resolve(path);
  expect(small.urls()).toEqual(['/api/a', '/api/b', '/api/c', '/api/a']);

  const brief = await backend(inTurn(status(200), status(201)), { cache: { lifetime: '20ms' } });
  await eventually(async () => expect((await brief.space.resolve('/a')).data).toEqual({ code: 201 }));
});

test('a write drops the cached answers of its path alone', async () => {
  const { space, urls } = await backend(status(200), { cache });
  const readAll = () => Promise.all(['/a?x=1', '/ab'].map((path) => space.resolve(path)));
  await readAll();
  await space.resolve('/a', {}, { method: 'DELETE' });
  await readAll();
  expect(urls().slice(3)).toEqual(['/api/a?x=1']);
});

test("a shopper's read after a write does not join one from before it", async () => {
  const held = [];
  const { space } = await backend(inTurn((_, response) => held.push(response), status(200)));
  const ada = { credential: 'ada' };
  const before = space.resolve('/cart', {}, ada);
  await vi.waitFor(() => expect(held).toHaveLength(1), 60_000);
  await space.resolve('/lines', {}, { ...ada, body: {} });
  const after = space.resolve('/cart', {}, ada);
  json(held[0], 'old');
  expect([(await before).data, (await after).data]).toEqual(['old', { code: 200 }]);
});

test('an answer that was under way during a write is not cached', async () => {
  const held = [];
  const { space } = await backend(
    inTurn((_, response) => held.push(response), status(200)),
    { cache },
  );
  const before = space.resolve('/a');
  await vi.waitFor(() => expect(held).toHaveLength(1), 60_000);
  await space.resolve('/a', {}, { method: 'DELETE' });
  json(held[0], 'old');
  expect([(await before).data, (await space.resolve('/a')).data]).toEqual(['old', { code: 200 }]);
});

test('a shared request goes on until its last caller has left', async () => {
  const held = [];
  const { space } = await backend((_, response) => held.push(response), { timeout: '1h' });
  const leaver = new AbortController();
  const leaving = ['/shared', '/alone'].map((path) =>
    space.resolve(path, {}, leaver).catch((it) => it.message),
  );
  const staying = space.resolve('/shared');
  await vi.waitFor(() => expect(held).toHaveLength(2), 60_000);
  const [alone, shared] = held.sort((a, b) => a.req.url.localeCompare(b.req.url));
  leaver.abort();
  await once(alone, 'close');
  json(shared, 'kept');
  expect([await Promise.all(leaving), (await staying).data]).toEqual([
    Array(2).fill('The call was cancelled.'),
    'kept',
  ]);
});

test('a space opened again with equal options is the same one', async () => {
  const { broker, space, server } = await backend(status(200));
  expect(broker.open('pim', { baseUrl: `${server.url}/api` })).toBe(space);
  expect(broker.open('pim', { baseUrl: server.url })).not.toBe(space);
  expect(() => broker.open('pim', { baseUrl: server.url, timeout: '5' })).toThrow(
    'timeout: Expected a duration',
  );
});
