import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BaseUrl } from '../../../shared/resources/address.js';
import { stubServer } from '../../support/stub-server.js';
import { backend, inTurn, status } from './backend.js';

test('variables are encoded into the path and the query', async () => {
  const { space, urls } = await backend(status(200));
  await space.resolve('/parts/{sku}', { sku: 'a/b c?#é' });
  await space.findResources('parts/?q={text}&ids={ids}', { text: '', ids: [1, 'x,y'] });
  await space.findResources(
    '/parts?q={q}',
    { q: "a = 'b' & c" },
    { query: { tag: ['x', 'y z'], no: undefined } },
  );
  expect(urls()).toEqual([
    '/api/parts/a%2Fb%20c%3F%23%C3%A9',
    '/api/parts/?q=&ids=1,x%2Cy',
    '/api/parts?q=a%20%3D%20%27b%27%20%26%20c&tag=x&tag=y%20z',
  ]);
});

test.each(['..', '.', '', '../x', 'a\\..\\b', '..;', undefined])(
  'the variable %j is refused',
  async (sku) => {
    const { space, urls } = await backend(status(200));
    await expect(space.resolve('/parts/{sku}', { sku })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
    expect(urls()).toEqual([]);
  },
);

test.each(['%2e%2E/users', 'a/.%2e', '..?', '..#'])(
  'the variable %j cannot take {+name} to another resource',
  (rest) => {
    const base = new BaseUrl('http://shop.test/api');
    expect(() => base.locate('/parts/{+rest}', { rest })).toThrow('cannot stand for');
  },
);

test("a question mark in a variable's name does not start the query", () => {
  const variables = { 'attributes.New?': 'yes', sku: '..' };
  const base = new BaseUrl('http://shop.test/api');
  expect(() => base.locate('/{attributes.New?}/parts/{sku}', variables)).toThrow('cannot stand for');
});

test('a variable is refused, or stays one segment that decodes to itself', () => {
  const base = new BaseUrl('http://shop.test/api/');
  const pieces = fc.constantFrom('.', '/', '\\', '%2e', '?', '#', '@', ':', 'a', '\t', ' ', 'é');
  let accepted = 0;
  const staysPut = fc.property(fc.string({ unit: pieces, maxLength: 5 }), (text) => {
    let url;
    try {
      url = base.locate('{text}/x', { text });
    } catch (error) {
      return error.code === 'BAD_USER_INPUT';
    }
    accepted++;
    expect([url.host, ...url.pathname.split('/').map(decodeURIComponent)]).toEqual([
      'shop.test',
      '',
      'api',
      text,
      'x',
    ]);
  });
  fc.assert(staysPut, { numRuns: 1000 });
  expect(accepted).toBeGreaterThan(500);
});

test('a path may be a whole URL, within the base URL alone', async () => {
  const { space, server, urls } = await backend(status(200));
  await space.resolve(`${server.url}/api/parts?page=2`);
  for (const path of ['/../admin', '/%2e%2e/admin', '/..%2fadmin', `${server.url}/api2`]) {
    await expect(space.resolve(path)).rejects.toThrow('leads out of its resource space');
  }
  expect(urls()).toEqual(['/api/parts?page=2']);
});

test("the base URL's query goes with every call", () => {
  const url = new BaseUrl('http://shop.test/api?key=k').locate('/parts?a=1', {});
  expect(url.href).toBe('http://shop.test/api/parts?a=1&key=k');
});

test('a redirect is followed within the base URL, and a 303 turns a POST into a GET', async () => {
  const { space, server } = await backend(
    inTurn(status(307, { location: '/api/b' }), status(303, { location: 'c' }), status(200)),
  );
  await space.resolve('/a', {}, { body: { n: 1 } });
  expect(server.requests.map(({ method, url, body }) => `${method} ${url} ${body}`)).toEqual([
    'POST /api/a {"n":1}',
    'POST /api/b {"n":1}',
    'GET /api/c ',
  ]);
});

test('a redirect out of the base URL, or in a circle, fails', async () => {
  const other = await stubServer(status(200));
  const { space, server } = await backend(status(200));
  for (const location of [`${other.url}/api/a`, '/admin']) {
    server.handle = status(302, { location });
    await expect(space.resolve('/a')).rejects.toThrow('redirected out of its base URL');
    await expect(space.resolveBinary('/a')).rejects.toThrow('redirected out of its base URL');
  }
  expect(other.requests).toEqual([]);
  server.handle = status(302, { location: '/api/a' });
  await expect(space.resolve('/a')).rejects.toThrow('redirected more than 5 times');
});
