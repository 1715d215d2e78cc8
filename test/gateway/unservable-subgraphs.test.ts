import { ApolloGateway } from '@apollo/gateway';
import { expect, test, vi } from 'vitest';
import { compose, NOTHING_COMPOSED } from '../../gateway/graph/compose.js';
import { FAST_POLLING, rootSubgraph } from '../support/federated-stub.js';
import { eventually, startShop } from '../support/shop.js';
import { graphHandler, stubServer } from '../support/stub-server.js';

const link = (spec, rest) => `extend schema @link(url: "https://specs.apollo.dev/${spec}", ${rest})`;
const federation = (imports) => link('federation/v2.12', `import: [${imports}]`);
const offer = (staff) =>
  new Map([
    ['shop', 'type Query { name: String }'],
    ['staff', staff],
  ]);
const payroll = (directive) => `type Query { open: Int payroll: Int ${directive} }`;

const RESTRICTED = [
  ['@authenticated', federation('"@authenticated"') + payroll('@authenticated')],
  ['@requiresScopes', federation('"@requiresScopes"') + payroll('@requiresScopes(scopes: [["hr"]])')],
  ['@policy', federation('"@policy"') + payroll('@policy(policies: [["hr"]])')],
  ['@staff', federation('{ name: "@authenticated", as: "@staff" }') + payroll('@staff')],
  ['@fed__authenticated', link('federation/v2.5', 'as: "fed"') + payroll('@fed__authenticated')],
  ['@federation__policy', federation('"@key"') + payroll('@federation__policy(policies: [["hr"]])')],
  ['@authenticated', payroll('@authenticated')],
  [
    '@login',
    `${federation('"@key"')} ${link('authenticated/v0.1', 'as: "login"')}
     directive @login on FIELD_DEFINITION ${payroll('@login')}`,
  ],
  [
    '@guard',
    `${federation('"@key"')} @link(url: "https://example.com/guard/v1.0", import: ["@guard"], for: SECURITY)
     directive @guard on FIELD_DEFINITION ${payroll('@guard')}`,
  ],
  [
    '@authenticated',
    `${federation('"@authenticated"')} scalar Pay @authenticated type Query { open: Int payroll: Pay }`,
  ],
];

const whileOpen = compose(offer(payroll('')), NOTHING_COMPOSED);

test.each(RESTRICTED)('a field under %s is not served, not even from the last good schema', (name, sdl) => {
  expect(whileOpen.supergraph).toContain('payroll');
  const { schemas, supergraph, rejections } = compose(offer(sdl), whileOpen);
  expect([...schemas.keys()]).toEqual(['shop']);
  expect(supergraph).not.toContain('payroll');
  expect([...rejections]).toEqual([['staff', expect.stringContaining(`${name} on Query.payroll`)]]);
});

test('a last good schema that lacks the restricted field stays', () => {
  const lastGood = compose(offer('type Query { open: Int }'), NOTHING_COMPOSED);
  expect(compose(offer(RESTRICTED[0][1]), lastGood).supergraph).toBe(lastGood.supergraph);
});

test.each([
  [
    'context/v0.1',
    `${federation('"@key", "@context", "@fromContext"')} type Query { team: Team }
     type Team @key(fields: "id") @context(name: "team") { id: ID! lead: Lead }
     type Lead @key(fields: "id") { id: ID! pay(team: ID @fromContext(field: "$team { id }")): Int }`,
  ],
  ['cacheTag/v0.1', federation('"@cacheTag"') + payroll('@cacheTag(format: "pay")')],
  ['cannot serve it', 'type Query { find(where: Where = {}): Int } input Where { not: Where = {} }'],
])('a schema that composes but cannot be served is left out alone: %s', (cause, sdl) => {
  const { schemas, rejections } = compose(offer(sdl), NOTHING_COMPOSED);
  expect([[...schemas.keys()], [...rejections]]).toEqual([
    ['shop'],
    [['staff', expect.stringContaining(cause)]],
  ]);
});

test.each([
  ['an unused import', federation('"@authenticated"') + payroll('')],
  ['a directive of its own', `directive @authenticated on FIELD_DEFINITION ${payroll('@authenticated')}`],
  ['@inaccessible', federation('"@inaccessible"') + payroll('@inaccessible')],
])('a subgraph with %s is served', (_, sdl) => {
  expect([...compose(offer(sdl), NOTHING_COMPOSED).schemas.keys()]).toEqual(['shop', 'staff']);
});

test('a subgraph that cannot be served holds back neither the start nor later changes', async () => {
  const staffWith = (sdl) =>
    graphHandler('type Query { _service: Service payroll: Int } type Service { sdl: String }', {
      _service: { sdl },
      payroll: 9,
    });
  const staff = await stubServer(staffWith(RESTRICTED[0][1]));
  const stock = await stubServer(rootSubgraph('type Query { inStock: Int }', { inStock: 1 }));
  const subgraphs = { staff: { url: staff.url }, stock: { url: stock.url } };
  const shop = await startShop({ config: { ...FAST_POLLING, subgraphs } });
  const degraded = async () => (await shop.request('GET', '/healthz')).json.degraded;
  expect(await eventually(() => shop.query('{ inStock }'))).toEqual({ inStock: 1 });
  expect(await degraded()).toContain('staff');

  staff.handle = staffWith(payroll(''));
  expect(await eventually(() => shop.query('{ payroll }'))).toEqual({ payroll: 9 });

  staff.handle = staffWith(RESTRICTED[0][1]);
  stock.handle = rootSubgraph('type Query { onOrder: Int }', { onOrder: 2 });
  expect(await eventually(() => shop.query('{ onOrder }'))).toEqual({ onOrder: 2 });
  await eventually(async () => expect((await shop.attempt('{ payroll }')).status).toBe(400));
  expect(await degraded()).toContain('staff');
});

test('a graph that fails to load for an unforeseen reason is never reported as healthy', async () => {
  vi.spyOn(ApolloGateway.prototype, 'load').mockRejectedValue(new Error('Unforeseen'));
  const shop = await startShop();
  expect((await shop.request('GET', '/healthz')).json.degraded).toContain('commerce');
  expect((await shop.request('GET', '/readyz')).status).toBe(503);
});
