import { expect, test } from 'vitest';
import { top } from '../../../shared/search/results/top.js';
import {
  checkQuery,
  countFacets,
  filterMatches,
  matchQuery,
  rankResults,
} from '../../../shared/search/search.js';
import { readFacetPath } from '../../../shared/search/syntax/facet-path.js';
import { readChoices } from '../../../shared/search/syntax/filter-values.js';
import { indexOf, variants } from '../../support/search.js';

const item = (attributes) => ({ attributes: { title: 'Item', price: 10, ...attributes } });
const itemsWith = (field, values) => ({ ...values.map((value) => item({ [field]: value })) });
const counts = ({ facets }, name) =>
  facets
    .values()
    .find((it) => it.name === name)
    .entries.map(({ value, count }) => [value, count]);
const buckets = ({ facets }) =>
  facets
    .ranges()
    .at(-1)
    .entries.map(({ start, end, count }) => [start, end, count]);

test('one variant must meet every condition, prices included', async () => {
  const { ids } = await indexOf({
    tee: {
      ...item({}),
      variants: variants({
        a: { color: 'red', size: 'S', price: 10 },
        b: { color: 'blue', size: 'L', price: 40 },
      }),
    },
  });
  const finds = (path) => ids('', { path: readFacetPath(path) }).length;
  expect(
    ['color/red/size/S', 'color/red/size/L', 'purchasePrice/[20 TO 30]', 'purchasePrice/[35 TO 45]'].map(
      finds,
    ),
  ).toEqual([1, 0, 0, 1]);
});

test('a facet lists its commonest values up to the limit, and always the chosen ones', async () => {
  const { ask } = await indexOf(itemsWith('brand', ['A', 'A', 'A', 'B', 'B', 'C', 'D']));
  const answer = ask('', { facets: { limit: 2 }, filters: [{ field: 'brand', values: ['D', 'Gone'] }] });
  expect(counts(answer, 'brand')).toEqual([
    ['A', 3],
    ['B', 2],
    ['D', 1],
    ['Gone', 0],
  ]);
});

test('a listed category brings its ancestors, even when a feed nests two in each other', async () => {
  const path = (...ids) => [ids.map((id) => ({ id, name: id }))];
  const { ask } = await indexOf(itemsWith('category_paths', [path('z', 'a'), path('z', 'a', 'z')]));
  expect(counts(ask('', { facets: { limit: 1 } }), 'category')).toEqual([
    ['z', 2],
    ['a', 2],
  ]);
});

test('of many attributes, the well-used ones with few values become facets', async () => {
  const records = Array.from({ length: 100 }, (_, n) =>
    item({
      material: `m${n % 3}`,
      serial: `s${n}`,
      weight: n % 4,
      same: 'x',
      hidden: `h${n % 2}`,
      ...(n < 9 && { rare: `r${n % 2}` }),
    }),
  );
  const { ask } = await indexOf(
    { ...records },
    { settings: { autoFacets: 1, attributes: { hidden: { facetable: false } } } },
  );
  expect(
    ask('')
      .facets.values()
      .map(({ name }) => name),
  ).toEqual(['material']);
});

test.each([
  [
    undefined,
    [
      ['0', '10', 2],
      ['10', '25', 1],
      ['25', '50', 1],
    ],
  ],
  [
    { gap: 20 },
    [
      ['0', '20', 2],
      ['20', '40', 1],
    ],
  ],
  [
    { edges: [5, 20] },
    [
      ['*', '5', 1],
      ['5', '20', 1],
      ['20', '*', 1],
    ],
  ],
])('prices are cut into ranges by %j', async (range, expected) => {
  const { ask } = await indexOf(itemsWith('price', [0, 10, 30]), {
    settings: { ranges: range ? { purchasePrice: range } : {} },
  });
  expect(buckets(ask(''))).toEqual(expected);
});

test('dates are cut by the calendar, and each range selects what it counted', async () => {
  const records = itemsWith('launch', [
    '2024-02-29T23:59:59Z',
    '2024-03-01',
    '2024-03-31 18:00',
    '2025-01-01T00:30:00+01:00',
  ]);
  const { ask, ids } = await indexOf(records, { settings: { ranges: { launch: { gap: '+1MONTH' } } } });
  expect(buckets(ask(''))).toEqual([
    ['2024-02-01T00:00:00.000Z', '2024-02-29T23:59:59.999Z', 1],
    ['2024-03-01T00:00:00.000Z', '2024-03-31T23:59:59.999Z', 2],
    ['2024-12-01T00:00:00.000Z', '2024-12-31T23:59:59.999Z', 1],
  ]);
  const within = (range) => ids('', { filters: [readChoices('launch', [range])] });
  expect(buckets(ask('')).map(([start, end]) => within(`[${start} TO ${end}]`))).toEqual([
    ['0'],
    ['1', '2'],
    ['3'],
  ]);
  expect(within('[2024-03-01 TO 2024-03-31]')).toEqual(['1', '2']);
});

test('dates are cut by year unless told', async () => {
  const { ask } = await indexOf(itemsWith('launch', ['2023-05-01', '2023-06-01']));
  expect(buckets(ask('', { facets: { ranges: [{ field: 'launch' }] } }))).toEqual([
    ['2023-01-01T00:00:00.000Z', '2023-12-31T23:59:59.999Z', 2],
  ]);
});

test("each value's path selects it, whatever it holds, and keeps the other facets' choices", async () => {
  const brands = ['A/B', '100%', '[1 TO 2]', 'brand:x', '..', 'Ünï cödé', 'long '.repeat(60)];
  const records = brands.flatMap((brand) => [item({ brand, color: 'red' }), item({ brand, color: 'blue' })]);
  const { ask, ids } = await indexOf({ ...records });
  const { facets } = ask('', { path: readFacetPath('/color/red/brand/A%2FB/') });
  const paths = counts({ facets }, 'brand').map(([value]) =>
    facets.pathTo({ field: 'brand', values: [value] }),
  );
  expect(paths).toContain('color/red/brand/100%25');
  const selected = paths.flatMap((path) => ids('', { path: readFacetPath(path) }));
  expect(selected.map(Number).sort((a, b) => a - b)).toEqual([0, 2, 4, 6, 8, 10, 12]);
});

test('texts sort without regard to case or accents, and a missing value goes last either way', async () => {
  const { ids } = await indexOf(
    itemsWith('label', ['zebra', 'Éclair b', undefined, 'eclair A', 'Apple', '雪']),
  );
  expect(ids('', { sort: [{ field: 'label', descending: false }] })).toEqual(['4', '3', '1', '0', '5', '2']);
  expect(ids('', { sort: [{ field: 'label', descending: true }] })).toEqual(['5', '0', '1', '3', '4', '2']);
});

test('a search plan narrows before facets are counted, and has the last word on order', async () => {
  const records = {
    a: item({ brand: 'A', margin: 1 }),
    b: item({ brand: 'B', margin: 9 }),
    c: item({ brand: 'B', margin: 8 }),
  };
  const { target } = await indexOf(records, { settings: { attributes: { margin: { private: true } } } });
  const checked = checkQuery(target(), { text: '' });
  const plan = {
    matches: matchQuery(target(), checked).matches,
    constraints: [{ field: 'margin', ranges: [{ min: 5, max: 10 }] }],
    ranker: (selection, order, count) => top(selection.documents().parentHits, count, (a, b) => order(b, a)),
  };
  const filtered = filterMatches(checked, plan);
  const ids = rankResults(checked, filtered, plan)
    .page(checked.page)
    .map(({ id }) => id);
  const facets = countFacets(target(), checked, filtered);
  expect([ids, counts({ facets }, 'brand')]).toEqual([['c', 'b'], [['B', 2]]]);
});

test.each([
  [{ count: 1, unit: 'month' }, ['10', '2025-03-01T00:00:00.000Z']],
  [4, ['12', '2025-01-01T00:00:00.000Z']],
])('the gap %j cuts only the ranges of its own kind', async (gap, starts) => {
  const { ask } = await indexOf({ p: { attributes: { title: 'Mug', price: 13, launch: '2025-03-09' } } });
  const ranges = ['price', 'launch'].map((field) => ({ field, bucketing: { gap } }));
  const { facets } = ask('', { facets: { ranges } });
  expect(facets.ranges().flatMap(({ entries }) => entries.map(({ start }) => start))).toEqual(starts);
});

test('a value that a filter rules out is not marked as chosen', async () => {
  const mug = (color) => ({ attributes: { title: 'Mug', price: 5, color } });
  const { ask } = await indexOf({ a: mug('red'), b: mug('blue') });
  const is = (color) => ({ field: 'color', values: [color] });
  const { facets } = ask('', {
    filters: [{ any: [is('red'), { not: is('blue') }] }],
    facets: { fields: ['color'] },
  });
  expect(facets.values()[0].entries.filter(({ isChosen }) => isChosen)).toMatchObject([{ value: 'red' }]);
});

test('the automatic facets follow a change to the catalog', async () => {
  const { ask, live } = await indexOf(itemsWith('finish', ['matt', 'matt']));
  const names = () =>
    ask('')
      .facets.values()
      .map(({ name }) => name);
  expect(names()).not.toContain('finish');

  await live.update(new Map([['1', item({ finish: 'gloss' })]]));

  expect(names()).toContain('finish');
});

test.each([10, 1000])(
  'a range finds values that came later, with %i of them in each product',
  async (count) => {
    const lengthsFrom = (first) => Array.from({ length: count }, (_, at) => first + at);
    const lists = Array.from({ length: 40 }, (_, at) => lengthsFrom(at * 1000));
    const { ids, live } = await indexOf(itemsWith('length', lists));
    const within = (min, max) => ids('', { filters: [{ field: 'length', ranges: [{ min, max }] }] });
    expect(within(2005, 3000)).toEqual(['2', '3']);

    await live.update(new Map([['2', item({ length: lengthsFrom(90_000) })]]));

    expect([within(2005, 3000), within(90_001, Infinity), within(90_000.2, 90_000.4)]).toEqual([
      ['3'],
      ['2'],
      [],
    ]);
  },
);
