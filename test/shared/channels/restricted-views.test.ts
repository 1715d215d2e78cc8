import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { loadKeystore } from '../../../shared/auth/keystore.js';
import { SCOPE_HEADER, signScope } from '../../../shared/auth/signed-scope.js';
import { defaultScope } from '../../../shared/channels/channels.js';
import { Client } from '../../support/client.js';
import { newCustomer, setGroup } from '../../support/customers.js';
import { article, eventually, openShop, product, startShop, TOPOLOGIES } from '../../support/shop.js';

const restrictedViews = { trade: { groups: ['wholesale'] } };
const inCategory = (name) => ({ category_paths: [[{ id: name, name }]] });
const feed = [
  product(
    'bolt',
    { title: 'Steel bolt', price: 10, ...inCategory('fixings') },
    { views: { retail: {}, trade: { attributes: { price: 6 } } } },
  ),
  product(
    'pallet',
    { title: 'Steel pallet', price: 900, brand: 'Bulkco', slug: 'pallet', ...inCategory('bulk') },
    { views: { trade: {} }, variants: { 'pallet-xl': { attributes: {} } } },
  ),
  article('guide', { title: 'Guide', description: 'For all', product_ids: ['bolt'] }),
  article(
    'terms',
    { title: 'Terms', description: 'For the trade', product_ids: ['bolt'] },
    { views: { trade: {} } },
  ),
];

const SEARCH = `query($hint: QueryHintInput) { page: findItemsByKeyword(text: "steel", sortFields: "purchasePrice", queryHint: $hint) {
  items { itemId { id } purchasePrice { moneyAmounts { amount } } articles { id } }
} }`;

async function seen(shop, who = {}, hint = {}) {
  const { items } = (await shop.query(SEARCH, { hint }, who)).page;
  return items.map((it) =>
    [it.itemId.id, it.purchasePrice.moneyAmounts[0].amount, ...it.articles.map(({ id }) => id)].join(' '),
  );
}

const PUBLIC = ['bolt 10 guide'];
const TRADE = ['bolt 6 guide terms', 'pallet 900'];

describe.each(TOPOLOGIES)('%s', (topology) => {
  let shop;
  beforeAll(async () => {
    shop = await openShop({ topology, feed, config: { restrictedViews } });
  });
  afterAll(() => shop.close());

  test("a customer's token follows them into the group and out of it, and nobody else sees what they saw", async () => {
    const { id, who } = await newCustomer(shop);
    expect(await seen(shop, who)).toEqual(PUBLIC);
    await setGroup(shop, id, 'wholesale');
    await eventually(async () => expect(await seen(shop, who)).toEqual(TRADE));
    expect(await seen(shop, who, { viewId: 'retail' })).toEqual(PUBLIC);
    expect([await seen(shop), await seen(shop, await shop.signIn())]).toEqual([PUBLIC, PUBLIC]);
    await setGroup(shop, id, null);
    await eventually(async () => expect(await seen(shop, who)).toEqual(PUBLIC));
  });

  test('no hint opens the view to a guest or to another group', async () => {
    const other = await newCustomer(shop);
    await setGroup(shop, other.id, 'staff');
    for (const hint of [{ viewId: 'trade' }, { catalogViews: 'default:trade' }]) {
      for (const who of [{}, other.who]) {
        expect(await shop.attempt(SEARCH, { hint }, who)).toMatchObject({
          code: 'FORBIDDEN',
          data: { page: null },
        });
      }
    }
  });

  test('what exists only there is not found by id, slug, category, facet or spelling', async () => {
    const answer = await shop.query(`{
      byId: findItemById(id: "pallet") { slug }
      byVariant: findItemById(id: "___pallet-xl") { slug }
      bySlug: findItemBySlug(slug: "pallet") { slug }
      findCategories { id }
      all: findItemsByKeyword(text: "") { total facetResult { fields { values { name } } } }
      misspelt: findItemsByKeyword(text: "palet") { total queryHint { autoCorrectQuery autoCorrectQuerySet } }
    }`);
    expect(answer).toMatchObject({
      byId: null,
      byVariant: null,
      bySlug: null,
      all: { total: 1 },
      misspelt: { total: 0 },
    });
    expect(JSON.stringify(answer)).not.toMatch(/pallet|bulk/i);
  });

  test('nor in suggestions, widgets or the Discovery routes, which refuse the view as well', async () => {
    const graph = await shop.query(`{
      findSuggestions(text: "steel") { terms items { displayName } }
      findItemsByWidget(pids: "bolt", queryHint: { widgetType: "item" }) { items { displayName } }
    }`);
    expect(graph.findSuggestions.items).toEqual([{ displayName: 'Steel bolt' }]);
    expect(JSON.stringify(graph)).not.toMatch(/pallet/i);

    for (const [route, inView] of [
      ['/api/v1/core/?request_type=search&search_type=keyword&q=steel&fl=pid,title', 'view_id=trade'],
      ['/api/v2/suggest/?request_type=suggest&q=steel', 'catalog_views=default:trade'],
    ]) {
      const { text } = await shop.request('GET', route);
      expect([/bolt/i.test(text), /pallet/i.test(text)]).toEqual([true, false]);
      expect((await shop.request('GET', `${route}&${inView}`)).status).toBe(403);
    }
  });

  test('an article that exists only there is read and found by a member, and by nobody after them', async () => {
    const query = `{
      findArticleById(id: "terms") { description items { purchasePrice { moneyAmounts { amount } } } }
      findArticles(text: "terms") { items { id } }
    }`;
    const { id, who } = await newCustomer(shop);
    await setGroup(shop, id, 'wholesale');
    await eventually(async () => expect(await seen(shop, who)).toEqual(TRADE));
    expect(await shop.query(query, {}, who)).toEqual({
      findArticleById: {
        description: 'For the trade',
        items: [{ purchasePrice: { moneyAmounts: [{ amount: 6 }] } }],
      },
      findArticles: { items: [{ id: 'terms' }] },
    });
    const guest = await shop.signIn();
    expect(await shop.query(query, {}, guest)).toEqual({
      findArticleById: null,
      findArticles: { items: [] },
    });
    for (const field of ['findArticleById(id: "terms", viewId: "trade")', 'findArticles(viewId: "trade")'])
      expect((await shop.attempt(`{ ${field} { __typename } }`, {}, guest)).code).toBe('FORBIDDEN');
  });

  test("a cart has the contract price, and takes the trade's products, only for a member", async () => {
    const add = `mutation($itemId: String!) { addToCart(addToCartInput: { itemId: $itemId }) {
      code cart { totalPurchasePrice { moneyAmounts { amount } } }
    } }`;
    async function totals(who) {
      const answers = [];
      for (const itemId of ['bolt', 'pallet'])
        answers.push((await shop.query(add, { itemId }, who)).addToCart);
      return answers.map(({ code, cart }) => cart?.totalPurchasePrice.moneyAmounts[0].amount ?? code);
    }
    const { id, who } = await newCustomer(shop);
    await setGroup(shop, id, 'wholesale');
    await eventually(async () => expect(await seen(shop, who)).toEqual(TRADE));
    expect(await totals(who)).toEqual([6, 906]);
    expect(await totals(await shop.signIn())).toEqual([10, 'ITEM_UNAVAILABLE']);
  });

  if (topology === 'over HTTP') {
    test('a subgraph that knows of a group before its gateway does answers as the gateway will cache it', async () => {
      const commerce = new Client(shop.services.commerce);
      const { id, who } = await newCustomer(shop);
      await setGroup(shop, id, 'wholesale');

      const scope = await shop.withStore(({ config }) => defaultScope(config));
      const signed = { [SCOPE_HEADER]: signScope(scope, loadKeystore(shop.env, shop.data)) };
      const pallet = async (headers) =>
        (await commerce.query('{ findItemById(id: "pallet") { slug } }', {}, headers)).findItemById;
      expect([await pallet(who), await pallet({ ...who, ...signed })]).toEqual([{ slug: 'pallet' }, null]);
    });
  }
});

test("a channel's own view, once restricted, gives way to the base records", async () => {
  const channels = { default: { view: 'trade' } };
  const shop = await startShop({ feed, config: { channels } });
  expect(await seen(shop)).toEqual(TRADE);
  shop.configure({ channels, restrictedViews });
  await eventually(async () => expect(await seen(shop)).toEqual(PUBLIC));
});

describe('outside the channels that a restricted view lists', () => {
  const onTradeSite = { host: 'trade.example' };
  let shop;
  let who;
  beforeAll(async () => {
    const config = {
      restrictedViews: { trade: { groups: ['wholesale'], channels: ['b2b'] } },
      channels: { trade: { view: 'trade' } },
      hostGroups: { all: { [onTradeSite.host]: { '/': 'trade' } } },
    };
    shop = await openShop({ feed, config });
    const customer = await newCustomer(shop);
    await setGroup(shop, customer.id, 'wholesale');
    who = customer.who;
  });
  afterAll(() => shop.close());

  test('members get the view only by asking for it', async () => {
    expect([await seen(shop, who), await seen(shop, who, { viewId: 'trade' })]).toEqual([PUBLIC, TRADE]);
  });

  test('a channel that has it as its own shows it to members, on the graph and on the Discovery routes', async () => {
    const member = { ...who, ...onTradeSite };
    const found = async (search, caller) =>
      (await shop.request('GET', `/api/v1/core?q=*&${search}`, undefined, caller)).json.response.docs;

    expect([await seen(shop, member), await seen(shop, onTradeSite)]).toEqual([TRADE, PUBLIC]);
    expect(await found('fl=price&sort=price+asc', member)).toMatchObject([{ price: 6 }, { price: 900 }]);
    expect(await found('fl=price', onTradeSite)).toMatchObject([{ price: 10 }]);
    expect(await found('catalog_name=default', member)).toHaveLength(2);
    expect(await found('catalog_name=default', onTradeSite)).toHaveLength(1);
  });
});
