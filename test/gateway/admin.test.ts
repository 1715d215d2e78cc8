import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Client } from '../support/client.js';
import { openShop, TOPOLOGIES } from '../support/shop.js';

const ISSUE = 'mutation($role: Role!) { issueAdminKey(name: "Nightly", role: $role) { key { id } secret } }';

describe.each(TOPOLOGIES)('%s', (topology) => {
  let shop;
  beforeAll(async () => {
    shop = await openShop({ topology });
  });
  afterAll(() => shop.close());

  test("no key, a wrong key and a shopper's token are all refused, by every process", async () => {
    const attempts = [{}, { authorization: 'Bearer wrong' }, await shop.signIn()];
    for (const url of [shop.url, ...Object.values(shop.services)]) {
      for (const headers of attempts) {
        const answer = await new Client(url).attempt('{ __typename }', {}, headers, '/admin/graphql');
        expect(answer).toMatchObject({ status: 401, code: 'ADMIN_KEY_INVALID' });
      }
    }
  });

  test('an issued key has its role alone, until it is revoked', async () => {
    const { key, secret } = (await shop.admin(ISSUE, { role: 'feed' })).issueAdminKey;
    expect(await shop.admin('{ me { name role } }', {}, secret)).toEqual({
      me: { name: 'Nightly', role: 'feed' },
    });
    await expect(shop.admin(ISSUE, { role: 'admin' }, secret)).rejects.toThrow(
      'FORBIDDEN: This needs the role admin; the key has the role feed.',
    );
    expect((await shop.admin('{ adminKeys { id } }')).adminKeys).toEqual([key]);

    await shop.admin('mutation($id: String!) { revokeAdminKey(id: $id) }', key);
    await expect(shop.admin('{ me { name } }', {}, secret)).rejects.toThrow('ADMIN_KEY_INVALID');
  });

  if (topology === 'over HTTP') {
    test('a service takes the counts of what was served from the role admin alone', async () => {
      const { key, secret } = (await shop.admin(ISSUE, { role: 'merchandiser' })).issueAdminKey;
      const commerce = new Client(shop.services.commerce);
      const report = async (bearer) =>
        (await commerce.request('POST', '/admin/observations', [], { authorization: `Bearer ${bearer}` }))
          .status;
      expect([await report('wrong'), await report(secret), await report(shop.adminKey)]).toEqual([
        401, 403, 204,
      ]);
      await shop.admin('mutation($id: String!) { revokeAdminKey(id: $id) }', key);
    });
  }

  test('the public graph has none of it, even with the key', async () => {
    expect((await shop.attempt('{ adminKeys { id } }')).code).toBe('GRAPHQL_VALIDATION_FAILED');
    const withKey = await shop.attempt(
      '{ adminKeys { id } }',
      {},
      { authorization: `Bearer ${shop.adminKey}` },
    );
    expect(withKey.code).toBe('TOKEN_INVALID');
  });
});
