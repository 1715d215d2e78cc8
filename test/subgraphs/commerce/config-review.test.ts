import { afterAll, beforeAll, expect, test } from 'vitest';
import { runCli } from '../../support/cli.js';
import { newShop, openShop, product } from '../../support/shop.js';

const inHall = {
  category_paths: [
    [
      { id: 'home', name: 'Home' },
      { id: 'hall', name: 'Hall' },
    ],
  ],
};
const FEED = [
  product(
    'lamp',
    { title: 'Brass lamp', color: 'Sage', price: 20, ...inHall },
    { views: { de: { attributes: { price: 18 } } } },
  ),
  product('rug', { title: 'Wool rug', color: 'Sage', price: 90, _margin: 'high' }),
  product('mug', { title: 'Stone mug', color: 'Sand', price: 8, tax_class: 'reduced' }),
  product('jug', { title: 'Stone jug', color: 'Red', price: 12 }),
];

let shop;
beforeAll(async () => {
  const config = {
    productGroups: { cups: ['mug'] },
    rules: [{ id: 'stoneware', scope: { query: 'stone' }, includeOnly: [{ group: 'cups' }] }],
    shipping: { post: { name: 'Post', price: 5 } },
  };
  shop = await openShop({ config, feed: FEED });
});
afterAll(() => shop.close());

async function preview(section, id, value) {
  const query = `query($section: String!, $id: String, $value: JSON) {
    previewConfigEdit(section: $section, id: $id, value: $value) {
      pages { channel page before after } risks { kind message } unknownNames
    }
  }`;
  return (await shop.admin(query, { section, id, value })).previewConfigEdit;
}

const risksOf = async (...edit) =>
  (await preview(...edit)).risks.map(({ kind, message }) => `${kind} ${message}`);

test('a rule with a misspelt value is shown to empty the channel, and nothing is saved', async () => {
  expect(await preview('rules', null, { id: 'green', includeOnly: { color: 'sage' } })).toEqual({
    pages: [{ channel: 'default', page: 'all products', before: 4, after: 0 }],
    risks: [
      { kind: 'EMPTIES', message: 'In the channel “default”, all products: 0 products, in place of 4.' },
    ],
    unknownNames: ['No product’s color is “sage”. Did you mean “Sage”?'],
  });
  expect((await shop.query('{ findItemsByKeyword(text: "") { total } }')).findItemsByKeyword.total).toBe(4);
});

test('a scope of * is previewed as one that is left out', async () => {
  const rule = { id: 'r', includeOnly: ['mug'] };
  const scope = { channel: '*', catalog: '*', view: '*', customerGroup: '*' };
  expect(await preview('rules', null, { ...rule, scope })).toEqual(await preview('rules', null, rule));
});

test.each([
  ['rules', null, { id: 'r', includeOnly: { color: 'Sage' } }, []],
  ['rules', null, { id: 'r', includeOnly: ['mug'] }, [/SHRINKS .*only 1 product, in place of 4/]],
  ['rules', null, { id: 'r', scope: { query: '*' }, includeOnly: ['gone'] }, [/EMPTIES .*any search/]],
  ['rules', null, { id: 'r', scope: { category: 'hall' }, block: ['lamp'] }, [/EMPTIES .*category “hall”/]],
  ['rules', null, { id: 'r', start: '2090-01-01', includeOnly: ['gone'] }, [/EMPTIES .*from 2090-01-01/]],
  ['rules', null, { id: 'r', end: '2001-01-01', includeOnly: ['gone'] }, []],
  ['rules', 'stoneware', null, []],
  ['productGroups', 'cups', ['rug'], [/EMPTIES .*the search “stone”/]],
  ['dynamicCategories', 'blue', { name: 'Blue', products: { color: 'Blue' } }, [/EMPTIES .*category “blue”/]],
  ['dynamicCategories', 'red', { name: 'Red', products: { color: 'Red' } }, []],
  ['channels', 'default', { view: 'nowhere' }, [/EMPTIES/, /REPRICES/]],
  ['channels', 'default', { view: 'de' }, [/SHRINKS/, /REPRICES .*Brass lamp goes from \$20.00 to \$18.00/]],
  ['channels', 'default', { currency: 'EUR' }, [/REPRICES .*Nothing is converted.* to €/]],
  ['channels', 'default', { locale: 'en-GB' }, []],
  ['channels', 'uk', { currency: 'GBP' }, [/NO_SHIPPING .*“uk”/]],
  [
    'campaigns',
    null,
    { id: 'c', start: '2090-01-01', view: 'nowhere' },
    [/EMPTIES .*during “c”/, /REPRICES/],
  ],
  ['shipping', 'post', null, [/REPRICES .*shipped free/]],
  ['shipping', 'post', { name: 'Post', price: { EUR: 5 } }, [/NO_SHIPPING/]],
  ['taxes', 'settings', { rates: [{ percent: 19 }] }, [/REPRICES/]],
])('the risks of %s %s %j', async (section, id, value, expected) => {
  expect(await risksOf(section, id, value)).toEqual(expected.map((it) => expect.stringMatching(it)));
});

test('it names each thing that no catalog has', async () => {
  const scope = { category: ['Hall', 'home'], view: ['DE', 'de'], catalog: ['default', 'other'] };
  const rule = {
    id: 'r',
    scope,
    bury: { Color: 'Red' },
    lock: { gone: 1, mug: 2 },
    numericBoost: { price: 5 },
  };
  expect((await preview('rules', null, rule)).unknownNames).toEqual([
    'No product is in the catalog “other”.',
    'No product has the view “DE”. Did you mean “de”?',
    'There is no category “Hall”. Did you mean “hall”?',
    'No product has the attribute “Color”. Did you mean “color”?',
    'There is no product “gone”.',
  ]);
});

test('it names a tax class that no product has, whose rate would never apply', async () => {
  const rates = ['Reduced', 'reduced', 'shipping', undefined].map((taxClass) => ({ taxClass, percent: 7 }));
  expect((await preview('taxes', 'settings', { rates })).unknownNames).toEqual([
    'No product’s tax_class is “Reduced”. Did you mean “reduced”?',
  ]);
});

test.each([
  ['kind: VALUE, attribute: "color"', ['Sage 2', 'Red 1', 'Sand 1']],
  ['kind: VALUE, attribute: "color", text: "sA"', ['Sage 2', 'Sand 1']],
  ['kind: VALUE, attribute: "_margin"', ['high 1']],
  ['kind: ATTRIBUTE, text: "price"', ['price', 'sale_price']],
  ['kind: CATEGORY, text: "hal"', ['Home › Hall']],
  ['kind: VIEW', ['de']],
  ['kind: CATALOG', ['default']],
])('the choices for %s', async (args, expected) => {
  const { catalogChoices } = await shop.admin(`{ catalogChoices(${args}) { label products } }`);
  expect(catalogChoices.map(({ label, products }) => `${label} ${products ?? ''}`.trim())).toEqual(expected);
});

test('it counts what ids, conditions and groups pick together', async () => {
  const products = ['lamp', { where: { color: 'Sage' } }, { group: 'cups' }];
  const query = 'query($products: JSON!) { countProducts(products: $products) { matching total } }';
  expect((await shop.admin(query, { products })).countProducts).toEqual({ matching: 3, total: 4 });
});

test('storegraph check warns of the same in files, and still passes', async () => {
  const store = newShop();
  await store.import(FEED);
  store.file(
    'config/shop.yaml',
    'channels:\n  de: { view: nowhere }\nrules:\n  - { id: green, includeOnly: { color: sage } }\n  - { id: fine, bury: [mug] }\n',
  );
  const { status, stderr } = await runCli(store, ['check']);
  expect(status).toBe(0);
  expect(stderr.replaceAll(store.config, '').trim().split('\n').sort()).toEqual([
    'Warning: /shop.yaml:2: channels.de: In the channel “de”, all products: 0 products.',
    'Warning: /shop.yaml:2: channels.de: No product has the view “nowhere”.',
    'Warning: /shop.yaml:4: rules.green: In the channel “default”, all products: 0 products, in place of 4.',
    'Warning: /shop.yaml:4: rules.green: No product’s color is “sage”. Did you mean “Sage”?',
  ]);
});
