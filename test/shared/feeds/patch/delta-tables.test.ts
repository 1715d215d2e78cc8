import { expect, test } from 'vitest';
import { stockOf } from '../../../../shared/feeds/inventory.js';
import { readRecord } from '../../../../shared/feeds/storage/snapshot.js';
import { workbook } from '../../../support/exports.js';
import { add, openCatalogs, shareCatalogs } from '../../../support/feeds.js';

const CATALOG = {
  jug: {
    attributes: {
      title: 'Jug',
      description: 'Salt glazed',
      price: 10,
      sale_price: 8,
      inventory: 3,
      sku: 'J-1',
    },
  },
  tee: {
    attributes: { title: 'Tee', fabric: 'Linen' },
    variants: {
      s: { attributes: { size: 'S', price: 20, inventory: 1, sku: 'T-S' } },
      l: { attributes: { size: 'L', price: 20, inventory: 2, sku: 'T-L' } },
    },
    views: { eu: { attributes: { title: 'Shirt' } } },
  },
};

const shared = shareCatalogs();
let deltas = 0;

async function afterDelta(file) {
  const catalog = `delta${deltas++}`;
  const whole = Object.entries(CATALOG).map(([id, record]) => add(`/products/${id}`, record));
  await shared.send(whole, { catalog });
  const { errors, warnings } = await shared.send(file, { catalog });
  return { errors, warned: warnings.map(({ code }) => code), products: await shared.records(catalog) };
}

/** The catalog with some attributes set, or removed by undefined. */
function changed(changes) {
  const catalog = structuredClone(CATALOG);
  for (const [id, attributes] of Object.entries(changes))
    Object.assign((catalog[id] ?? catalog.tee.variants[id]).attributes, attributes);
  return catalog;
}

test.each([
  ['id,price\njug,12\nl,25\n', { jug: { price: 12 }, l: { price: 25 } }],
  ['sku;stock\nJ-1;1.500\nT-S;0\n', { jug: { inventory: 1500 }, s: { inventory: 0 } }],
  ['id,variant_id,qty\ntee,s,9\n', { s: { inventory: 9 } }],
  ['Handle,Variant SKU,Variant Inventory Qty\ntee,T-L,9\n', { l: { inventory: 9 } }],
  ['Handle,Option1 Value,Variant Price\ntee,L,25\n', { l: { price: 25 } }],
  [
    'Handle,Title,Option1 Name,Option1 Value,SKU,Location,Available,On hand\ntee,Tee,Size,S,,Shop,0,4\n',
    { s: { inventory: 0 } },
  ],
  [
    'Handle,SKU,Location,Available (not editable),On hand (current),On hand (new)\n' +
      'tee,T-S,Shop,3,3,\ntee,T-L,Shop,4,6,10\ntee,T-S,Depot,4,5,\ntee,T-L,Depot,not stocked,not stocked,\n',
    { s: { inventory: 7 }, l: { inventory: 8 } },
  ],
  ['Handle,SKU,Location,On hand (new)\njug,J-1,Shop,12\n', { jug: { inventory: 12 } }],
  ['id,price\ntee,18\n', { tee: { price: 18 }, s: { price: 18 }, l: { price: 18 } }],
  ['id,price,sale_price,stock\njug,,,\n', { jug: { sale_price: undefined } }],
  ['id,stock\njug,in stock\n', { jug: { inventory: undefined } }],
  ['id,status\njug,draft\n', { jug: { availability: false } }],
  ['[{"sku":"T-S","stock":4},{"sku":"J-1","price":7}]', { s: { inventory: 4 }, jug: { price: 7 } }],
  ['id,title,price\njug,Pitcher,12\n', { jug: { title: 'Pitcher', price: 12 } }],
  ['id,title,price,description\njug,Jug,10,\n', { jug: { description: undefined } }],
  ['sku,title,price\nT-L,Long tee,25\n', { l: { title: 'Long tee', price: 25 } }],
  [
    'id,item_group_id,title,price,fabric\ns,tee,Tee,21,Wool\n',
    { tee: { fabric: 'Wool' }, s: { price: 21 }, l: { fabric: 'Linen' } },
  ],
  [
    'Handle,Title,Option1 Name,Option1 Value,Variant Price\ntee,Tee,Size,S,21\ntee,,,L,22\n',
    { tee: { slug: 'tee', url: '/products/tee' }, s: { price: 21 }, l: { price: 22 } },
  ],
])('%j changes that, and nothing else', async (file, changes) => {
  const { errors, products } = await afterDelta(file);
  expect([errors, products]).toEqual([[], changed(changes)]);
});

test('a new price or stock that shoppers would not see gets a warning', async () => {
  for (const file of ['id,price\njug,12\n', 'id,stock\ntee,5\n'])
    expect((await afterDelta(file)).warned).toEqual(['OVERRIDDEN_VALUE']);
});

test('a list that names something unknown changes nothing, and no list is a full feed', async () => {
  const { errors, products } = await afterDelta('sku,stock\nJ-1,5\nNOPE,1\n');
  expect([errors, products]).toMatchObject([[{ line: 3, code: 'MISSING_PARENT' }], CATALOG]);
  const full = await shared.read('sku,stock\nJ-1,5\n');
  expect(full.errors).toMatchObject([
    { code: 'UNKNOWN_FORMAT', message: expect.stringContaining('as a delta') },
  ]);
});

test('a stock list is a fresh count even at the old figure, and a price list is none', async () => {
  const { send, store } = await openCatalogs();
  const stampAfter = async (file) => {
    await send(file);
    return stockOf(await readRecord(store.database.read, 'products', 'default', 'tee'), 's', undefined).stamp;
  };
  expect(await stampAfter([add('/products/tee', CATALOG.tee)])).toBe(1);
  expect(await stampAfter('sku,price\nT-S,21\n')).toBe(1);
  expect(await stampAfter('sku,stock\nT-S,1\n')).toBe(3);
});

test("a list's price for a store view never becomes the product's", async () => {
  const { errors, products } = await afterDelta('sku,store_view_code,price\nJ-1,de,12\n');
  expect([errors, products]).toMatchObject([[{ message: expect.stringContaining('store view') }], CATALOG]);
});

test('two rows about one thing get a warning', async () => {
  expect((await afterDelta('sku,stock\nT-S,5\nT-S,2\n')).warned).toEqual(['DUPLICATE_ID']);
});

test.each([
  ['sku,price\nT-S,18 EUR\n', ['UNUSED_CURRENCY']],
  ['sku,price\nT-S,18 USD\n', []],
])("a variant's price in another currency than the channel's gets a warning: %j", async (file, warned) => {
  expect(await afterDelta(file)).toEqual({ errors: [], warned, products: changed({ s: { price: 18 } }) });
});

const itemsXml = (...items) => `<rss>${items.map((it) => `<item>${it}</item>`).join('')}</rss>`;

test.each([
  [
    '[{"id":"jug","stock":9},{"id":"s","sale_price":7,"description":"Soft"}]',
    { jug: { inventory: 9 }, s: { sale_price: 7, description: 'Soft' } },
  ],
  [
    '[{"id":"jug","title":"Pitcher"},{"id":"tee","price":18}]',
    { jug: { title: 'Pitcher' }, tee: { price: 18 }, s: { price: 18 }, l: { price: 18 } },
  ],
  [
    '[{"id":"jug","sale_price":null,"description":""}]',
    { jug: { sale_price: undefined, description: undefined } },
  ],
  [
    itemsXml('<id>jug</id><quantity>9</quantity>', '<id>s</id><sale_price>7</sale_price>'),
    { jug: { inventory: 9 }, s: { sale_price: 7 } },
  ],
  [itemsXml('<id>jug</id><title/><sale_price></sale_price>'), { jug: { sale_price: undefined } }],
])('in %s, a product changes only in what it names itself', async (file, changes) => {
  const { errors, products } = await afterDelta(file);
  expect([errors, products]).toEqual([[], changed(changes)]);
});

test("a blank at the end of a workbook's row ends a sale, as in CSV", async () => {
  const { products } = await afterDelta(
    workbook({
      Sales: [
        ['id', 'sale_price'],
        ['jug', ''],
      ],
    }),
  );
  expect(products).toEqual(changed({ jug: { sale_price: undefined } }));
});
