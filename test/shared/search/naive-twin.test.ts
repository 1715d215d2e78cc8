import fc from 'fast-check';
import { expect, test } from 'vitest';
import { resolveProduct } from '../../../subgraphs/commerce/catalog/resolve-product.js';
import { indexOf } from '../../support/search.js';

const WORDS = ['oak', 'linen', 'tall', 'lamp', 'desk', 'rug'];
const VALUES = {
  color: ['red', 'blue', 'green'],
  size: ['S', 'L'],
  brand: ['Acme', 'Bolt'],
  category: ['home', 'light', 'work'],
};
const PATHS = [['home'], ['home', 'light'], ['work']].map((ids) => ids.map((id) => ({ id, name: id })));

const some = (shape, requiredKeys = []) => fc.record(shape, { requiredKeys, noNullPrototype: true });
const oneOf = (list) => fc.constantFrom(...list);
const price = fc.integer({ min: 1, max: 8 }).map((n) => n * 5);
const words = (maxLength) =>
  fc.shuffledSubarray(WORDS, { minLength: 1, maxLength }).map((list) => list.join(' '));
const color = fc.oneof(oneOf(VALUES.color), fc.subarray(VALUES.color, { minLength: 1 }));
const variant = some({
  attributes: some({ color, size: oneOf(VALUES.size), price, availability: fc.boolean() }),
});
const variants = fc.dictionary(oneOf(['v1', 'v2', 'v3']), variant);
const view = fc.oneof(
  some({ attributes: some({ price }) }),
  some({ attributes: some({ title: words(3), color }), variants }),
);
const attributes = {
  title: words(3),
  description: words(4),
  price,
  color,
  brand: oneOf(VALUES.brand),
  category_paths: fc.subarray(PATHS),
};
const record = some(
  {
    attributes: some(attributes, ['title', 'price']),
    variants,
    views: fc.dictionary(oneOf(['us', 'eu']), view),
  },
  ['attributes'],
);
const delta = fc.array(
  fc.tuple(
    fc.nat(24).map((n) => `p${n}`),
    fc.option(record, { nil: undefined }),
  ),
  { minLength: 1, maxLength: 15, size: 'max' },
);

const filter = fc.oneof(
  ...Object.entries(VALUES).map(([field, values]) =>
    fc.subarray(values, { minLength: 1 }).map((chosen) => ({ field, values: chosen })),
  ),
  fc
    .tuple(price, price)
    .map(([min, span]) => ({ field: 'purchasePrice', ranges: [{ min, max: min + span }] })),
);
const query = fc.record({
  text: fc.oneof(fc.constant(''), words(2)),
  view: oneOf([undefined, 'us', 'eu']),
  filters: fc.array(filter, { maxLength: 3 }),
  descending: fc.boolean(),
});

/** The obvious way: every variant of every product, looked at one by one. */
function naiveSearch(records, { text, view }, filters) {
  const holds = (variant, { field, values = [], ranges = [] }) =>
    [variant[field]]
      .flat()
      .some((it) => values.includes(it) || ranges.some(({ min, max }) => min <= it && it <= max));
  return [...records]
    .flatMap(([id, stored]) => resolveProduct(id, stored, view) ?? [])
    .filter(({ attributes: it }) =>
      text.split(' ').every((word) => !word || `${it.title} ${it.description}`.split(' ').includes(word)),
    )
    .filter(({ attributes: inherited, variants, categoryPaths }) => {
      const category = categoryPaths.flat().map(({ id }) => id);
      return variants.some((variant) =>
        filters.every((it) => holds({ ...inherited, ...variant.attributes, ...variant, category }, it)),
      );
    });
}

function checkAgainstTwin({ ask, ids }, records, { descending, ...asked }) {
  const { text, filters } = asked;
  const options = { ...asked, relax: false, spellcorrect: 'off' };
  const byPrice = (a, b) =>
    (descending ? -1 : 1) * (a.purchasePrice - b.purchasePrice) || (a.id < b.id ? -1 : 1);
  const sort = [
    { field: 'purchasePrice', descending },
    { field: 'pid', descending: false },
  ];
  const expected = naiveSearch(records, asked, filters).sort(byPrice);
  expect(ids(text, { ...options, sort })).toEqual(expected.map(({ id }) => id));

  const pages = Array.from({ length: 7 }, (_, page) => ids(text, { ...options, offset: page * 4, limit: 4 }));
  expect(pages.flat()).toEqual(ids(text, options));

  const totalWith = (choice) =>
    naiveSearch(records, asked, [...filters.filter(({ field }) => field !== choice.field), choice]).length;
  const { facets } = ask(text, options);
  for (const [field, values] of Object.entries(VALUES)) {
    const entries = facets.values().find(({ name }) => name === field)?.entries ?? [];
    const counted = values.map((value) => entries.find((it) => it.value === value)?.count ?? 0);
    expect(counted).toEqual(values.map((value) => totalWith({ field, values: [value] })));
  }
  for (const bucket of facets.ranges()[0]?.entries ?? []) {
    expect(bucket.count).toBe(totalWith({ field: 'purchasePrice', ranges: [bucket] }));
  }
}

function wholeAnswer({ ask }, asked) {
  const { results, page, facets, text } = ask(asked.text, asked);
  const shown = facets.values().map(({ name, entries }) => [name, entries.filter(({ count }) => count > 0)]);
  return {
    text,
    hits: results.page(page).map(({ id, score, variants }) => ({ id, score, variants })),
    facets: shown.filter(([, entries]) => entries.length > 0),
  };
}

test('through any run of deltas, hits, counts and order are those of a naive twin and of a fresh index', async () => {
  const steps = fc.array(fc.tuple(delta, fc.array(query, { minLength: 3, maxLength: 3 })), {
    minLength: 1,
    maxLength: 5,
  });
  const property = fc.asyncProperty(steps, async (run) => {
    const index = await indexOf({});
    const records = new Map();
    for (const [changes, queries] of run) {
      await index.live.update(new Map(changes));
      for (const [id, next] of changes) next ? records.set(id, next) : records.delete(id);
      const fresh = await indexOf(Object.fromEntries([...records].reverse()));
      for (const asked of queries) {
        checkAgainstTwin(index, records, asked);
        expect(wholeAnswer(index, asked)).toEqual(wholeAnswer(fresh, asked));
      }
    }
  });
  await fc.assert(property, { numRuns: 40 });
});
