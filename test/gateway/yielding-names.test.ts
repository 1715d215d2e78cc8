// A shop that wrote these names against the first release, which had none of them, must keep them.
import { expect, test } from 'vitest';
import { rootSubgraph } from '../support/federated-stub.js';
import { product, startShop } from '../support/shop.js';
import { Shopper } from '../support/shopper.js';
import { stubServer } from '../support/stub-server.js';

const typeDefs = 'type Query { paymentProviders: Int } type Mutation { cancelOrder(number: Int!): String }';
const Query = { paymentProviders: () => 2 };
const Mutation = { cancelOrder: () => 'Cancelled' };

test.each([
  ['extension', async () => ({ extensions: { own: { typeDefs, resolvers: { Query, Mutation } } } })],
  [
    'subgraph',
    async () => {
      const { url } = await stubServer(rootSubgraph(typeDefs, { ...Query, ...Mutation }));
      return { config: { subgraphs: { own: { url } } } };
    },
  ],
])("a shop's %s keeps a root field that a later release has too", async (_, options) => {
  const shop = await startShop(await options());
  expect(await shop.query('{ paymentProviders payments { id } }', {}, await shop.signIn())).toEqual({
    paymentProviders: 2,
    payments: [],
  });
  expect(await shop.query('mutation { cancelOrder(number: 1) }')).toEqual({ cancelOrder: 'Cancelled' });
  expect(await shop.query('{ findItemsByKeyword(text: "") { total } }')).toEqual({
    findItemsByKeyword: { total: 0 },
  });
});

const OWN_TYPES = `type OrderParcel { grams: Int }  enum CustomPaymentFlow { INVOICE }
  type Query { parcel(flow: CustomPaymentFlow): OrderParcel }`;
const parcel = () => ({ grams: 250 });

/** What is left of the built-in types still works, from cart to payment. */
async function expectToSell(shop) {
  const guest = await Shopper.guest(shop);
  expect(await guest.pay(await guest.buy({ mug: 1 }))).toMatchObject({ state: 'PENDING' });
  expect((await shop.admin('{ subgraphs { problems } }')).subgraphs.flatMap((it) => it.problems)).toEqual([]);
}

const feed = [product('mug', { title: 'Mug', price: 20 })];

test.each([
  [
    'extension',
    async () => ({ extensions: { own: { typeDefs: OWN_TYPES, resolvers: { Query: { parcel } } } } }),
  ],
  [
    'subgraph',
    async () => {
      const { url } = await stubServer(rootSubgraph(OWN_TYPES, { parcel }));
      return { config: { subgraphs: { own: { url } } } };
    },
  ],
])("a shop's %s keeps a type that a later release has too", async (_, options) => {
  const shop = await startShop({ feed, ...(await options()) });
  expect(await shop.query('{ parcel(flow: INVOICE) { grams } }')).toEqual({ parcel: { grams: 250 } });
  await expectToSell(shop);
});

test('so do its itemFields', async () => {
  const { url } = await stubServer((_, response) =>
    response.writeHead(200, { 'content-type': 'application/json' }).end('{ "name": "Box" }'),
  );
  const field = (type) => ({ space: 'pim', path: '/{id}', type, fields: { name: 'String' } });
  const itemFields = { box: field('OrderParcelItem'), terms: field('CustomPaymentFlow') };
  const shop = await startShop({ feed, config: { resourceSpaces: { pim: { baseUrl: url } }, itemFields } });
  expect(await shop.query('{ findItemById(id: "mug") { box { name } terms { name } } }')).toEqual({
    findItemById: { box: { name: 'Box' }, terms: { name: 'Box' } },
  });
  await expectToSell(shop);
});
