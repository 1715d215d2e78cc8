import { readFileSync } from 'node:fs';
import jose from 'node-jose';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { paymentShape } from '../../../../subgraphs/commerce/connectors/commercetools/payment-shape.js';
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
  const another = { ...settings, type: 'commercetools' };
  const lazy = { ...another, lazySessions: true, country: 'US' };
  const connectors = { commercetools: settings, lazy, stated: another, unstated: another };
  shop = await openShop({ feed: GOODS_FEED, config: { connectors } });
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

  test("a guest's cart is handed over though their token has lapsed and the first login conflicts", async () => {
    const { email } = await newCustomer(shop, {}, await guest());
    const who = await guest();
    const { id } = (await changeCart(shop, who, 'addToCart', { itemId: 'lamp' })).cart;
    const lapsed = sentTo('/me/carts').at(-1).token;
    const conflicts = [[409, backendError(409, 'ConcurrentModification')]];
    backend.intercept = ({ path, token }) => {
      if (token === lapsed) return [401, backendError(401, 'invalid_token')];
      return path === '/me/login' ? conflicts.pop() : undefined;
    };
    const customer = await shop.signIn({ username: email, password: PASSWORD }, who);
    expect((await getCart(shop, customer)).id).toBe(id);
  });
});

describe('lazy sessions', () => {
  const lazyGuest = () => shop.signIn({}, { connector: 'lazy' });

  test('a guest who only looks costs the backend nothing', async () => {
    const who = await shop.signIn({ type: 'refresh' }, await lazyGuest());
    expect([await getCart(shop, who), await paymentsOf(shop, who), backend.requests]).toEqual([null, [], []]);
  });

  test('the first writes share one session, which outlasts a refresh and passes to the customer', async () => {
    const { email } = await newCustomer(shop, {}, await lazyGuest());
    const who = await lazyGuest();
    const [{ cart }, payment] = await Promise.all([
      changeCart(shop, who, 'addToCart', { itemId: 'lamp' }),
      pay(shop, who, { moneyAmount: 3 }),
    ]);
    const refreshed = await shop.signIn({ type: 'refresh' }, who);
    for (const it of [who, refreshed])
      expect([await getCart(shop, it), await paymentsOf(shop, it)]).toEqual([cart, [payment]]);
    const customer = await shop.signIn({ username: email, password: PASSWORD }, who);
    expect((await getCart(shop, customer)).id).toBe(cart.id);
  });
});

describe('catalog', () => {
  const costing = (values) =>
    `text: "", queryHint: { facetFieldFilters: [{ id: "purchasePrice", values: ${JSON.stringify(values)} }] }`;

  test("a price filter takes the country's prices and the general ones, and an overridden price is no match", async () => {
    const results = (await backend.api('GET', '/product-projections')).results.map(({ id }) => ({ id }));
    backend.intercept = ({ path }) =>
      path === '/products/search' ? [200, { total: 3, results }] : undefined;
    const args = costing(['[20 TO 24.999]', '[10.001 TO 20]']);
    await shop.query(`{ findItemsByKeyword(${args}) { total } }`, {}, { connector: 'lazy' });
    const has = (name) => ({ exists: { field: `variants.prices.${name}` } });
    expect(sentTo('/products/search')[0].body.query.and).toEqual([
      { range: { field: 'variants.prices.currentCentAmount', gte: 1001, lte: 2499 } },
      { exact: { field: 'variants.prices.currencyCode', value: 'USD' } },
      { not: [has('customerGroup'), has('channel')] },
      { or: [{ exact: { field: 'variants.prices.country', value: 'US' } }, { not: [has('country')] }] },
    ]);
    expect((await search(args, 'items { slug }')).data.page.items).toEqual([{ slug: 'kettle' }]);
  });

  test('a search of 50 expressions is sent, and one of 51 is refused', async () => {
    const ranges = (length) => Array.from({ length }, (_, at) => `[${2 * at} TO ${2 * at + 1}]`);
    expect((await search(costing(ranges(43)))).code).toBeUndefined();
    expect((await search(costing(ranges(44)))).message).toContain('at most 50 expressions');
    expect(sentTo('/products/search')).toHaveLength(1);
  });

  test.each([
    ['stated', [200, { languages: ['de', 'en-GB', 'en'] }], 'en'],
    ['unstated', [403, backendError(403, 'insufficient_scope')], 'en-US'],
  ])("a search is in the nearest of a project's %s languages", async (name, settings, language) => {
    backend.intercept = ({ path }) => (path === '' ? settings : undefined);
    await shop.query('{ findItemsByKeyword(text: "Lamp") { total } }', {}, { connector: name });
    expect(sentTo('/products/search')[0].body.query.or[0].fullText.language).toBe(language);
  });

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

    const scopes = ['customerGroup', 'channel', 'country'];
    const selectable = [
      { exact: { field: 'variants.prices.currencyCode', value: 'USD' } },
      { not: scopes.map((name) => ({ exists: { field: `variants.prices.${name}` } })) },
    ];
    const costing = {
      and: [{ range: { field: 'variants.prices.currentCentAmount', gte: 1999 } }, ...selectable],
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
    expect(facets[0].distinct).toEqual({
      name: 'category',
      field: 'categoriesSubTree',
      level: 'products',
      limit: 50,
    });
    expect(sort).toEqual([
      { field: 'variants.prices.currentCentAmount', order: 'desc', mode: 'min', filter: { and: selectable } },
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
    [{ type: 'centPrecision', currencyCode: 'HUF0', centAmount: 50, fractionDigits: 0 }, ['50']],
    [
      { type: 'highPrecision', currencyCode: 'USD', centAmount: 1, preciseAmount: 149, fractionDigits: 4 },
      ['0.0149'],
    ],
    [{ 'en-GB': 'Colour', en: 'Color' }, ['Color']],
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

describe("a cart's amounts", () => {
  const usd = (centAmount) => ({ type: 'centPrecision', currencyCode: 'USD', centAmount, fractionDigits: 2 });
  const precise = (preciseAmount) => ({ ...usd(1), type: 'highPrecision', preciseAmount, fractionDigits: 4 });
  const AMOUNT = '{ moneyAmounts { amount } }';
  const amountOf = (price) => price.moneyAmounts[0].amount;
  let who;
  let cart;
  beforeAll(async () => {
    who = await guest();
    const { id } = (await changeCart(shop, who, 'addToCart', { itemId: 'lamp' })).cart;
    const stored = await backend.api('GET', `/carts/${id}`);
    const line = (name, quantity, price, total, more = {}) => ({
      ...stored.lineItems[0],
      id: name,
      quantity,
      price,
      totalPrice: usd(total),
      ...more,
    });
    cart = {
      ...stored,
      lineItems: [
        line('plain', 1, { value: usd(1500) }, 1500),
        line('gift', 1, { value: usd(9000) }, 0, { lineItemMode: 'GiftLineItem' }),
        line('rivets', 1000, { value: precise(149) }, 1490),
        line('reduced', 10, { value: precise(125), discounted: { value: precise(100) } }, 10),
      ],
      customLineItems: [
        {
          id: 'fee',
          name: { en: 'Gift wrap' },
          slug: 'wrap',
          quantity: 2,
          money: usd(100),
          totalPrice: usd(200),
        },
      ],
      shippingInfo: { price: usd(500), discountedPrice: { value: usd(300) } },
      totalPrice: usd(3500),
    };
  });
  const serve = (served) => {
    backend.intercept = ({ path }) => (path === `/me/carts/${cart.id}` ? [200, served] : undefined);
  };

  test("are the backend's, with gifts, fractions of a cent and custom lines, and without shipping", async () => {
    serve(cart);
    const { getCart: shown } = await shop.query(
      `{ getCart(id: "${cart.id}") { totalListPrice ${AMOUNT} totalPurchasePrice ${AMOUNT}
        entries { purchasePrice ${AMOUNT} totalPrice ${AMOUNT} items { displayName } } } }`,
      {},
      who,
    );
    expect(shown.entries.map((it) => [amountOf(it.purchasePrice), amountOf(it.totalPrice)])).toEqual([
      [15, 15],
      [0, 0],
      [0.0149, 14.9],
      [0.01, 0.1],
      [1, 2],
    ]);
    expect(shown.entries.at(-1).items).toEqual([{ displayName: 'Gift wrap' }]);
    // The reduced line is 0.125 at its regular price, which rounds to the even 0.12.
    expect([amountOf(shown.totalListPrice), amountOf(shown.totalPurchasePrice)]).toEqual([122.02, 32]);
  });

  test('a copy leaves the gift out', async () => {
    serve({ ...cart, lineItems: cart.lineItems.slice(0, 2) });
    expect((await changeCart(shop, who, 'createCart', { oldCartId: cart.id })).cart.totalQuantity).toBe(1);
  });

  test.each(['gift', 'fee'])('the quantity of a %s is not for the shopper to change', async (entryId) => {
    serve(cart);
    expect((await changeCart(shop, who, 'updateCart', { cartId: cart.id, entryId, quantity: 5 })).code).toBe(
      'CONFLICT',
    );
    expect(sentTo(`/me/carts/${cart.id}`)).toHaveLength(1);
  });
});

test.each([
  [{ code: 'LineItemQuantityAboveLimit', maxCartQuantity: 2 }, 'A cart can hold at most 2 of that item.'],
  [{ code: 'LineItemQuantityBelowLimit', minCartQuantity: 6 }, 'A cart needs at least 6 of that item.'],
  [{ code: 'InvalidOperation', message: 'Cart 7f3a is frozen' }, 'The shop does not allow this change.'],
  [{ code: 'InvalidInput', message: 'Adults only.', errorByExtension: { id: 'e1' } }, 'Adults only.'],
])('the refusal %j is for the shopper to mend', async (cause, message) => {
  const who = await guest();
  backend.intercept = ({ method, path }) =>
    method === 'POST' && path === '/me/carts' ? [400, { errors: [cause] }] : undefined;
  expect(await changeCart(shop, who, 'addToCart', { itemId: 'lamp' })).toMatchObject({
    success: false,
    message,
  });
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

  test.each([
    ['Charge 1', 'PENDING', 0],
    ['Charge 60, Charge 40', 'SETTLED', 0],
    ['Charge 60, Charge 40 Pending', 'PENDING', 0],
    ['Charge 100, Refund 1', 'SETTLED', 1],
    ['Charge 100, Refund 100 Failure', 'SETTLED', 0],
    ['Charge 100, Refund 30, Chargeback 70', 'REFUNDED', 100],
    ['Authorization 100, CancelAuthorization 40', 'PENDING', 0],
    ['Authorization 100, CancelAuthorization 100 Failure', 'PENDING', 0],
    ['Authorization 100, CancelAuthorization 100', 'FAILED', 0],
    ['Charge 100 Pending, Charge 100 Failure', 'PENDING', 0],
  ])('a payment of 100 forints after %s is %s', (steps, state, refunded) => {
    const forints = (count) => ({ currencyCode: 'HUF0', centAmount: Number(count), fractionDigits: 0 });
    const transactions = steps
      .split(', ')
      .map((step) => step.split(' '))
      .map(([type, count, state = 'Success']) => ({ type, state, amount: forints(count) }));
    expect(paymentShape.parse({ id: 'p', amountPlanned: forints(100), transactions })).toMatchObject({
      state,
      amount: { minorUnits: 10_000, currency: 'HUF' },
      refunded: { minorUnits: refunded * 100 },
    });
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
