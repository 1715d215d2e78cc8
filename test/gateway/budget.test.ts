import http from 'node:http';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { getIntrospectionQuery } from 'graphql';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { itemSubgraph } from '../support/federated-stub.js';
import { variants } from '../support/search.js';
import { article, eventually, openShop, product, startShop } from '../support/shop.js';
import { hooks, openStorefront } from '../support/storefront.js';
import { stubServer } from '../support/stub-server.js';

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const nested = (depth) =>
  `{ findItemById(id: "mug1") { ${'article { items { '.repeat(depth)} slug ${'} } '.repeat(depth)} } }`;
const stoppedBy = (limit) => ({
  status: 413,
  errors: [
    { message: expect.stringContaining(`limits.${limit} is`), extensions: { code: 'LIMIT_EXCEEDED' } },
  ],
});
const answerOf = async (attempt) => {
  const { status, errors, data } = await attempt;
  return { status, errors, data };
};

const sizes = (id) =>
  variants(Object.fromEntries(times(8, (n) => [`${id}-${n}`, { size: `S${n}`, color: 'red' }])));
const mugs = times(200, (n) => `mug${n}`);
const feed = [
  ...mugs.map((id) => product(id, { title: `Mug ${id}`, price: 5, brand: 'Acme' }, { variants: sizes(id) })),
  article('guide', {
    title: 'Guide',
    body: times(8, () => 'All our mugs. '.repeat(2000)),
    product_ids: mugs,
  }),
];

describe.each([
  ['run whole', 'in process', false],
  ['federated in process', 'in process', true],
  ['federated over HTTP', 'over HTTP', true],
])('with the default limits, %s', (_, topology, alwaysFederate) => {
  let shop;
  beforeAll(async () => {
    shop = await openShop({ feed, topology, config: { alwaysFederate } });
  });
  afterAll(() => shop.close());

  test('a small query whose lists multiply is stopped, and one level of it is answered', async () => {
    expect(await answerOf(shop.attempt(nested(6)))).toEqual(stoppedBy('entities'));
    expect((await shop.query(nested(1))).findItemById.article.items).toHaveLength(200);
  });

  test('pages that are each within the limits are stopped together', async () => {
    const attributes = 'a: varAttrs { name values } b: customAttrs { name values }';
    const page = (n) =>
      `p${n}: findItemsByKeyword(text: "", limit: 200) { items { variants { ${attributes} } } }`;
    expect(await answerOf(shop.attempt(`{ ${times(30, page)} }`))).toEqual(stoppedBy('values'));
  });

  test('a long text that a page repeats is stopped by its length', async () => {
    const page = (limit) =>
      `{ findItemsByKeyword(text: "", limit: ${limit}) { items { article { body } } } }`;
    expect(await answerOf(shop.attempt(page(200)))).toEqual(stoppedBy('textLength'));
    expect((await shop.query(page(3))).findItemsByKeyword.items).toHaveLength(3);
  });

  test("the storefront client's page of 200 items passes", async () => {
    const { items } = await openStorefront(shop.url).read(hooks.useProductGridSearch, {
      searchText: 'mug',
      pageSize: 200,
    });
    expect(items.map(({ variants }) => variants.length)).toEqual(times(200, () => 8));
  });
});

test('a lowered limits.cost also holds while running, for introspection too', async () => {
  const shop = await startShop({ feed, config: { limits: { cost: 150 } } });
  expect(await answerOf(shop.attempt(nested(1)))).toEqual(stoppedBy('cost'));
  expect(await answerOf(shop.attempt('{ __schema { types { name kind } } }'))).toEqual(stoppedBy('cost'));

  shop.configure({ limits: { values: 1000 } });
  await eventually(async () =>
    expect(await answerOf(shop.attempt(getIntrospectionQuery()))).toEqual(stoppedBy('values')),
  );
});

test('the values of an outside subgraph count, once for each time that the page repeats an entity', async () => {
  const stub = await stubServer(
    itemSubgraph({ itemFields: 'scores: [Int]', entity: () => ({ scores: times(600, Number) }) }),
  );
  const shop = await startShop({
    feed: [
      product('p1', { title: 'Mug', price: 5 }),
      ...times(2, (n) => article(`a${n}`, { title: 'On mugs', product_ids: ['p1'] })),
    ],
    config: { subgraphs: { scores: { url: stub.url } }, limits: { values: 1000 } },
  });
  expect((await shop.query('{ findItemById(id: "p1") { scores } }')).findItemById.scores).toHaveLength(600);
  for (const query of [
    '{ findItemById(id: "p1") { a: scores b: scores } }',
    '{ findArticles { items { items { scores } } } }',
  ])
    expect(await answerOf(shop.attempt(query))).toEqual(stoppedBy('values'));
});

describe('an extension', () => {
  function trees(visit = () => {}) {
    const calls = { children: 0, mutations: 0 };
    const schema = makeExecutableSchema({
      typeDefs:
        'type Tree { size: Int  children: [Tree] } type Query { tree: Tree } type Mutation { grow: Tree }',
      resolvers: {
        Query: { tree: () => ({}) },
        Mutation: { grow: () => ({ size: ++calls.mutations }) },
        Tree: {
          children() {
            calls.children += 1;
            visit();
            return times(100, () => ({}));
          },
        },
      },
    });
    return { calls, extensions: { trees: { schema } } };
  }
  const DEEP = '{ children { children { children { children { size } } } } }';

  test('is stopped before its values are made, and no later mutation runs', async () => {
    const { calls, extensions } = trees();
    const shop = await startShop({ extensions, config: { limits: { values: 5000 } } });
    expect(await answerOf(shop.attempt(`{ tree ${DEEP} }`))).toEqual(stoppedBy('values'));
    expect(calls.children).toBeLessThan(5000 / 100);

    const { message } = await shop.attempt(`mutation { first: grow ${DEEP} second: grow { size } }`);
    expect([message, calls.mutations]).toEqual([
      expect.stringContaining('What it changed until then stays.'),
      1,
    ]);
  });

  test('gives way to other requests, and is stopped when the client has left', async () => {
    let request;
    const { calls, extensions } = trees(() => {
      request.destroy();
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 45);
    });
    const shop = await startShop({ extensions, config: { limits: { eventLoopDelay: false } } });
    request = http.request(`${shop.url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
    });
    await new Promise((left) =>
      request.on('error', left).end('{"query":"{ tree { children { children { size } } } }"}'),
    );

    // Each turn of the event loop would run one more resolver, and a request takes several.
    for (let n = 0; n < 30; n++) await shop.request('GET', '/healthz');
    expect(calls.children).toBeLessThan(20);
  });
});
