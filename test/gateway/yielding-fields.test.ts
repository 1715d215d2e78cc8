// A shop that wrote these fields against the first release, which had neither, must keep them.
import { expect, test } from 'vitest';
import { rootSubgraph } from '../support/federated-stub.js';
import { startShop } from '../support/shop.js';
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
