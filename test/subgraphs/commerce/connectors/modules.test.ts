import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { trySignIn } from '../../../support/customers.js';
import { article, newShop, TOPOLOGIES } from '../../../support/shop.js';
import { stubServer } from '../../../support/stub-server.js';
import { pay, paymentsOf } from './goods.js';

const TILL = `export default ({ options }) => {
  const payments = [];
  return {
    signIn: async ({ body }) => ({ shopperId: body.username === 'numeric' ? 7 : 'walk-in' }),
    refresh: async () => undefined,
    Query: { findCategories: () => [] },
    payments: {
      create: async ({ amount }) => payments[payments.push({ id: options.prefix + payments.length, amount, state: 'SETTLED' }) - 1],
      list: async () => payments,
    },
  };
};`;

function shopWith(source, connectors, rest = {}) {
  const shop = newShop();
  shop.file('config/own.mjs', source);
  shop.configure({ connectors, ...rest });
  return shop;
}

test('the example connector signs in, reads under the signed credential, and has its items joined to articles', async () => {
  const erp = await stubServer(({ url, body, headers }, response) => {
    const answer = {
      '/sessions': body.includes('"open sesame"') && { user: 'u1', token: 't1' },
      '/profile': headers.authorization === 'Bearer t1' && { email: 'ada@example.com' },
      '/parts/cog': { sku: 'cog', name: 'Cog' },
    }[url];
    response.writeHead(answer ? 200 : answer === false ? 401 : 404).end(JSON.stringify(answer || {}));
  });
  const shop = newShop();
  cpSync('examples/connector', shop.config, { recursive: true });
  shop.env.ERP_URL = erp.url;
  await shop.import([article('oiling', { title: 'Oiling', description: 'Yearly.', product_ids: ['cog'] })]);
  await shop.serve();

  const connector = 'erp';
  expect((await trySignIn(shop, { username: 'ada', password: 'no' }, { connector })).code).toBe(
    'INVALID_CREDENTIALS',
  );
  const who = await shop.signIn({ username: 'ada', password: 'open sesame' }, { connector });
  const query = `{
    getCurrentCustomer { email }
    cog: findItemById(id: "cog___cog") { displayName article { description } }
    gone: findItemById(id: "gone") { displayName }
  }`;
  expect(await shop.query(query, {}, await shop.signIn({ type: 'refresh' }, who))).toEqual({
    getCurrentCustomer: { email: 'ada@example.com' },
    cog: { displayName: 'Cog', article: { description: 'Yearly.' } },
    gone: null,
  });
  for (const lacking of ['{ getCart { id } }', '{ payments { id } }']) {
    expect((await shop.attempt(lacking, {}, who)).code).toBe('NOT_SUPPORTED');
  }
  expect((await shop.attempt('{ __typename }', {}, { connector: 'epr' })).message).toContain(
    'Known: local, erp, brsm',
  );
});

test.each(TOPOLOGIES)("a module's payments, refusals and requireToken hold %s", async (topology) => {
  const till = { module: './own.mjs', options: { prefix: 'till-' } };
  const shop = shopWith(TILL, { till }, { requireToken: true, channels: { default: { connector: 'till' } } });
  await shop.serve({ topology });
  const who = await shop.signIn({}, { connector: '' });

  const payment = await pay(shop, who, { moneyAmount: 3 });
  expect(payment).toEqual({ id: 'till-0', amount: 3, currency: 'USD', state: 'SETTLED' });
  expect(await paymentsOf(shop, who)).toEqual([payment]);
  await expect(pay(shop, who, { orderId: 'o1' })).rejects.toThrow('NOT_SUPPORTED');
  expect((await shop.attempt('{ findCategories { id } }')).code).toBe('UNAUTHENTICATED');
  expect((await trySignIn(shop, { type: 'refresh' }, who)).code).toBe('FORBIDDEN');
  expect((await trySignIn(shop, { username: 'numeric' })).code).toBe('INTERNAL_SERVER_ERROR');
});

test.each([
  [
    'export default {}',
    { own: { module: './own.mjs' } },
    /shop\.yaml.*Cannot load \.\/own\.mjs: signIn: Expected a function/,
  ],
  ['export const x = 1', { own: { module: './own.mjs' } }, /the default export: Expected a connector/],
  ['', { own: { module: './missing.mjs' } }, /Cannot load \.\/missing\.mjs/],
  ['', { local: { module: './own.mjs' } }, /connectors\.local: This is the name of the built-in connector/],
  ['', { magento: { url: 'x' } }, /connectors\.magento.*Expected a module, or type: commercetools/],
  [
    '',
    { commercetools: { projectKey: 'shop' } },
    /connectors\.commercetools\.apiUrl: This is missing\. Expected an http/,
  ],
])('a mistake stops the start and is named: %s %j', async (source, connectors, message) => {
  await expect(shopWith(source, connectors).serve()).rejects.toThrow(message);
});
