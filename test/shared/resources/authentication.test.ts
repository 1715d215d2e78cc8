import { expect, onTestFinished, test, vi } from 'vitest';
import { eventually } from '../../support/shop.js';
import { stubServer } from '../../support/stub-server.js';
import { backend, json, status } from './backend.js';

const echo = ({ headers }, response) => json(response, headers.authorization);

async function withOAuth2(handle, auth = {}) {
  const issuer = await stubServer((_, response) =>
    json(response, { access_token: `t${issuer.requests.length}`, expires_in: '3600' }),
  );
  const client = { type: 'oauth2', tokenUrl: issuer.url, clientId: 'id', clientSecret: 'secret', ...auth };
  return { issuer, ...(await backend(handle, { auth: client })) };
}

const several = async (space) =>
  (await Promise.all([1, 2, 3].map((n) => space.resolve('/{n}', { n })))).map(({ data }) => data);

test.each([
  [{ type: 'basic', username: 'shop', password: 'pä:ss' }, 'Basic c2hvcDpww6Q6c3M='],
  [{ type: 'bearer', token: 'abc' }, 'Bearer abc'],
])('%j is sent', async (auth, header) => {
  const { space } = await backend(echo, { auth });
  expect((await space.resolve('/a')).data).toBe(header);
});

test('calls at one moment fetch one token', async () => {
  const { space, issuer } = await withOAuth2(echo, { scope: 'read write' });
  expect(await several(space)).toEqual(Array(3).fill('Bearer t1'));
  expect(issuer.requests).toMatchObject([
    {
      headers: { authorization: 'Basic aWQ6c2VjcmV0' },
      body: 'grant_type=client_credentials&scope=read+write',
    },
  ]);
});

test('the client may be named in the form, with another grant', async () => {
  const parameters = { grant_type: 'password', username: 'u' };
  const { space, issuer } = await withOAuth2(echo, { clientAuth: 'body', parameters });
  await space.resolve('/a');
  const [{ headers, body }] = issuer.requests;
  expect([headers.authorization, body]).toEqual([
    undefined,
    'grant_type=password&client_id=id&client_secret=secret&username=u',
  ]);
});

test('a token is renewed before it expires, and not used after', async () => {
  const { space } = await withOAuth2(echo);
  const sent = async () => (await space.resolve('/a')).data;
  onTestFinished(() => vi.useRealTimers());
  await sent();
  vi.setSystemTime(Date.now() + 3_545_000);
  expect(await sent()).toBe('Bearer t1');
  await eventually(async () => expect(await sent()).toBe('Bearer t2'));
  vi.setSystemTime(Date.now() + 3_700_000);
  expect(await sent()).toBe('Bearer t3');
});

test('calls refused together renew the token once', async () => {
  const { space, issuer } = await withOAuth2((request, response) =>
    (request.headers.authorization === 'Bearer t1' ? status(401) : echo)(request, response),
  );
  expect(await several(space)).toEqual(Array(3).fill('Bearer t2'));
  expect(issuer.requests).toHaveLength(2);
});

test("a second 401 is final, and a shopper's 401 fetches no token", async () => {
  const { space, issuer, urls } = await withOAuth2(status(401));
  await expect(space.resolve('/a', {}, { credential: 'ada' })).rejects.toMatchObject({ status: 401 });
  expect(issuer.requests).toHaveLength(0);
  await expect(space.resolve('/b')).rejects.toMatchObject({ status: 401 });
  expect(urls()).toEqual(['/api/a', '/api/b', '/api/b']);
});

test('a refused token request names the reason, and the next call asks again', async () => {
  const { space, issuer } = await withOAuth2(echo);
  const grant = issuer.handle;
  issuer.handle = (_, response) => json(response, { error: 'invalid_client' }, 401);
  await expect(space.resolve('/a')).rejects.toThrow('no access token (status 401, "invalid_client")');
  issuer.handle = grant;
  expect((await space.resolve('/a')).data).toBe('Bearer t2');
});

test.each([
  ['decodes them', 'a%3Ab:k+8%2B%2F%3D', 1],
  ['does not', 'a:b:k 8+/=', 2],
])("a client's id and secret reach a server that %s", async (_, expected, requests) => {
  const { space, issuer } = await withOAuth2(echo, { clientId: 'a:b', clientSecret: 'k 8+/=' });
  const grant = issuer.handle;
  issuer.handle = (request, response) =>
    (request.headers.authorization === `Basic ${btoa(expected)}` ? grant : status(401))(request, response);
  expect((await space.resolve('/a')).data).toBe(`Bearer t${requests}`);
});
