import { randomUUID } from 'node:crypto';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  changeEmail,
  newCustomer,
  newEmail,
  PASSWORD,
  resetPassword,
  resetToken,
  trySignIn,
} from '../../../support/customers.js';
import { openShop } from '../../../support/shop.js';
import { openStubServer } from '../../../support/stub-server.js';

const [ours, theirs] = await Promise.all([generateKeyPair('ES256'), generateKeyPair('ES256')]);
const keys = [await exportJWK(ours.publicKey)];
const provider = { issuer: 'test-issuer', audience: 'shop' };

let keyServer;
let shop;
beforeAll(async () => {
  const trusted = { ...provider, issuer: 'trusted-issuer', trustEmail: true, keys };
  keyServer = await openStubServer((_, response) => response.writeHead(502).end('<html>'));
  const remote = { ...provider, issuer: 'remote-issuer', jwksUrl: keyServer.url };
  shop = await openShop({
    config: { accounts: { identityProviders: [{ ...provider, keys }, trusted, remote] } },
  });
});
afterAll(() => shop.close().then(() => keyServer.close()));

const claimsOf = (claims) => ({
  iss: provider.issuer,
  aud: provider.audience,
  exp: Date.now() / 1000 + 300,
  sub: randomUUID(),
  email: newEmail(),
  email_verified: true,
  ...claims,
});
const bodyFor = (token) => ({ username: 'any user id', password: '', authHint: { token } });
const signed = async (claims = {}, { privateKey } = ours) =>
  bodyFor(await new SignJWT(claimsOf(claims)).setProtectedHeader({ alg: 'ES256' }).sign(privateKey));

async function customerFor(claims) {
  const who = await shop.signIn(await signed(claims));
  return (await shop.query('{ getCurrentCustomer { id email firstName } }', {}, who)).getCurrentCustomer;
}

test('the first sign-in opens an account, to which the subject leads from then on', async () => {
  const first = await customerFor({ sub: 'grace', email: 'grace@example.com', given_name: 'Grace' });
  expect(first).toMatchObject({ email: 'grace@example.com', firstName: 'Grace' });
  expect(await customerFor({ sub: 'grace', email: undefined })).toEqual(first);
  expect((await customerFor({ sub: 'grace', iss: 'trusted-issuer', email_verified: undefined })).id).not.toBe(
    first.id,
  );
  expect((await trySignIn(shop, { username: first.email, password: '' })).status).toBe(401);
});

test('it joins an account whose address was never proven, and shuts out whoever opened that', async () => {
  const { id, email, who } = await newCustomer(shop);
  expect((await customerFor({ email })).id).toBe(id);
  expect((await shop.attempt('{ getCurrentCustomer { id } }', {}, who)).code).toBe('TOKEN_INVALID');
  expect((await trySignIn(shop, { username: email, password: PASSWORD })).status).toBe(401);
});

test('it opens its own account at an address that another has moved to, and not confirmed', async () => {
  const [{ id, who }, email] = [await newCustomer(shop), newEmail()];
  await changeEmail(shop, who, email);
  expect(await customerFor({ email })).toMatchObject({ email, id: expect.not.stringContaining(id) });
});

test('it does not join an account that a former address can still take back', async () => {
  const [{ who }, email] = [await newCustomer(shop), newEmail()];
  await changeEmail(shop, who, email);
  await trySignIn(shop, { username: email, password: PASSWORD });
  expect((await trySignIn(shop, await signed({ email }))).message).toMatch(/has just moved/);
});

test('an account whose address was proven keeps its password', async () => {
  const { id, email } = await newCustomer(shop);
  await resetPassword(shop, await resetToken(shop, email), PASSWORD);
  expect((await customerFor({ email })).id).toBe(id);
  expect((await trySignIn(shop, { username: email, password: PASSWORD })).status).toBe(200);
});

test.each([
  ['another key', () => signed({}, theirs), 'cannot be verified'],
  ['no signature', () => bodyFor(new UnsecuredJWT(claimsOf({})).encode()), 'cannot be verified'],
  ['no form of a JWT', () => bodyFor('hello'), 'cannot be verified'],
  ['no expiry', () => signed({ exp: undefined }), 'cannot be verified'],
  ['an expiry in the past', () => signed({ exp: 1 }), 'has expired'],
  ['another issuer', () => signed({ iss: 'stranger' }), 'is not from an issuer'],
  ['another audience', () => signed({ aud: ['another-shop'] }), 'not for an audience'],
  ['no subject', () => signed({ sub: undefined }), 'names no subject'],
  ['an unverified address', () => signed({ email_verified: 'false' }), 'no verified email'],
  ['no word on the address', () => signed({ email_verified: undefined }), 'no verified email'],
])('a token with %s is refused', async (_, body, cause) => {
  expect(await trySignIn(shop, await body())).toEqual({
    status: 401,
    code: 'INVALID_CREDENTIALS',
    message: expect.stringContaining(cause),
  });
});

test("a provider's keys are fetched once it answers, and then kept", async () => {
  const signIn = async () => trySignIn(shop, await signed({ iss: 'remote-issuer' }));
  expect((await signIn()).code).toBe('UPSTREAM_FAILED');

  keyServer.handle = (_, response) => response.end(JSON.stringify({ keys }));
  for (let n = 0; n < 2; n++) expect((await signIn()).status).toBe(200);
  expect(keyServer.requests).toHaveLength(2);
});
