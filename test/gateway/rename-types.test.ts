import { expect, test } from 'vitest';
import { newShop, startShop } from '../support/shop.js';
import { graphHandler, stubServer } from '../support/stub-server.js';

const TYPES = `union Found = Category | Tag  type Tag { label: String }  input AddressInput { zip: Int }
  type Query { found(near: AddressInput): [Found] }`;

function subgraph(types, entityFields, rootValue) {
  const sdl = types.replace(/type Category/, '$& @key(fields: "id")');
  return graphHandler(
    `${types} scalar _Any  union _Entity = Category  type _Service { sdl: String }
     extend type Query { _service: _Service!  _entities(representations: [_Any!]!): [_Entity]! }`,
    {
      _service: { sdl },
      _entities: ({ representations }) => representations.map((it) => ({ ...it, ...entityFields })),
      ...rootValue,
    },
  );
}

const blog = () =>
  stubServer(
    subgraph(
      `${TYPES} type Category { id: Int! }`,
      {},
      {
        found: ({ near }) => [
          { __typename: 'Category', id: near.zip },
          { __typename: 'Tag', label: 'Category' },
        ],
      },
    ),
  );

test('a clash of type names is reported with the setting that mends it', async () => {
  const shop = await startShop({ config: { subgraphs: { blog: { url: (await blog()).url } } } });
  const { subgraphs } = await shop.admin('{ subgraphs { name problems } }');
  expect(subgraphs.find(({ name }) => name === 'blog').problems).toEqual([
    expect.stringMatching(/set subgraphs\.blog\.renameTypes to \{.*Category: BlogCategory/),
  ]);
});

test('renamed types keep their own names towards the subgraph, which is sent its fixed headers', async () => {
  const counts = await stubServer(
    subgraph('type Query { unused: Int } type Category { id: Int!  posts: Int }', { posts: 3 }),
  );
  const shop = await startShop({
    config: {
      subgraphs: {
        blog: {
          url: (await blog()).url,
          renameTypes: { Category: 'BlogCategory', AddressInput: 'BlogAddress' },
        },
        counts: {
          url: counts.url,
          renameTypes: { Category: 'BlogCategory' },
          headers: { 'X-Api-Key': 'k1', Authorization: 'Basic own' },
        },
      },
    },
  });
  const query =
    'query($near: BlogAddress) { found(near: $near) { kind: __typename ... on BlogCategory { id posts } ... on Tag { label } } }';
  expect(await shop.query(query, { near: { zip: 7 } }, await shop.signIn())).toEqual({
    found: [
      { kind: 'BlogCategory', id: 7, posts: 3 },
      { kind: 'Tag', label: 'Category' },
    ],
  });
  for (const { headers } of counts.requests)
    expect(headers).toMatchObject({ 'x-api-key': 'k1', authorization: 'Basic own' });
});

test.each([
  [{ blog: { url: 'http://127.0.0.1:1', renameTypes: { Query: 'Blog' } } }, 'Root types'],
  [{ blog: { url: 'http://127.0.0.1:1', renameTypes: { A: 'C', B: 'C' } } }, 'a name of its own'],
  [{ blog: { url: 'http://127.0.0.1:1', headers: { 'x-key': 'a\r\nb: c' } } }, 'on one line'],
  [{ commerce: false }, 'not switched off'],
])('%j is refused', async (subgraphs, cause) => {
  const shop = newShop();
  shop.configure({ subgraphs });
  await expect(shop.withStore(() => {})).rejects.toThrow(cause);
});
