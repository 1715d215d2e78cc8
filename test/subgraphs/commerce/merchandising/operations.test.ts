import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openShop } from '../../../support/shop.js';
import { discover, FURNITURE, idsInPreview, PRIVATE_MARGIN, preview } from './furniture.js';

let shop;
beforeAll(async () => {
  const config = {
    search: PRIVATE_MARGIN,
    channels: { us: { view: 'us' } },
    productGroups: { picks: ['t5', 't2'], acme: { brand: 'Acme' } },
    dynamicCategories: {
      cheap: { name: 'Cheap', parent: 'dining', products: { price: '[* TO 30]' } },
      lighting: { name: 'PinConflict', products: ['t1'] },
    },
  };
  shop = await openShop({ config, feed: FURNITURE });
});
afterAll(() => shop.close());

const drafts = (rules) => [rules].flat().map((rule, at) => ({ id: `r${at}`, ...rule }));
const tables = (rules, search = {}) =>
  idsInPreview(shop, { text: 'oak', draftRules: drafts(rules), ...search });
const pink = { color: 'pink' };
const forOak = { query: 'oak' };

test.each([
  [{ block: ['t1', { group: 'acme' }] }, 't2 t3 t4'],
  [{ includeOnly: { brand: 'Birch', color: ['pink'] } }, 't2 t4'],
  [[{ includeOnly: pink }, { includeOnly: [{ group: 'picks' }] }], 't2'],
  [{ includeOnly: [] }, 't1 t2 t3 t4 t5 t6'],
  [{ exclude: { margin: '[40 TO *]' } }, 't1 t2 t4 t6'],
  [{ addToRecall: ['w1', 'gone'] }, 't1 t2 t3 t4 t5 t6 w1'],
  [{ sequence: ['t4', 'nothing', { group: 'picks' }] }, 't4 t5 t2 t1 t3 t6'],
  [{ lock: { t1: 3, t6: 1 } }, 't6 t2 t1 t3 t4 t5'],
  [{ lock: { t1: 50, t2: 40, w1: 1 } }, 't3 t4 t5 t6 t2 t1'],
  [{ slots: [{ positions: [1, 3, 9], products: [{ group: 'acme' }] }] }, 't5 t1 t6 t2 t3 t4'],
  [{ bury: pink }, 't1 t3 t5 t2 t4 t6'],
  [{ boostToTop: [{ group: 'picks' }, 't3'] }, 't5 t2 t3 t1 t4 t6'],
  [
    {
      softBoost: [
        { products: pink, strength: 10 },
        { products: { brand: 'Acme' }, strength: 20 },
      ],
    },
    't6 t5 t2 t4 t1 t3',
  ],
  [{ softBury: [{ products: ['t1'], strength: 10 }] }, 't2 t3 t4 t5 t6 t1'],
  [{ numericBoost: { margin: 30 } }, 't3 t5 t1 t2 t4 t6'],
  [{ numericBoost: { margin: -30 } }, 't1 t2 t4 t6 t5 t3'],
])('%j gives %s', async (rules, expected) => expect(await tables(rules)).toBe(expected));

test.each([
  [
    'a block',
    'a boost',
    { block: [{ group: 'picks' }] },
    { boostToTop: [{ group: 'picks' }] },
    't1 t3 t4 t6',
  ],
  ['an exclusion', 'a sequence', { exclude: pink }, { sequence: ['t2', 't5'] }, 't5 t1 t3'],
  ['a sequence', 'a lock', { sequence: ['t6', 't5'] }, { lock: { t5: 6, t4: 1 } }, 't6 t5 t4 t1 t2 t3'],
  [
    'a lock',
    'a slot',
    { lock: { t3: 1 } },
    { slots: [{ positions: [1], products: pink }] },
    't3 t1 t2 t4 t5 t6',
  ],
  [
    'a slot',
    'a burial',
    { slots: [{ positions: [1], products: ['t6'] }] },
    { bury: ['t6'] },
    't6 t1 t2 t3 t4 t5',
  ],
  [
    'a hard burial',
    'a boost',
    { softBury: [{ products: ['t1'], strength: 100 }] },
    { boostToTop: ['t1'] },
    't2 t3 t4 t5 t6 t1',
  ],
  [
    'a full weight',
    'a boost',
    { numericBoost: { margin: 100 } },
    { boostToTop: ['t6'] },
    't3 t5 t6 t1 t2 t4',
  ],
  ['a boost', 'a weight', { boostToTop: ['t6'] }, { numericBoost: { margin: 99 } }, 't6 t3 t5 t1 t2 t4'],
])('%s for everywhere beats %s for the query', async (_winner, _loser, general, particular, expected) => {
  expect(await tables([{ ...particular, scope: forOak }, general])).toBe(expected);
});

test('within one operation the narrower scope wins, and a lock that loses takes the next position', async () => {
  expect(await tables([{ lock: { t5: 1 } }, { lock: { t6: 1 }, scope: forOak }])).toBe('t6 t5 t1 t2 t3 t4');
});

test('a sort keeps only what removes products, and a locked product must pass the filters', async () => {
  const rule = { block: ['t3'], lock: { t1: 1 }, bury: ['t6'] };
  expect(await tables(rule, { sortFields: '-purchasePrice' })).toBe('t6 t5 t4 t2 t1');
  expect(await tables(rule, { filters: [{ id: 'color', values: ['pink'] }] })).toBe('t2 t4 t6');
});

test.each([
  [{ query: 'whiteboard' }, { text: 'Whiteboards' }, true],
  [{ query: 'whiteboard' }, { text: 'white board' }, true],
  [{ query: 'whiteboard' }, { text: 'whitebaord' }, true],
  [{ query: 'whiteboard' }, { text: 'whiteboards under $50' }, true],
  [{ query: 'table' }, { text: 'oak table' }, false],
  [{ query: 'table', match: 'broad' }, { text: 'oak tables' }, true],
  [{ query: 'pine table', match: 'broad' }, { text: 'table' }, false],
  [{ query: '*' }, { text: 'oak' }, true],
  [{ query: '*' }, { category: 'dining' }, false],
  [{ category: '*' }, { text: 'oak' }, false],
  [{ category: '*' }, { category: 'dining' }, true],
  [{ category: '*' }, { category: '' }, true],
  [{ category: 'dining' }, { category: 'lighting' }, false],
  [{ channel: 'us' }, { text: 'oak' }, false],
  [{ channel: 'us', view: 'us' }, { text: 'oak', channel: 'us' }, true],
  [{ view: 'us' }, { text: 'oak' }, false],
  [{ catalog: 'other' }, { text: 'oak' }, false],
  [{ customerGroup: 'trade' }, { text: 'oak' }, false],
  [{ customerGroup: 'trade' }, { text: 'oak', customerGroup: 'trade' }, true],
])('the scope %j and the search %j: %s', async (scope, search, fits) => {
  const { rules } = await preview(shop, { ...search, draftRules: drafts({ scope }) }, 'rules { id }');
  expect(rules).toHaveLength(fits ? 1 : 0);
});

test('a dynamic category is listed, and takes rules like any other', async () => {
  const rule = { scope: { category: 'cheap' }, boostToTop: ['t3', 't6'], block: ['t2'] };
  expect(await tables(rule, { text: '', category: 'cheap' })).toBe('t3 t1');
  expect(
    await shop.query(
      '{ findCategoryById(id: "cheap") { path parentId } findItemsByCategory(categoryId: "cheap") { total } }',
    ),
  ).toEqual({
    findCategoryById: { path: 'Home/All dining/Cheap', parentId: 'dining' },
    findItemsByCategory: { total: 3 },
  });
});

test('a dynamic category is a value of category in filters, facet paths and rules', async () => {
  const everything = (search) => idsInPreview(shop, { text: '', ...search });
  expect(await everything({ filters: [{ id: 'category', values: ['category:cheap', 'lighting'] }] })).toBe(
    'lamp t1 t2 t3',
  );
  expect(await everything({ params: 'facet.path=category/cheap/color/pink' })).toBe('t2');
  expect(await everything({ category: 'dining', params: 'fq=-category:cheap' })).toBe('t4 t5 t6');
  expect(await tables({ bury: { category: 'cheap' } })).toBe('t4 t5 t6 t1 t2 t3');
});

test('the category facet counts a chosen dynamic category, and ignores it for the others', async () => {
  const { json } = await discover(shop, { q: '*', fq: 'category:(cheap OR unheard) AND -color:pink' });
  expect(json.response.numFound).toBe(2);
  expect(json.facet_counts.facet_fields.category.map(({ crumb, count }) => `${crumb} ${count}`)).toEqual([
    '/home 4',
    '/home/dining 3',
    '/home/lighting 1',
    '/home/dining/cheap 2',
    '/unheard 0',
  ]);
});

test("the feed's category wins over a dynamic one with its id", async () => {
  expect(await idsInPreview(shop, { text: '', category: 'lighting' })).toBe('lamp');
});

test.each([
  [{ lock: { t1: 0 } }, /lock\.t1/],
  [{ boostTop: ['t1'] }, /boostTop/],
  [{ block: [{ group: 'none' }] }, /no product group "none"/],
  [{ scope: { channel: 'mars' } }, /no channel "mars"/],
  [{ exclude: { price: '[a TO 3]' } }, /"a" is not a number/],
  [{ exclude: {} }, /at least one attribute/],
  [{ redirect: '/sale' }, /needs a scope/],
  [{ scope: forOak, redirect: 'javascript:void(0)' }, /http\(s\) URL/],
  [{ start: '2027-02-02', end: '2027-01-01' }, /after the start/],
])('%j is refused', (rule, cause) => expect(tables(rule)).rejects.toThrow(cause));

test('under any rules, pages join up and every facet count is the total after choosing it', async () => {
  const id = fc.constantFrom('t1', 't2', 't3', 't4', 't5', 't6', 'lamp', 'w1');
  const where = fc.constantFrom(pink, { brand: 'Acme' }, { margin: '[10 TO *]' }, { price: '[* TO 60]' });
  const some = fc.oneof(fc.array(id, { maxLength: 3 }), where, fc.constant([{ group: 'picks' }]));
  const position = fc.integer({ min: 1, max: 9 });
  const soft = fc.array(fc.record({ products: some, strength: fc.constantFrom(20, 100) }), { maxLength: 2 });
  const removal = fc.oneof(...['block', 'exclude', 'includeOnly'].map((key) => fc.record({ [key]: some })));
  const ranking = fc.record(
    {
      sequence: some,
      lock: fc.dictionary(id, position),
      slots: fc.array(fc.record({ positions: fc.array(position, { minLength: 1 }), products: some }), {
        maxLength: 2,
      }),
      bury: some,
      boostToTop: some,
      softBoost: soft,
      softBury: soft,
      numericBoost: fc.record({ margin: fc.constantFrom(-100, 40, 100) }),
    },
    { requiredKeys: [] },
  );
  const precision = fc.constantFrom('text_match_precision', 'category_precision', 'product_type_precision');
  const cases = [
    fc.array(removal, { maxLength: 1 }),
    fc.array(ranking, { maxLength: 3 }),
    precision,
  ] as const;

  const holds = async (removals, rankings, mode) => {
    const search = {
      text: 'table',
      params: `query.precision=${mode}`,
      draftRules: drafts([...removals, ...rankings]),
    };
    const ask = (more) =>
      preview(
        shop,
        { ...search, ...more },
        'total products { card { id } } facets { id choices { value count } }',
      );
    const idsOf = ({ products }) => products.map(({ card }) => card.id);
    const [whole, unranked, ...pages] = await Promise.all(
      [{}, { draftRules: drafts(removals) }, ...[0, 3, 6].map((offset) => ({ offset, limit: 3 }))].map(ask),
    );
    expect(pages.flatMap(idsOf)).toEqual(idsOf(whole));
    expect(pages.map(({ total }) => total)).toEqual(Array(3).fill(idsOf(whole).length));
    expect(idsOf(whole).sort()).toEqual(idsOf(unranked).sort());
    for (const facet of whole.facets.filter((it) => ['color', 'category'].includes(it.id))) {
      for (const { value, count } of facet.choices) {
        const chosen = await ask({ filters: [{ id: facet.id, values: [value] }] });
        expect([chosen.total, new Set(idsOf(chosen)).size]).toEqual([count, count]);
      }
    }
  };
  await fc.assert(fc.asyncProperty(...cases, holds), { numRuns: 50 });
});
