import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { backend, inTurn, json, status } from './backend.js';

const hangUp = (_, response) => response.destroy();

test.each([
  [{ size: 3 }, 'application/json', '{"size":3}'],
  [new URLSearchParams({ a: 'b c' }), 'application/x-www-form-urlencoded', 'a=b+c'],
  ['crème', 'text/plain; charset=utf-8', 'crème'],
  [Buffer.from('raw'), 'application/octet-stream', 'raw'],
])('the body %j is posted as %s', async (body, type, sent) => {
  const { space, server } = await backend(status(200));
  await space.findResources('/search', {}, { body });
  expect(server.requests).toMatchObject([{ method: 'POST', headers: { 'content-type': type }, body: sent }]);
});

test("a hint's method and headers override the space's", async () => {
  const { space, server } = await backend(status(204), { headers: { 'X-Tenant': 'a', 'X-Key': 'k' } });
  const hint = { method: 'put', headers: { 'x-TENANT': 'b', 'Content-Type': 'text/xml' }, body: '<a/>' };
  expect((await space.findResources('/a', {}, hint)).data).toEqual([]);
  expect(server.requests).toMatchObject([
    { method: 'PUT', headers: { 'x-tenant': 'b', 'x-key': 'k', 'content-type': 'text/xml' } },
  ]);
  await expect(space.resolve('/a', {}, { headers: { a: 'b\r\nc: d' } })).rejects.toThrow('one line');
});

test("a backend's error keeps its status and body, and shows neither body nor address", async () => {
  const { space } = await backend((_, response) => json(response, { errors: [{ code: 'Stale' }] }, 409));
  const error = await space.resolve('/a').catch((it) => it);
  expect([error.status, error.body.text('errors/0/code'), error.code, error.message]).toEqual([
    409,
    'Stale',
    'UPSTREAM_FAILED',
    'The resource space "pim" answered with status 409.',
  ]);
});

describe('retries', () => {
  test('a safe call outlasts a broken connection and a 503', async () => {
    const { space, urls } = await backend(inTurn(hangUp, status(503), status(200)));
    expect((await space.resolve('/a')).data).toEqual({ code: 200 });
    expect(urls()).toHaveLength(3);
  });

  test.each([
    ['a GET that keeps failing', status(503), {}, 3],
    ['a POST marked safe', status(502), { body: {}, safe: true }, 3],
    ['a POST', status(503), { body: {} }, 1],
    ['a DELETE whose connection breaks', hangUp, { method: 'DELETE' }, 1],
    ['a 400', status(400), {}, 1],
    ['a Retry-After past the time limit', status(429, { 'retry-after': '60' }), {}, 1],
    ['the same as a date', status(429, { 'retry-after': 'Fri, 01 Jan 2100 00:00:00 GMT' }), {}, 1],
  ])('the tries of %s', async (_, handle, hint, tries) => {
    const { space, urls } = await backend(handle, { timeout: '30s' });
    await expect(space.resolve('/a', {}, hint)).rejects.toMatchObject({ code: 'UPSTREAM_FAILED' });
    expect(urls()).toHaveLength(tries);
  });

  test('the next try comes no sooner than Retry-After', async () => {
    const times = [];
    const answer = inTurn(status(429, { 'retry-after': '1' }), status(200));
    const { space } = await backend((...call) => times.push(Date.now()) && answer(...call), {
      timeout: '30s',
    });
    await space.resolve('/a');
    expect(times[1] - times[0]).toBeGreaterThan(900);
  });
});

describe('limits', () => {
  test.each([
    ['never answers', () => {}],
    ['stops in the body', (_, response) => response.write('{"a":')],
  ])('a backend that %s times out, with the calls that wait for a turn', async (_, handle) => {
    const { space } = await backend(handle, { timeout: '100ms', concurrency: 1 });
    const errors = await Promise.all(['/a', '/b', '/c'].map((path) => space.resolve(path).catch((it) => it)));
    expect(errors.map(({ code, message }) => `${code}: ${message}`)).toEqual(
      Array(3).fill('UPSTREAM_TIMEOUT: The resource space "pim" did not answer within 100 ms.'),
    );
  });

  test('an answer that unpacks past the size limit is refused, and not asked for again', async () => {
    const packed = gzipSync(JSON.stringify('x'.repeat(100_000)));
    const handle = (_, response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(packed);
    const { space, urls } = await backend(handle, { maxSize: '1KB' });
    await expect(space.resolve('/a')).rejects.toThrow('sent more than 1024 bytes');
    expect(urls()).toHaveLength(1);
  });

  test('no more calls are under way than concurrency allows', async () => {
    const held = [];
    const { space, server } = await backend((_, response) => held.push(response), { concurrency: 2 });
    const calls = Promise.all([1, 2, 3, 4].map((n) => space.resolve('/{n}', { n })));
    await vi.waitFor(() => expect(held.length).toBeGreaterThanOrEqual(2), 60_000);
    server.handle = status(200);
    for (const response of held) json(response, { held: true });
    expect((await calls).map((it) => it.value('held'))).toEqual([true, true, undefined, undefined]);
  });
});

describe('binaries', () => {
  test('a download is whole, outside maxSize, and never cached', async () => {
    const bytes = Buffer.alloc(300_000, '\x00\xff\x10', 'latin1');
    const handle = (_, response) => response.writeHead(200, { 'content-type': 'image/png' }).end(bytes);
    const { space, urls } = await backend(handle, { maxSize: '1KB', cache: { lifetime: '1h' } });
    for (const _ of [1, 2]) {
      const binary = await space.resolveBinary('/assets/{id}', { id: 7 });
      expect([binary.contentType, (await buffer(binary.stream)).equals(bytes)]).toEqual(['image/png', true]);
      binary.dispose();
    }
    expect(urls()).toEqual(['/api/assets/7', '/api/assets/7']);
  });

  test.each(['before', 'after'])('disposing %s the first chunk closes the connection', async (when) => {
    let closed;
    const { space } = await backend((_, response) => {
      closed = once(response, 'close');
      response.write('start');
    });
    const binary = await space.resolveBinary('/a');
    if (when === 'after') expect(String(await once(binary.stream, 'data'))).toBe('start');
    binary[Symbol.dispose]();
    await expect(closed).resolves.toEqual([]);
  });

  test.each([
    ['is too large', (response) => response.end('x'.repeat(5000)), 'sent more than 1024 bytes'],
    ['stalls', (response) => response.write('x'), 'did not answer within 100 ms', '100ms'],
    ['breaks off', (response) => response.write('x', () => response.destroy()), 'could not be reached'],
  ])('a download that %s fails', async (_, answer, message, timeout = '1h') => {
    const { space } = await backend((_, response) => answer(response), {
      maxBinarySize: '1KB',
      timeout,
    });
    await expect(space.resolveBinary('/a').then(({ stream }) => buffer(stream))).rejects.toThrow(message);
  });

  test('a refused download is an error with its body', async () => {
    const { space } = await backend(status(404));
    const refused = space.resolveBinary('/a', {}, { method: 'DELETE' });
    await expect(refused).rejects.toMatchObject({ code: 'NOT_FOUND', status: 404, text: '{"code":404}' });
  });
});

test('a write that is answered with plain text has succeeded, and a read has not', async () => {
  const { space } = await backend((_, response) => response.end('OK\n'));
  expect((await space.resolve('/a', {}, { body: {} })).text()).toBe('OK');
  await expect(space.resolve('/a')).rejects.toThrow('JSON that cannot be read');
});

test('{+name} keeps reserved characters in a path, and stays within the base URL', async () => {
  const { space, urls } = await backend(status(204));
  await space.resolve('/{+rest}', { rest: 'a b/c%2Bd?page=2' });
  for (const rest of ['../x', '%2e%2e/x'])
    await expect(space.resolve('/{+rest}', { rest })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
  expect(urls()).toEqual(['/api/a%20b/c%2Bd?page=2']);
});
