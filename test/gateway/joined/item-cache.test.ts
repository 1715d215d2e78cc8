import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { setGroup } from '../../support/customers.js';
import { variants } from '../../support/search.js';
import { article, eventually, openShop, product } from '../../support/shop.js';
import { Shopper } from '../../support/shopper.js';

const IDS = ['ash', 'elm', 'fir', 'oak'];
const PRICE = '{ moneyAmounts { amount currency displayValue channelId } }';
const ITEM = `{ itemId { id } name: displayName purchasePrice ${PRICE} url(channel: $channel) customAttrs { name values }
  categories { displayName path } articles { title url customAttrs { name values } }
  variants { itemId { code } listPrice ${PRICE} customAttrs { name values } availability { inStock availableQuantity } } }`;
const FIELDS = [
  `findItemsByKeyword(text: $text, queryHint: $hint) { total items ${ITEM} facetResult { fields { id values { id count } } } }`,
  `findItemsByKeyword(text: $text, queryHint: $hint, sortFields: "inventory") { items ${ITEM} }`,
  'findItemsByKeyword(text: $text, queryHint: $hint) { items { articles { title url(channel: $channel) } } }',
  `findSuggestions(text: $text, queryHint: $hint) { items ${ITEM} }`,
  `findArticles(text: $text) { items { items ${ITEM} } } findItemById(id: "oak", queryHint: $hint) ${ITEM}`,
];

const inWood = (name) => [[{ id: 'wood', name }]];
const stool = (id, price) =>
  product(
    id,
    {
      title: `${id} stool`,
      price,
      url: `/${id}`,
      finish: 'oiled',
      trade_price: 3,
      category_paths: inWood('Wood'),
    },
    {
      variants: variants({
        [`${id}-r`]: { color: 'red', inventory: 2 },
        [`${id}-b`]: { color: 'blue', inventory: 3 },
      }),
      views: { eu: { attributes: { price: price + 1 } }, trade: { attributes: { price: price - 1 } } },
    },
  );
const config = {
  // A step of learning could reorder results between two answers that are compared.
  learning: { ownOrders: false },
  channels: { eu: { view: 'eu', currency: 'EUR', locale: 'de-DE' } },
  hostGroups: { all: { '127.0.0.1': { '/': 'default', '/eu': 'eu' } } },
  restrictedViews: { trade: { groups: ['wholesale'] } },
  limits: { rate: false },
};

let shop;
let customer;
let buyer;
beforeAll(async () => {
  const feed = [
    ...IDS.map((id) => stool(id, 10)),
    article('care', { title: 'Stool care', url: '/care', product_ids: IDS }),
  ];
  // A query with an extension's field is federated, and passes by both caches.
  const extensions = { twin: { typeDefs: 'type Query { twin: Int }' } };
  shop = await openShop({ config, feed, extensions });
  [customer, buyer] = [await Shopper.customer(shop), await Shopper.guest(shop)];
});
afterAll(() => shop.close());

let serial = 0;

/** Resolves once the server has applied the operations, which another connection writes. */
async function feed(...operations) {
  const title = `marker${++serial}`;
  await shop.import([...operations, product('marker', { title, price: 1 }), article('marker', { title })]);
  await eventually(async () => {
    const seen = await shop.query(
      '{ twin findItemById(id: "marker") { displayName } findArticleById(id: "marker") { title } }',
    );
    expect([seen.findItemById?.displayName, seen.findArticleById?.title]).toEqual([title, title]);
  });
}

async function configure(settings) {
  shop.configure({ ...config, ...settings, cors: { origins: [`http://marker${++serial}.example`] } });
  await eventually(async () => {
    const origin = `http://marker${serial}.example`;
    const { headers } = await shop.request('GET', '/healthz', undefined, { origin });
    expect(headers['access-control-allow-origin']).toBe(origin);
  });
}

const put = (section, id, value) =>
  shop.admin(
    'mutation($section: String!, $id: String, $value: JSON!) { putConfigEntry(section: $section, id: $id, value: $value) { id } }',
    { section, id, value },
  );

async function sell(id, n) {
  const { success } = await buyer.add(`${id}___${id}-${n % 2 ? 'r' : 'b'}`, 1 + (n % 3 === 0 ? 1 : 0));
  if (success) await buyer.buy({});
}

const CHANGES = {
  sell,
  sellAgain: sell,
  restock: (id, n) => feed(stool(id, 11 + n)),
  renameCategory: (id, n) =>
    feed({
      op: 'add',
      path: `/products/${id}/attributes/category_paths`,
      value: inWood(n % 2 ? 'Timber' : 'Wood'),
    }),
  addArticle: (id, n) => feed(article(`about${n % 2}`, { title: `Stool note ${n}`, product_ids: [id] })),
  editArticle: (_, n) =>
    shop
      .admin(`mutation { editArticle(id: "care", attributes: { title: "Stool care ${n}" }) { id } }`)
      .then(() =>
        shop.attempt(
          'mutation { runArticleAction(id: "care", action: "publish") { message } }',
          {},
          { authorization: `Bearer ${shop.adminKey}` },
          '/admin/graphql',
        ),
      ),
  hideAttribute: (_, n) => configure({ search: { attributes: { finish: { returned: n % 2 === 0 } } } }),
  changeLocale: (_, n) =>
    put('channels', 'eu', { view: 'eu', currency: 'EUR', locale: n % 2 ? 'fr-FR' : 'de-DE' }),
  burySoldOut: (_, n) =>
    put('rules', 'stock', { id: 'stock', ...(n % 2 && { exclude: { in_stock: ['false'] } }) }),
  changeGroup: (_, n) => setGroup(shop, customer.id, n % 2 ? 'wholesale' : null),
};

const READS = fc.sample(
  fc.record({
    field: fc.constantFrom(...FIELDS),
    path: fc.constantFrom('/graphql', '/eu/graphql'),
    isCustomer: fc.boolean(),
    variables: fc.record({
      text: fc.constantFrom('stool', 'blue stool', 'oak'),
      channel: fc.constantFrom(null, 'eu'),
      hint: fc.constantFrom(
        null,
        { viewId: 'eu' },
        { customAttrFields: ['finish', 'in_stock'], customVariantListPriceField: 'trade_price' },
        { facetFieldFilters: [{ id: 'color', values: ['blue'] }] },
        { facetFieldFilters: [{ id: 'in_stock', values: ['false'] }] },
      ),
    }),
  }),
  16,
);

test('cached items and answers equal those of an uncached twin, whatever changes', async () => {
  const change = fc.tuple(fc.constantFrom(...Object.keys(CHANGES)), fc.constantFrom(...IDS), fc.nat(20));
  const everyKind = Object.keys(CHANGES).map((name) => [name, 'oak', 1]);
  const results = new Set();

  for (const [name, id, n] of [...everyKind, ...fc.sample(change, 16)]) {
    for (const { field, path, isCustomer, variables } of READS) {
      const ask = (more) => {
        const query = `query($text: String!, $hint: QueryHintInput, $channel: String) { ${field} ${more} }`;
        return shop.request('POST', path, { query, variables }, isCustomer ? customer.who : {});
      };
      const [cached, twin] = [await ask(''), await ask('twin')];
      expect([cached.json.errors, twin.headers['storegraph-cache']]).toEqual([undefined, 'miss']);
      expect({ ...cached.json.data, twin: null }, `before ${name} ${id} ${n}`).toEqual(twin.json.data);
      results.add(cached.headers['storegraph-cache']);
    }
    await CHANGES[name](id, n);
  }
  expect(results).toEqual(new Set(['hit', 'miss']));
});
