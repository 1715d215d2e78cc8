import { makeExecutableSchema } from '@graphql-tools/schema';
import { GraphQLError, GraphQLScalarType } from 'graphql';
import { expect, test } from 'vitest';
import { newShop, startShop } from '../../support/shop.js';

test('a module from the configuration joins the graph, with access data and the database', async () => {
  const shop = newShop();
  shop.configure({ extensions: { gifts: { module: './gifts.mjs' } } });
  shop.file(
    'config/gifts.mjs',
    `export const typeDefs = 'type Query { gifts: [String] }  type Mutation { wrap(name: String!): Boolean }';
     export const setup = ({ database }) => database.write((db) =>
       db.schema.createTable('gifts').ifNotExists().addColumn('owner', 'text').addColumn('name', 'text').execute());
     export const resolvers = {
       Query: {
         async gifts(_, __, { database, requireAccess }) {
           const { shopperId } = await requireAccess();
           const rows = await database.read.selectFrom('gifts').select('name').where('owner', '=', shopperId).execute();
           return rows.map(({ name }) => name);
         },
       },
       Mutation: {
         async wrap(_, { name }, { database, requireAccess }) {
           const { shopperId: owner } = await requireAccess();
           await database.write((db) => db.insertInto('gifts').values({ owner, name }).execute());
           return true;
         },
       },
     };`,
  );
  await shop.serve();
  const who = await shop.signIn();
  await shop.query('mutation { wrap(name: "Scarf") }', {}, who);
  expect(await shop.query('{ gifts payments { id } }', {}, who)).toEqual({ gifts: ['Scarf'], payments: [] });
  expect(await shop.query('{ gifts }', {}, await shop.signIn())).toEqual({ gifts: [] });
});

test('a schema behaves as under graphql-js, whatever its roots are called', async () => {
  const schema = makeExecutableSchema({
    typeDefs:
      'schema { query: Root }  type Root { card: Card }  type Card { points(times: Int): Int  owner: String }',
    resolvers: {
      Root: { card: () => ({ points: ({ times }) => 2 * times, owner: Promise.resolve('Ada') }) },
    },
  });
  const shop = await startShop({ extensions: { loyalty: { schema } } });
  expect(await shop.query('{ card { mine: points(times: 3) owner } }')).toEqual({
    card: { mine: 6, owner: 'Ada' },
  });
});

test('a GraphQLError reaches the caller, and any other error is masked', async () => {
  const fail = (error) => () => Promise.reject(error);
  const resolvers = {
    Query: {
      meant: fail(new GraphQLError('Sold out.', { extensions: { code: 'SOLD_OUT' } })),
      slip: fail(new Error('password=1')),
    },
  };
  const shop = await startShop({
    extensions: { faulty: { typeDefs: 'type Query { meant: Int  slip: Int }', resolvers } },
  });
  expect(await shop.attempt('{ meant }')).toMatchObject({ code: 'SOLD_OUT', message: 'Sold out.' });
  const slipped = await shop.attempt('{ slip }');
  expect(slipped.code).toBe('INTERNAL_SERVER_ERROR');
  expect(JSON.stringify(slipped)).not.toContain('password');
});

test('an extension that is invalid or defines a field again is left out, and payments keep working', async () => {
  const extensions = {
    twice: { typeDefs: 'type Query { payments: String  extra: Int }' },
    sameType: { typeDefs: 'type CustomPayment { id: Int }  type Query { mine: CustomPayment }' },
    unprintable: { typeDefs: 'scalar Json  type Query { find(where: Json = { a: 1 }): Int }' },
    reserved: { typeDefs: 'type join__Graph { id: Int }  type Query { graph: join__Graph }' },
    live: { typeDefs: 'type Query { now: Int }  type Subscription { tick: Int }' },
    invalid: { typeDefs: 'type Query { broken: Missing }' },
  };
  const shop = await startShop({ extensions });
  expect(await shop.query('{ payments { id } }', {}, await shop.signIn())).toEqual({ payments: [] });
  expect(await shop.query('{ now __schema { subscriptionType { name } } }')).toEqual({
    now: null,
    __schema: { subscriptionType: null },
  });
  for (const query of ['{ extra }', '{ mine { id } }', '{ find }', '{ graph { id } }']) {
    expect((await shop.attempt(query)).code).toBe('GRAPHQL_VALIDATION_FAILED');
  }
});

test('a module that does not load stops the start, naming its setting', async () => {
  const shop = newShop();
  shop.configure({ extensions: { gifts: { module: './missing.js' } } });
  await expect(shop.serve()).rejects.toThrow(
    /shop\.yaml:4: extensions\.gifts\.module: Cannot load \.\/missing\.js/,
  );
});

test('inputs reach a resolver with their defaults, enum values and parsed scalars', async () => {
  const typeDefs = `scalar Day  scalar Anything  enum Tier { GOLD BASIC }
    input Filter { text: String! = ""  tier: Tier = GOLD  any: [Filter!] }
    type Query { echo(filter: Filter, day: Day, extra: Anything): Anything  tier: Tier }`;
  const resolvers = {
    Tier: { GOLD: 2, BASIC: 0 },
    Day: new GraphQLScalarType({ name: 'Day', parseValue: (text) => new Date(text) }),
    Query: { echo: (_, { day, ...rest }) => ({ ...rest, year: day.getUTCFullYear() }), tier: () => 0 },
  };
  const shop = await startShop({ extensions: { loyalty: { typeDefs, resolvers } } });
  const query = `query($filter: Filter, $day: Day = "2027-03-01", $size: Float) {
    echo(filter: $filter, day: $day, extra: { size: $size })
    tier
  }`;
  expect(await shop.query(query, { filter: { any: [{ tier: 'BASIC' }] }, size: 4 })).toEqual({
    echo: { filter: { text: '', tier: 2, any: [{ text: '', tier: 0 }] }, extra: { size: 4 }, year: 2027 },
    tier: 'BASIC',
  });
});

test('an input with @oneOf joins the graph, and is enforced', async () => {
  const typeDefs = 'input By @oneOf { id: Int  name: String }  type Query { card(by: By!): Int }';
  const resolvers = { Query: { card: (_, { by }) => by.id } };
  const shop = await startShop({ extensions: { loyalty: { typeDefs, resolvers } } });
  expect(await shop.query('{ card(by: { id: 7 }) }')).toEqual({ card: 7 });
  expect((await shop.attempt('{ card(by: { id: 7, name: "Ada" }) }')).message).toMatch(/exactly one key/);
});

test('a module whose default export is a schema has its setup run', async () => {
  const shop = newShop();
  shop.file(
    'config/ready.mjs',
    `import { createRequire } from 'node:module';
     const schema = createRequire(${JSON.stringify(import.meta.url)})('graphql').buildSchema('type Query { ready: Boolean }');
     let ready = false;
     schema.getQueryType().getFields().ready.resolve = () => ready;
     export const setup = async () => { ready = true; };
     export default schema;`,
  );
  shop.configure({ extensions: { ready: { module: './ready.mjs' } } });
  await shop.serve();
  expect(await shop.query('{ ready }')).toEqual({ ready: true });
});
