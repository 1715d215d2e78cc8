import { statSync } from 'node:fs';
import { join } from 'node:path';
import jose from 'node-jose';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { generateJwk, parseKeystore } from '../../../shared/auth/keystore.js';
import { Client } from '../../support/client.js';
import { eventually, newShop, openShop, TOPOLOGIES } from '../../support/shop.js';

const PAY = 'mutation { makePayment(paymentInput: { moneyAmount: 1 }) { id } }';
const PAYMENTS = '{ payments { id } }';
const BROWSE = '{ findItemsByKeyword(text: "") { total } }';
const HOUR = 3_600_000;

/** As the storefront client sends it, with the prefix doubled. */
const refresh = (shop, who) =>
  shop.signIn({ type: 'refresh' }, { authorization: `Bearer ${who.authorization}` });
const travel = (ms) => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + ms });
afterEach(() => vi.useRealTimers());

async function openWithNodeJose(keystore, { authorization }) {
  const keys = await jose.JWK.asKeyStore(JSON.parse(keystore));
  const { header, payload } = await jose.JWE.createDecrypt(keys).decrypt(
    authorization.slice('Bearer '.length),
  );
  return { header, access: JSON.parse(payload.toString()) };
}

describe.each(TOPOLOGIES)('%s', (topology) => {
  let shop;
  beforeAll(async () => {
    shop = await openShop({ topology });
  });
  afterAll(() => shop.close());

  test('node-jose opens a token', async () => {
    const { header, access } = await openWithNodeJose(shop.env.JWK_KEYSTORE, await shop.signIn());
    expect(header).toEqual({
      alg: 'dir',
      enc: 'A256GCM',
      kid: JSON.parse(shop.env.JWK_KEYSTORE).keys[0].kid,
    });
    expect(access).toMatchObject({ accessToken: { access_token: access.signInId }, connector: 'local' });
  });

  test('an expired token is refused before anything runs, and a refresh keeps the shopper', async () => {
    const guest = await shop.signIn({ scope: 'public', attrs: { referer: 'https://shop.example/' } });
    const { makePayment } = await shop.query(PAY, {}, guest);
    travel(2 * HOUR);
    expect(await shop.attempt(PAY, {}, guest)).toMatchObject({ status: 401, code: 'UNAUTHENTICATED' });
    expect(await shop.query(PAYMENTS, {}, await refresh(shop, guest))).toEqual({ payments: [makePayment] });
  });

  test('an unreadable token is refused even where none is needed', async () => {
    const { authorization } = await shop.signIn();
    for (const broken of [`${authorization.slice(0, -6)}AAAAAA`, 'Bearer nonsense', 'Basic dTpw']) {
      expect(await shop.attempt(BROWSE, {}, { authorization: broken })).toMatchObject({
        status: 401,
        code: 'TOKEN_INVALID',
      });
    }
  });

  test('a dead token does not stand in the way of a new sign-in', async () => {
    expect((await shop.request('POST', '/signin', {}, { authorization: 'Bearer nonsense' })).status).toBe(
      200,
    );
  });

  test('a refresh that cannot work is FORBIDDEN, which makes the client start a guest', async () => {
    await expect(shop.signIn({ type: 'refresh' })).rejects.toThrow(/403.*FORBIDDEN/);
    const guest = await shop.signIn();
    travel(31 * 24 * HOUR);
    await expect(refresh(shop, guest)).rejects.toThrow(/403.*FORBIDDEN/);
  });

  test('signing out ends every token of that sign-in, in every service', async () => {
    const [first, bystander] = [await shop.signIn(), await shop.signIn()];
    const second = await refresh(shop, first);
    expect((await shop.request('POST', '/signout', '', second)).json).toEqual({ signedOut: true });

    expect((await shop.attempt(PAYMENTS, {}, first)).code).toBe('TOKEN_INVALID');
    await expect(refresh(shop, second)).rejects.toThrow(/FORBIDDEN/);
    for (const url of [shop.url, ...Object.values(shop.services)]) {
      await eventually(async () =>
        expect((await new Client(url).attempt('{ __typename }', {}, first)).code).toBe('TOKEN_INVALID'),
      );
    }
    expect(await shop.query(PAYMENTS, {}, bystander)).toEqual({ payments: [] });
  });

  test('a malformed sign-in names the field', async () => {
    await expect(shop.signIn({ username: 7 })).rejects.toThrow(/400.*username/);
  });
});

test('a rotated keystore encrypts with the new key, and opens the old tokens until their key is dropped', async () => {
  const shop = newShop();
  const [oldKey, newKey] = [generateJwk(), generateJwk()];
  async function restartWith(...keys) {
    await shop.stop();
    shop.env.JWK_KEYSTORE = JSON.stringify({ keys });
    await shop.serve();
  }

  await restartWith(oldKey);
  const before = await shop.signIn();
  await restartWith(newKey, oldKey);
  expect(await shop.query(PAYMENTS, {}, before)).toEqual({ payments: [] });
  const after = await refresh(shop, before);
  await restartWith(newKey);
  expect((await shop.attempt(PAYMENTS, {}, before)).code).toBe('TOKEN_INVALID');
  expect(await shop.query(PAYMENTS, {}, after)).toEqual({ payments: [] });
});

test('generated keys are private and outlast a restart, as does a sign-out', async () => {
  const shop = newShop({ postgres: false });
  shop.env = { ...shop.env, JWK_KEYSTORE: '', STOREGRAPH_ADMIN_KEY: '' };
  await shop.serve();
  const [staying, leaving] = [await shop.signIn(), await shop.signIn()];
  await shop.request('POST', '/signout', {}, leaving);
  await shop.stop();
  await shop.serve();

  expect(await shop.query(PAYMENTS, {}, staying)).toEqual({ payments: [] });
  expect((await shop.attempt(BROWSE, {}, leaving)).code).toBe('TOKEN_INVALID');
  for (const file of ['keystore.json', 'admin-key'])
    expect(statSync(join(shop.data, file)).mode & 0o777).toBe(0o600);
});

test('JWE_KEYSTORE is read too, and node-jose finds a key that has no kid', async () => {
  const shop = newShop();
  const keystore = JSON.stringify({ keys: [{ kty: 'oct', k: generateJwk().k }] });
  shop.env = { ...shop.env, JWK_KEYSTORE: '', JWE_KEYSTORE: keystore };
  await shop.serve();
  expect((await openWithNodeJose(keystore, await shop.signIn())).access.connector).toBe('local');
});

const key = generateJwk();
test.each([
  ['{"keys":[{"k":"secret', 'it is not a JWK set'],
  [{ keys: [] }, 'it holds no key'],
  [{ keys: [{ kty: 'RSA' }] }, 'key 1 has the type "RSA", not "oct"'],
  [{ keys: [key, { kty: 'oct', k: 'c2hvcnQ' }] }, 'key 2 has 40 bits, not 256'],
  [{ keys: [key, key] }, 'two keys have the same "kid"'],
])('a broken keystore names the cause: %#', (set, cause) => {
  const text = typeof set === 'string' ? set : JSON.stringify(set);
  expect(() => parseKeystore(text, 'JWK_KEYSTORE')).toThrow(
    `The keystore in JWK_KEYSTORE is broken: ${cause}`,
  );
});
