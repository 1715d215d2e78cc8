import { readFileSync } from 'node:fs';
import jose from 'node-jose';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { attributeTexts } from '../../../../subgraphs/commerce/connectors/commercetools/values.js';
import { backendError, Commercetools } from '../../../support/commercetools.js';
import { newCustomer, PASSWORD, trySignIn } from '../../../support/customers.js';
import { openShop } from '../../../support/shop.js';
import { changeCart, GOODS, GOODS_FEED, getCart, mutate, pay, paymentsOf } from './goods.js';

const connector = 'commercetools';

let backend;
let shop;
beforeAll(async () => {
  backend = await Commercetools.start();
  await backend.stock([
    ...GOODS,
    { ...GOODS[1], id: 'draft', variants: { 'DR-1': { price: 1 } }, publish: false },
  ]);
  const settings = { ...backend.settings, facets: { color: 'text', finish: 'lenum' } };
  shop = await openShop({ feed: GOODS_FEED, config: { connectors: { commercetools: settings } } });
});
beforeEach(() => {
  backend.requests = [];
  backend.intercept = undefined;
});
afterAll(async () => {
  await shop.close();
  await backend.close();
});

const guest = () => shop.signIn({}, { connector });
const sentTo = (path) => backend.requests.filter((request) => request.path === path);
const search = (args, selection = 'total') =>
  shop.attempt(`{ page: findItemsByKeyword(${args}) { ${selection} } }`, {}, { connector });

describe('sign-in', () => {
  test("the backend's token is signed in ours, pays with it, and also serves a search under brsm", async () => {
    const who = await guest();
    const keystore = await jose.JWK.asKeyStore(JSON.parse(shop.env.JWK_KEYSTORE));
    const { payload } = await jose.JWE.createDecrypt(keystore).decrypt(
      who.authorization.slice('Bearer '.length),
    );
    const { id } = await pay(shop, who, { moneyAmount: 12 });

    expect(sentTo('/me/payments')).toMatchObject([
      {
        token: JSON.parse(payload).accessToken.access_token,
        body: { amountPlanned: { currencyCode: 'USD', centAmount: 1200 } },
      },
    ]);
    expect(await paymentsOf(shop, who)).toMatchObject([{ id }]);
    backend.requests = [];
    const found = await shop.query(
      '{ findItemsByKeyword(text: "") { total } }',
      {},
      { ...who, connector: 'brsm' },
    );
    expect([found.findItemsByKeyword.total, backend.requests]).toEqual([3, []]);
  });

  test('a shopper is given only the scopes for their own data', async () => {
    await guest();
    const scopes = [
      'view_published_products',
      'view_categories',
      'manage_my_profile',
      'manage_my_orders',
      'manage_my_payments',
    ];
    expect(sentTo('/oauth/anonymous/token')[0].body.scope.split(' ')).toEqual(
      scopes.map((it) => `${it}:test-shop`),
    );
  });

  test('a token that the backend has dropped asks for a refresh, which mends it', async () => {
    const who = await guest();
    await paymentsOf(shop, who);
    const [{ token: dropped }] = sentTo('/me/payments');
    backend.intercept = ({ token }) =>
      token === dropped ? [401, backendError(401, 'invalid_token')] : undefined;
    await expect(changeCart(shop, who, 'addToCart', { itemId: 'lamp' })).rejects.toThrow('UNAUTHENTICATED');
    expect(await paymentsOf(shop, await shop.signIn({ type: 'refresh' }, who))).toEqual([]);
  });

  test.each([
    [400, 'invalid_grant', 'FORBIDDEN'],
    [401, 'invalid_client', 'UPSTREAM_FAILED'],
    [503, 'General', 'UPSTREAM_FAILED'],
  ])('a refresh that the backend answers with %i %s is %s', async (status, error, code) => {
    const who = await guest();
    backend.intercept = () => [status, { error }];
    expect((await trySignIn(shop, { type: 'refresh' }, who)).code).toBe(code);
  });

  test("the guest's cart may replace the customer's, and a failed merge does not stop the sign-in", async () => {
    const { email } = await newCustomer(shop, {}, await guest());
    backend.requests = [];
    backend.intercept = ({ path }) => (path === '/me/login' ? [500, {}] : undefined);
    const body = {
      username: email,
      password: PASSWORD,
      authHint: { mergeWithExistingCustomerCart: 'false' },
    };
    expect((await trySignIn(shop, body, await guest())).status).toBe(200);
    expect(sentTo('/me/login')[0].body.activeCartSignInMode).toBe('UseAsNewActiveCustomerCart');
  });
});

describe('catalog', () => {
  test('an unpublished product is not found', async () => {
    expect(await shop.query('{ findItemById(id: "draft") { slug } }', {}, { connector })).toEqual({
      findItemById: null,
    });
  });

  test("pages stay within the API's limits", async () => {
    expect((await search('text: "", limit: 200', 'limit')).data.page.limit).toBe(100);
    expect(sentTo('/products/search')[0].body.limit).toBe(100);
    expect((await search('text: "", offset: 10001')).code).toBe('BAD_USER_INPUT');
  });

  test('look-ups of one request share a call', async () => {
    await shop.query(
      '{ a: findItemById(id: "lamp") { slug } b: findItemById(id: "spade") { slug } }',
      {},
      { connector },
    );
    expect(sentTo('/product-projections')).toHaveLength(1);
  });

  // The mock neither sorts, nor counts facets, nor filters on a price's currency.
  test("sorts and filters are sent in the search query language, and a facet's own filter is left out of it", async () => {
    const filters =
      '[{ id: "finish", values: ["finish:Matt"] }, { id: "purchasePrice", values: ["[19.99 TO *]"] }]';
    await search(
      `text: "", sortFields: "-purchasePrice,displayName", queryHint: { facetFieldFilters: ${filters} }`,
    );
    const { query, sort, facets } = sentTo('/products/search')[0].body;

    const inDollars = { exact: { field: 'variants.prices.currencyCode', value: 'USD' } };
    const costing = {
      and: [{ range: { field: 'variants.prices.currentCentAmount', gte: 1999 } }, inDollars],
    };
    const finish = { field: 'variants.attributes.finish.label', fieldType: 'lenum', language: 'en-US' };
    expect(query).toEqual({ and: [{ exact: { ...finish, values: ['Matt'] } }, costing] });
    expect(facets.at(-1).distinct).toEqual({
      name: 'finish',
      ...finish,
      scope: 'all',
      filter: costing,
      level: 'products',
      limit: 50,
    });
    expect(sort).toEqual([
      { field: 'variants.prices.currentCentAmount', order: 'desc', mode: 'min', filter: inDollars },
      { field: 'name', language: 'en-US', order: 'asc' },
    ]);
  });

  test('facet buckets become values, with names for categories', async () => {
    const { id, parent } = await backend.api('GET', '/categories/key=kitchen');
    const facets = [
      { name: 'category', buckets: [{ key: id, count: 4 }] },
      { name: 'finish', buckets: [] },
    ];
    backend.intercept = ({ path }) =>
      path === '/products/search' ? [200, { total: 0, results: [], facets }] : undefined;
    const { data } = await search(
      'text: ""',
      'facetResult { fields { id values { id name parentId count } } }',
    );
    expect(data.page.facetResult.fields).toEqual([
      {
        id: 'category',
        values: [{ id: `category:${id}`, name: 'kitchen', parentId: `category:${parent.id}`, count: 4 }],
      },
    ]);
  });

  test.each([
    [{ key: 'matt', label: { de: 'Matt', 'en-GB': 'Matte' } }, ['Matte']],
    [
      [
        { key: 's', label: 'Small' },
        { key: 'l', label: 'Large' },
      ],
      ['Small', 'Large'],
    ],
    [{ type: 'centPrecision', currencyCode: 'JPY', centAmount: 500 }, ['500']],
    [{ typeId: 'product', id: 'p1' }, ['p1']],
    [[{ name: 'nested', value: 'x' }], []],
    [false, ['false']],
  ])('the attribute value %j reads as %j', (value, texts) =>
    expect(attributeTexts(value, 'en-US')).toEqual(texts),
  );

  test.each([
    [
      403,
      backendError(403, 'insufficient_scope'),
      'commercetools answered with status 403 (insufficient_scope).',
    ],
    [500, '<html>db-7.internal</html>', 'commercetools answered with status 500.'],
    [200, { results: 'none' }, expect.stringContaining('sent unexpected data')],
  ])(
    'a backend that answers %i with %j fails that field, and none of its text is shown',
    async (status, body, message) => {
      backend.intercept = ({ path }) => (path === '/products/search' ? [status, body] : undefined);
      expect(await search('text: ""')).toMatchObject({
        code: 'UPSTREAM_FAILED',
        message,
        data: { page: null },
      });
    },
  );
});

test('a cart that someone else changed in the meantime is read again, and keeps both changes', async () => {
  const who = await guest();
  const { id } = (await changeCart(shop, who, 'addToCart', { itemId: 'lamp' })).cart;
  backend.intercept = async ({ method, path, body }) => {
    if (method !== 'POST' || path !== `/me/carts/${id}`) return;
    backend.intercept = undefined;
    await backend.api('POST', `/carts/${id}`, {
      version: body.version,
      actions: [{ action: 'addLineItem', sku: 'SP-1' }],
    });
  };
  await changeCart(shop, who, 'addToCart', { itemId: 'kettle' });
  expect((await getCart(shop, who)).entries.map(({ items }) => items[0].itemId.code)).toEqual([
    'LP-1',
    'SP-1',
    'KT-RED',
  ]);
});

test('changing an address keeps the parts that the graph does not show', async () => {
  const { id, who } = await newCustomer(shop, {}, await guest());
  const address = { id: 'home', country: 'DE', streetName: 'Ring', streetNumber: '5', building: 'B' };
  await backend.api('POST', `/customers/${id}`, { version: 1, actions: [{ action: 'addAddress', address }] });
  const input = { id: 'home', city: 'Köln' };
  const saved = await mutate(
    shop,
    who,
    'updateCurrentCustomerAddress',
    ['addressInput', 'AddressInput'],
    input,
    'address { streetAddress }',
  );
  expect(saved.address.streetAddress).toBe('Ring 5');
  expect((await backend.api('GET', `/customers/${id}`)).addresses).toEqual([{ ...address, city: 'Köln' }]);
});

describe('payments', () => {
  const input = { moneyAmount: 7, idempotencyKey: 'retried' };

  test.each([
    ['made it', true],
    ['did not make it', false],
  ])('a retry after a lost answer ends with one payment when the backend %s', async (_, made) => {
    const who = await guest();
    const earlier = await pay(shop, who, { moneyAmount: 7 });
    backend.intercept = async ({ token, body }) => {
      backend.intercept = undefined;
      const headers = { authorization: `Bearer ${token}` };
      if (made)
        await backend.mock.app.inject({
          method: 'POST',
          url: '/test-shop/me/payments',
          payload: body,
          headers,
        });
      return [502, {}];
    };
    await expect(pay(shop, who, input)).rejects.toThrow('UPSTREAM_FAILED');
    const retried = await pay(shop, who, input);
    expect(await paymentsOf(shop, who)).toEqual([earlier, retried]);
  });

  test('the state follows the transactions in the backend', async () => {
    const who = await guest();
    const { id } = await pay(shop, who, input);
    const states = [];
    for (const [type, state] of [
      ['Charge', 'Failure'],
      ['Authorization', 'Success'],
      ['Charge', 'Success'],
      ['Refund', 'Success'],
    ]) {
      const { version, amountPlanned: amount } = await backend.api('GET', `/payments/${id}`);
      await backend.api('POST', `/payments/${id}`, {
        version,
        actions: [{ action: 'addTransaction', transaction: { type, state, amount } }],
      });
      states.push((await paymentsOf(shop, who))[0].state);
    }
    expect(states).toEqual(['FAILED', 'PENDING', 'SETTLED', 'REFUNDED']);
  });
});

describe('what it lacks', () => {
  test('the table in docs/connectors.md is what the server does', async () => {
    const rows = readFileSync('docs/connectors.md', 'utf8').matchAll(/^\| (`.*`) \| yes \| (yes|no) \|$/gm);
    const documented = [...rows].flatMap(([, names, has]) =>
      names.match(/\w+/g).map((name) => [name, has === 'yes']),
    );
    const root = '{ fields { name args { name type { kind ofType { kind name } } } type { kind } } }';
    const { __schema } = await shop.query(
      `{ __schema { query: queryType ${root} mutation: mutationType ${root} } }`,
    );
    const inputs = await shop.query('{ __schema { types { name inputFields { name type { kind } } } } }');

    function sample({ kind, name }) {
      if (kind !== 'INPUT_OBJECT') return kind === 'LIST' ? '[]' : '"x"';
      const { inputFields } = inputs.__schema.types.find((type) => type.name === name);
      return `{ ${inputFields.filter(({ type }) => type.kind === 'NON_NULL').map((it) => `${it.name}: "x"`)} }`;
    }

    const [who, actual] = [await guest(), []];
    for (const [operation, { fields }] of Object.entries(__schema)) {
      for (const { name, args } of fields.filter((field) => documented.some(([it]) => it === field.name))) {
        const given = args
          .filter(({ type }) => type.kind === 'NON_NULL')
          .map((it) => `${it.name}: ${sample(it.type.ofType)}`);
        const { code, status } = await shop.attempt(
          `${operation} { ${name}${given.length ? `(${given})` : ''} { __typename } }`,
          {},
          who,
        );
        expect(status, name).toBe(200);
        actual.push([name, code !== 'NOT_SUPPORTED']);
      }
    }
    expect(actual.length).toBeGreaterThanOrEqual(47);
    expect(Object.fromEntries(actual)).toEqual(Object.fromEntries(documented));
  });

  test('a part of an operation is refused too, and not ignored', async () => {
    const who = await guest();
    const customAttrs = [{ name: 'engraving', values: ['A'] }];
    await expect(changeCart(shop, who, 'addToCart', { itemId: 'lamp', customAttrs })).rejects.toThrow(
      'NOT_SUPPORTED',
    );
    await expect(pay(shop, who, { moneyAmount: 1, orderId: 'o1' })).rejects.toThrow('NOT_SUPPORTED');
    expect((await search('text: "", sortFields: "weight"')).code).toBe('NOT_SUPPORTED');
    expect(
      (await search('text: "", queryHint: { facetFieldFilters: [{ id: "size", values: ["S"] }] }')).code,
    ).toBe('NOT_SUPPORTED');
    expect((await trySignIn(shop, { authHint: { token: 'jwt' } }, { connector })).code).toBe('NOT_SUPPORTED');
  });
});
