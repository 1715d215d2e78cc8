import { afterAll, beforeAll, expect, test } from 'vitest';
import { defaultScope } from '../../../../shared/channels/channels.js';
import { openCatalog } from '../../../../subgraphs/commerce/catalog/catalog.js';
import { clicks, teach } from '../../../support/events.js';
import { eventually, Shop } from '../../../support/shop.js';
import { discover, FURNITURE, idsInGraph, preview } from '../merchandising/furniture.js';

const OFF = { 'query.learning': 'off' };
const rules = [{ id: 'oak', scope: { query: 'oak' }, block: ['t5'], boostToTop: ['t2'] }];

const shop = new Shop();
beforeAll(async () => {
  shop.configure({ rules });
  await shop.import(FURNITURE);
  await teach(shop, [
    ...clicks(20, 'Oak Table', 't6'),
    ...clicks(8, 'oak-table', 't4___t4'),
    ...clicks(40, 'oak table', 't3', 180),
    ...clicks(9, 'oak', 't5'),
    ...clicks(6, 'oak', 't6'),
    ...clicks(5, 'lammp', 'w2'),
    ...clicks(1, 'old \u202e🤡 faithful', 't6'),
    ...[0, 1, 2].flatMap((days) => clicks(1, 'old faithful', 't6', days)),
    ...clicks(1, 'one off', 't6'),
    ...clicks(5, 'ada@example.com', 't6'),
  ]);
  await shop.serve();
});
afterAll(() => shop.close());

const pids = async (params) =>
  (await discover(shop, params)).json.response.docs.map(({ pid }) => pid).join(' ');

test('what was chosen for a search goes first, old choices count for little, and popularity orders the rest', async () => {
  expect(await idsInGraph(shop, 'OAK table')).toBe('t6 t4 t5 t3 t1 t2');
  expect(await idsInGraph(shop, 'oak table under $50')).toBe('t4 t5 t3 t1 t2');
  expect(await idsInGraph(shop, 'whiteboard')).toBe('w2 w1');
  expect(await pids({ search_type: 'category', q: 'dining' })).toBe('t6 t5 t4 t3 t1 t2');
});

test('pages neither repeat nor skip', async () => {
  const pages = await Promise.all([0, 2, 4].map((start) => pids({ q: 'oak table', start, rows: 2 })));
  expect(pages.join(' ')).toBe('t6 t4 t5 t3 t1 t2');
});

test("rules, views, filters and a shopper's sort come first", async () => {
  expect(await idsInGraph(shop, 'oak')).toBe('t2 t6 t4 t3 t1');
  expect(await pids({ q: 'oak table', sort: 'price asc' })).toBe('t1 t2 t3 t4 t5 t6');
  expect(await pids({ q: 'old faithful', view_id: 'us' })).toBe('');
  expect(await pids({ q: 'old faithful', fq: 'color:brown' })).toBe('');
});

test('clicks teach a nickname, which beats a correction, but one click does not', async () => {
  expect(await idsInGraph(shop, 'old faithful')).toBe('t6');
  expect(await idsInGraph(shop, 'one off')).toBe('');
  expect((await discover(shop, { q: 'lammp', ...OFF })).json.autoCorrectQuery).toBe('lamp');
  const { json } = await discover(shop, { q: 'lammp' });
  expect([json.response.docs, json.autoCorrectQuery]).toEqual([[{ pid: 'w2' }], undefined]);
});

test('the explanation shows the effect', async () => {
  const { products } = await preview(shop, { text: 'old faithful' }, 'products { summary relevance learnt }');
  expect(products).toEqual([
    {
      summary: 'It stands by the text and by what shoppers chose.',
      relevance: 0,
      learnt: [
        'It has 100% of what shoppers chose after this search, so it is found without having the words.',
        expect.stringMatching(/^Its popularity multiplies its score by 1\.\d\d\.$/),
      ],
    },
  ]);
});

test('successful searches are listed, without rare ones, personal data or those of a single visit', async () => {
  const listed = await shop.withStore(async (store) =>
    (await openCatalog(store)).view(defaultScope(store.config)).learnt.successfulSearches(),
  );
  expect(listed.map(({ text }) => text).sort()).toEqual(['oak', 'oak table', 'old faithful']);
  expect(listed[0]).toMatchObject({ text: 'oak table', productIds: ['t6', 't4', 't3'] });
});

test('successful searches are suggested, in the views that show their products', async () => {
  const terms = async (hint) =>
    (await shop.query(`{ findSuggestions(text: "fai", queryHint: ${hint}) { terms } }`)).findSuggestions
      .terms;
  expect([await terms('{}'), await terms('{ viewId: "us" }')]).toEqual([['old faithful'], []]);
});

test('a product keeps what was learnt when a feed changes it', async () => {
  await shop.import([{ op: 'add', path: '/products/t6/attributes/color', value: 'brown' }]);
  await eventually(async () => expect(await pids({ q: 'old faithful', fq: 'color:brown' })).toBe('t6'));
});

test('a parameter or a setting switches it off, and the parameter wins', async () => {
  expect(await idsInGraph(shop, 'oak table', OFF)).toBe('t1 t2 t3 t4 t5 t6');
  shop.configure({ rules, learning: { ranking: false } });
  await eventually(async () => expect(await idsInGraph(shop, 'old faithful')).toBe(''));
  expect(await idsInGraph(shop, 'old faithful', { 'query.learning': 'on' })).toBe('t6');
});
