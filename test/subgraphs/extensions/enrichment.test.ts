import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { rootSubgraph } from '../../support/federated-stub.js';
import { eventually, newShop, product, startShop, TOPOLOGIES } from '../../support/shop.js';
import { stubServer } from '../../support/stub-server.js';

const feed = [
  product('desk', { title: 'Desk', price: 90, sku: 'D/1' }, { views: { eu: {} } }),
  product(
    'shirt',
    { title: 'Shirt', price: 5, 'private.Lager Nr/Ä': 'L7' },
    { variants: { s: { attributes: { sku: 'S-1' } }, m: { attributes: { size: 'M' } } } },
  ),
  ...['lamp', 'rug', 'vase'].map((id) => product(id, { title: id, price: 10 })),
];

const ANSWERS = {
  '/products/desk': [
    200,
    '<product><weight>12.5</weight><parts><part code="leg"><count>4</count></part></parts></product>',
  ],
  '/products/lamp': [200, '{"weight":"heavy","parts":{"part":[{"@code":"bulb","count":1}]}}'],
  '/products/vase': [500, 'Secret stack trace'],
  '/bins/L7/s/S-1': [200, '{"quantity":3}'],
  '/stock/D%2F1?view=eu': [200, '{"quantity":"7"}'],
};

const itemFields = {
  stock: { space: 'pim', path: '/stock/{attributes.sku}?view={view}', from: 'quantity', type: 'Int' },
  data: {
    space: 'pim',
    path: '/products/{id}',
    type: 'ProductData',
    fields: {
      weight: 'Float',
      parts: { type: ['Part'], from: 'parts/part', fields: { code: { from: '@code' }, count: 'Int' } },
    },
  },
};

const variantFields = {
  stock: {
    space: 'pim',
    path: '/bins/{attributes.private.Lager Nr/Ä}/{code}/{attributes.sku}',
    from: 'quantity',
    type: 'Int',
  },
  regional: { space: 'pim', path: '/{view}/{code}' },
};

function answer({ url }, response) {
  const [status, body] = ANSWERS[url] ?? [404, ''];
  response.writeHead(status).end(body);
}

test.each(TOPOLOGIES)(
  '%s, items gain typed fields, and a failure nulls its own field alone',
  async (topology) => {
    const pim = await stubServer(answer);
    const config = { resourceSpaces: { pim: { baseUrl: pim.url } }, itemFields, variantFields };
    const shop = await startShop({ topology, feed, config });

    const { data, errors } = await shop.attempt(`{
    findItemsByIds(ids: ["desk", "lamp", "rug", "vase"]) { items { displayName data { weight parts { code count } } } }
  }`);
    expect(data.findItemsByIds.items).toEqual([
      { displayName: 'Desk', data: { weight: 12.5, parts: [{ code: 'leg', count: 4 }] } },
      { displayName: 'lamp', data: { weight: null, parts: [{ code: 'bulb', count: 1 }] } },
      { displayName: 'rug', data: null },
      { displayName: 'vase', data: null },
    ]);
    expect(errors.map(({ message, extensions }) => `${extensions.code}: ${message}`).sort()).toEqual([
      'UPSTREAM_FAILED: The backend sent "heavy", which is no Float.',
      'UPSTREAM_FAILED: The resource space "pim" answered with status 500.',
    ]);

    const stock = `{
    desk: findItemById(id: "desk", queryHint: { viewId: "eu", customAttrFields: ["brand"] }) { stock }
    lamp: findItemById(id: "lamp") { stock }
  }`;
    expect(await shop.query(stock)).toEqual({ desk: { stock: 7 }, lamp: { stock: null } });

    const shirt = await shop.query(
      '{ findItemById(id: "shirt") { customAttrs { name } variants { itemId { code } stock regional } } }',
    );
    expect(shirt.findItemById.customAttrs).toEqual([]);
    expect(shirt.findItemById.variants).toHaveLength(2);
    expect(shirt.findItemById.variants).toEqual(
      expect.arrayContaining([
        { itemId: { code: 's' }, stock: 3, regional: null },
        { itemId: { code: 'm' }, stock: null, regional: null },
      ]),
    );
  },
);

test('a subgraph can refer to a variant by its key', async () => {
  const sdl = `type ItemId { id: String! code: String }  type Query { picks: [ItemVariant] }
    type ItemVariant { itemId: ItemId! }`;
  const picks = ['m', 'none'].map((code) => ({ itemId: { id: 'shirt', code } }));
  const federated = sdl.replace(
    'type ItemVariant { itemId: ItemId!',
    'extend type ItemVariant @key(fields: "itemId { id code }") { itemId: ItemId! @external',
  );
  const { url } = await stubServer(rootSubgraph(sdl, { picks, _service: { sdl: federated } }));
  const shop = await startShop({ feed, config: { subgraphs: { picks: { url } } } });
  expect(await shop.query('{ picks { varAttrs { values } } }')).toEqual({
    picks: [{ varAttrs: [{ values: ['M'] }] }, { varAttrs: null }],
  });
});

test('an extension calls a space, which follows the configuration', async () => {
  const pim = await stubServer(({ url }, response) => response.end(JSON.stringify({ url })));
  const resolve = async (_, __, { resources }) => (await resources.resolve('pim', '/a')).text('url');
  const shop = await startShop({
    config: { resourceSpaces: { pim: { baseUrl: `${pim.url}/v1`, cache: { lifetime: '1h' } } } },
    extensions: {
      asked: { typeDefs: 'type Query { asked: String }', resolvers: { Query: { asked: resolve } } },
    },
  });
  expect(await shop.query('{ asked }')).toEqual({ asked: '/v1/a' });
  shop.configure({ resourceSpaces: { pim: { baseUrl: `${pim.url}/v2` } } });
  await eventually(async () => expect(await shop.query('{ asked }')).toEqual({ asked: '/v2/a' }));
});

test.each([
  [{ space: 'erp' }, 'itemFields.extra.space: There is no "erp"'],
  [{ path: '/{sku}' }, 'itemFields.extra.path: The variables are {id}'],
  [{ type: 'Specs' }, 'Specs needs fields'],
  [{ type: 'Int!' }, 'itemFields.extra.type: Expected a type'],
  [{ type: 'Price', fields: { a: 'Int' } }, 'The type name Price is taken'],
  [{ name: 'description' }, 'itemFields.description: Item already has this field'],
  [{ type: 'Specs', fields: { 'a-b': 'Int' } }, 'Expected a name'],
])('the field %j stops the start', async ({ name = 'extra', ...field }, message) => {
  const shop = newShop();
  const extra = { space: 'pim', path: '/{id}', ...field };
  shop.configure({ resourceSpaces: { pim: { baseUrl: 'http://pim.test' } }, itemFields: { [name]: extra } });
  await expect(shop.serve()).rejects.toThrow(message);
});

test('the example runs, and its items outlive its backend', async () => {
  const pim = spawn(process.execPath, ['examples/enrichment/pim.mjs'], { env: { PIM_PORT: '0' } });
  onTestFinished(() => pim.kill());
  const shop = newShop();
  shop.env.PIM_URL = String(await once(pim.stdout, 'data')).trim();
  cpSync('examples/enrichment/config', shop.config, { recursive: true });
  await shop.import(feed);
  await shop.serve();

  const ask = (id) =>
    shop.attempt(`{ findItemById(id: "${id}") { displayName productData { sku care manual } } }`);
  expect((await ask('desk')).data.findItemById.productData).toEqual({
    sku: 'desk',
    care: expect.arrayContaining(['Store dry']),
    manual: 'https://manuals.example.com/en-US/desk.pdf',
  });
  pim.kill();
  await once(pim, 'exit');
  expect(await ask('rug')).toMatchObject({
    code: 'UPSTREAM_FAILED',
    data: { findItemById: { displayName: 'rug', productData: null } },
  });
});
