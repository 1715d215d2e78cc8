import { ApolloGateway, IntrospectAndCompose, RemoteGraphQLDataSource } from '@apollo/gateway';
import { ApolloServer } from '@apollo/server';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { itemSubgraph } from '../support/federated-stub.js';
import { article, openShop, product, startShop } from '../support/shop.js';
import { stubServer } from '../support/stub-server.js';

const feed = [
  product('mug', { title: 'Mug', price: 9 }),
  article('care', { title: 'Care', product_ids: ['mug'] }),
];
const ENTITIES =
  'query($representations: [_Any!]!) { _entities(representations: $representations) { ... on Item { displayName } } }';
const item = (id) => ({ __typename: 'Item', itemId: { id, code: id } });

/** A stock Apollo Gateway in front of the shop and one more subgraph. */
async function frontGateway(shop, handle) {
  vi.stubEnv('APOLLO_TELEMETRY_DISABLED', 'true');
  const subgraphs = [
    { name: 'shop', url: `${shop.url}/subgraph` },
    { name: 'theirs', url: (await stubServer(handle)).url },
  ];
  const willSendRequest = ({ request, context }) => {
    for (const [name, value] of Object.entries(context.headers ?? {})) request.http.headers.set(name, value);
  };
  const gateway = new ApolloGateway({
    supergraphSdl: new IntrospectAndCompose({ subgraphs }),
    buildService: ({ url }) => new RemoteGraphQLDataSource({ url, willSendRequest }),
  });
  const server = new ApolloServer({ gateway, stopOnTerminationSignals: false });
  await server.start();
  onTestFinished(() => server.stop());
  return async (query, headers) =>
    (await server.executeOperation({ query }, { contextValue: { headers } })).body.singleResult;
}

let shop;
beforeAll(async () => {
  shop = await openShop({ feed, config: { limits: { entities: 50 } } });
});
afterAll(() => shop.close());

test('a stock gateway joins our items with its own subgraph, both ways, and forwards a payment', async () => {
  const ask = await frontGateway(
    shop,
    itemSubgraph({
      itemFields: 'stars: Int',
      entity: () => ({ stars: 5 }),
      queryFields: 'top: [Item]',
      rootValue: { top: [item('mug'), item('gone')] },
    }),
  );
  expect(
    await ask(
      '{ findItemsByKeyword(text: "mug") { items { stars } } top { displayName article { title } } }',
    ),
  ).toEqual({
    data: {
      findItemsByKeyword: { items: [{ stars: 5 }] },
      top: [
        { displayName: 'Mug', article: { title: 'Care' } },
        { displayName: null, article: null },
      ],
    },
  });

  const who = await shop.signIn();
  const { data } = await ask('mutation { makePayment(paymentInput: { moneyAmount: 9 }) { id } }', who);
  expect(await ask('{ payments { id } }', who)).toEqual({ data: { payments: [data.makePayment] } });
});

test("federation's fields are on /subgraph alone, under the same token check and limits", async () => {
  const ask = (representations, headers = {}, path = '/subgraph') =>
    shop.attempt(ENTITIES, { representations }, headers, path);
  expect((await ask([item('mug')])).data).toEqual({ _entities: [{ displayName: 'Mug' }] });
  expect((await ask([item('mug')], {}, '/graphql')).code).toBe('GRAPHQL_VALIDATION_FAILED');
  expect((await ask([item('mug')], { authorization: 'Bearer forged' })).code).toBe('TOKEN_INVALID');
  expect((await ask([{ __typename: 'Order', id: '1' }])).code).toBe('BAD_USER_INPUT');
  expect((await ask(Array(51).fill(item('mug')))).message).toContain('limits.entities is 50');
});

test('the bare key is offered to Federation 1 alone', async () => {
  const sdlAt = async (path) => (await shop.query('{ _service { sdl } }', {}, {}, path))._service.sdl;
  expect(await sdlAt('/subgraph')).not.toContain('@key(fields: "itemId")');
  expect(await sdlAt('/subgraph?federation=1')).toContain('@key(fields: "itemId")');
});

test("with our articles switched off, the shop's own article service takes their place", async () => {
  const without = await startShop({ feed, config: { subgraphs: { articles: false } } });
  const ask = await frontGateway(
    without,
    itemSubgraph({
      types: 'type Article { description: String! }',
      itemFields: 'article: Article',
      entity: () => ({ article: { description: 'Theirs' } }),
    }),
  );
  expect(await ask('{ findItemById(id: "mug") { article { description } } }')).toEqual({
    data: { findItemById: { article: { description: 'Theirs' } } },
  });
  expect((await without.request('GET', '/healthz')).json).toEqual({ status: 'ok' });
});
