import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Client } from '../support/client.js';
import { rootSubgraph, withHeaders } from '../support/federated-stub.js';
import { article, eventually, openShop, product, startShop, TOPOLOGIES } from '../support/shop.js';
import { Shopper, stocked } from '../support/shopper.js';
import { stubServer } from '../support/stub-server.js';

const ITEM = `query($id: String!, $hint: QueryHintInput) {
  findItemById(id: $id, queryHint: $hint) { displayName purchasePrice { moneyAmounts { currency } } article { title } } }`;

async function ask(shop, query, variables = {}, headers = {}, path = '/graphql') {
  const { json, headers: answered } = await shop.request('POST', path, { query, variables }, headers);
  return { ...json, cache: answered['storegraph-cache'] };
}

const askUntilHit = (...request) =>
  eventually(async () => {
    const answer = await ask(...request);
    expect(answer.cache).toBe('hit');
    return answer.data;
  });

describe.each(TOPOLOGIES)('%s', (topology) => {
  let shop;
  beforeAll(async () => {
    const feed = [
      product('mug', { title: 'Mug', price: 5 }, { views: { eu: { attributes: { title: 'Tasse' } } } }),
      stocked('vase', 20, 2),
      stocked('bowl', 20, 2),
      product('jug', { title: 'Jug', price: 9 }),
      article('care', { title: 'Care', product_ids: ['jug'] }),
    ];
    const config = {
      // A step of learning ends every answer.
      learning: { ownOrders: false },
      channels: { eu: { view: 'eu', currency: 'EUR' } },
      hostGroups: { all: { '127.0.0.1': { '/eu': 'eu' } } },
    };
    shop = await openShop({ topology, feed, config });
    // The services start before the file that names them is written, and reloading it ends their answers.
    const digest = await shop.withStore(async (store) => store.config.version);
    for (const url of [shop.services.commerce, shop.services.articles].filter(Boolean)) {
      await eventually(async () => {
        const { subgraphMeta } = await new Client(url).attempt('{ __typename }');
        expect(subgraphMeta.validator.state).toContain(digest);
      });
    }
  });
  afterAll(() => shop.close());

  test('shoppers share a public answer, but variables, views and channels do not', async () => {
    const first = await askUntilHit(shop, ITEM, { id: 'mug' }, await shop.signIn());
    expect(await ask(shop, ITEM, { id: 'mug' }, await shop.signIn())).toEqual({ data: first, cache: 'hit' });

    const names = await Promise.all([
      askUntilHit(shop, ITEM, { id: 'jug' }),
      askUntilHit(shop, ITEM, { id: 'mug', hint: { viewId: 'eu' } }),
      askUntilHit(shop, ITEM, { id: 'mug' }, {}, '/eu/graphql'),
      askUntilHit(shop, ITEM, { id: 'mug' }),
    ]);
    expect(names.map(({ findItemById }) => findItemById.displayName)).toEqual([
      'Jug',
      'Tasse',
      'Tasse',
      'Mug',
    ]);
  });

  test('an answer is never staler than the service behind it', async () => {
    const commerce = new Client(shop.services.commerce ?? shop.url);
    for (const title of ['Pitcher', 'Ewer', 'Carafe']) {
      await askUntilHit(shop, ITEM, { id: 'jug' });
      await shop.import([{ op: 'add', path: '/products/jug/attributes/title', value: title }]);
      let attempt = 0;
      await eventually(async () => {
        const { findItemById } = await commerce.query(
          `{ findItemById(id: "jug") { displayName } } # ${title} ${attempt++}`,
        );
        expect(findItemById.displayName).toBe(title);
      });
      expect((await ask(shop, ITEM, { id: 'jug' })).data.findItemById.displayName).toBe(title);
    }
  });

  test('a sale ends only the answers that it can change, and a sign-out ends none', async () => {
    const page = (args) =>
      `{ findItemsByKeyword(${args}) { items { variants { availability { availableQuantity } } } } }`;
    const queries = {
      vase: page('text: "vase"'),
      bowl: page('text: "bowl"'),
      byCount: page('text: "bowl", sortFields: "inventory"'),
      soldOut: page('text: "", queryHint: { facetFieldFilters: [{ id: "in_stock", values: ["false"] }] }'),
    };
    const shopper = await Shopper.guest(shop);
    async function endedBy(change) {
      for (const query of Object.values(queries)) await askUntilHit(shop, query);
      await change();
      const ended = [];
      for (const [name, query] of Object.entries(queries))
        if ((await ask(shop, query)).cache === 'miss') ended.push(name);
      return ended;
    }

    expect(await endedBy(() => shopper.buy({ 'vase___vase-1': 1 }))).toEqual(['vase', 'byCount']);
    expect(await endedBy(() => shopper.buy({ 'vase___vase-1': 1 }))).toEqual(['vase', 'byCount', 'soldOut']);
    expect(await endedBy(() => shop.request('POST', '/signout', undefined, shopper.who))).toEqual([]);
  });

  test('a changed article ends the answers that hold it', async () => {
    await askUntilHit(shop, ITEM, { id: 'jug' });
    await shop.import([{ op: 'add', path: '/items/care/attributes/title', value: 'Washing' }]);
    await eventually(async () =>
      expect((await ask(shop, ITEM, { id: 'jug' })).data.findItemById.article.title).toBe('Washing'),
    );
  });

  test('nothing personal is kept, alone or beside a public field', async () => {
    const who = await shop.signIn();
    const queries = [
      'getCart { id }',
      'getCurrentCustomer { id }',
      'payments { id }',
      'findOrders { total }',
      'findWishlists { total }',
    ];
    for (const query of queries.flatMap((field) => [
      `{ ${field} }`,
      `{ findCategories { id } ...on Query { findItems: ${field} } }`,
    ])) {
      await ask(shop, query, {}, who);
      expect([query, (await ask(shop, query, {}, who)).cache]).toEqual([query, 'miss']);
    }
  });

  test('two shoppers who ask for their cart at one moment each get their own', async () => {
    const shoppers = [await shop.signIn(), await shop.signIn()];
    for (const [n, who] of shoppers.entries()) {
      await shop.query(
        `mutation { addToCart(addToCartInput: { itemId: "mug", quantity: ${n + 1} }) { success } }`,
        {},
        who,
      );
    }
    const carts = await Promise.all(
      [...shoppers, ...shoppers].map((who) => shop.query('{ getCart { totalQuantity } }', {}, who)),
    );
    expect(carts.map(({ getCart }) => getCart.totalQuantity)).toEqual([1, 2, 1, 2]);
  });

  test('a revoked token is refused although its answer is cached', async () => {
    const [leaving, staying] = [await shop.signIn(), await shop.signIn()];
    await shop.request('POST', '/signout', {}, leaving);
    await askUntilHit(shop, ITEM, { id: 'mug' }, staying);
    await eventually(async () =>
      expect((await shop.attempt(ITEM, { id: 'mug' }, leaving)).code).toBe('TOKEN_INVALID'),
    );
  });
});

test("an outside subgraph's answer is kept only when it says that it is public, and is a query's", async () => {
  let votes = 0;
  const handle = rootSubgraph('type Query { weather(n: Int): String }  type Mutation { vote: Int }', {
    weather: 'fine',
    vote: () => ++votes,
  });
  const service = await stubServer(handle);
  const shop = await startShop({ config: { subgraphs: { weather: { url: service.url } } } });
  const [ada, bob] = [await shop.signIn(), await shop.signIn()];

  const outcomes = [
    ['', '', 'miss'],
    ['max-age=600', '', 'miss'],
    ['private, max-age=600', '', 'miss'],
    ['public, max-age=0', '', 'miss'],
    ['public, max-age=600', 'Origin, Authorization', 'miss'],
    ['public, max-age=600', '*', 'miss'],
    ['public, max-age=600', 'Origin, connector', 'hit'],
    ['public, max-age=600', '', 'hit'],
  ];
  for (const [n, [header, vary, expected]] of outcomes.entries()) {
    service.handle = withHeaders({ 'cache-control': header, vary }, handle);
    await ask(shop, `{ weather(n: ${n}) }`, {}, ada);
    const { cache } = await ask(shop, `{ weather(n: ${n}) }`, {}, bob);
    expect.soft([header, vary, cache]).toEqual([header, vary, expected]);
  }

  const vote = async (who) => (await ask(shop, 'mutation { vote }', {}, who)).data.vote;
  expect([await vote(ada), await vote(bob)]).toEqual([1, 2]);
});

test('requireToken ends the answers cached for anonymous callers, who get none cached for a token', async () => {
  const shop = await startShop();
  const query = '{ findCategories { id } }';
  await askUntilHit(shop, query);
  shop.configure({ requireToken: true });
  await eventually(async () => expect((await shop.attempt(query)).code).toBe('UNAUTHENTICATED'));

  await askUntilHit(shop, query, {}, await shop.signIn());
  expect((await shop.attempt(query)).code).toBe('UNAUTHENTICATED');
});

test('the cache can be switched off', async () => {
  const shop = await startShop({ config: { responseCache: false } });
  await ask(shop, '{ findCategories { id } }');
  expect((await ask(shop, '{ findCategories { id } }')).cache).toBe('miss');
});

test('a full cache keeps an answer only at its second request, so a run of single searches evicts nothing', async () => {
  const shop = await startShop({ config: { responseCache: { megabytes: 0.05 } } });
  const cacheFor = async (id) => (await ask(shop, ITEM, { id })).cache;
  await askUntilHit(shop, ITEM, { id: 'popular' });
  for (let n = 0; n < 50; n++) await cacheFor(`once${n}`);
  expect(await cacheFor('popular')).toBe('hit');
  expect([await cacheFor('rising'), await cacheFor('rising'), await cacheFor('rising')]).toEqual([
    'miss',
    'miss',
    'hit',
  ]);
});

test('a cache whose answers have expired is no longer full', async () => {
  const shop = await startShop({ config: { responseCache: { megabytes: 0.05, maxAge: '500ms' } } });
  const cacheFor = async (id) => (await ask(shop, ITEM, { id })).cache;
  let serial = 100;
  while (serial < 150) await cacheFor(`item${serial++}`);

  await eventually(async () => {
    const id = `item${serial++}`;
    expect([await cacheFor(id), await cacheFor(id)]).toEqual(['miss', 'hit']);
  });
});
