import fc from 'fast-check';
import { expect, test } from 'vitest';
import { top } from '../../../shared/search/results/top.js';
import { indexOf } from '../../support/search.js';

const FIELDS = ['width', 'depth'];
const scalar = fc.oneof(fc.integer({ min: -2, max: 6 }), fc.constant('custom'));
const value = fc.oneof(scalar, fc.uniqueArray(scalar, { minLength: 2, maxLength: 3 }));
const attributes = fc.dictionary(fc.constantFrom(...FIELDS), value, { noNullPrototype: true });
const products = fc.array(fc.tuple(attributes, fc.array(attributes, { minLength: 1, maxLength: 4 })), {
  minLength: 5,
  maxLength: 20,
});
const range = fc
  .tuple(fc.integer({ min: -3, max: 6 }), fc.nat(6))
  .map(([min, span]) => ({ min, max: min + span }));
const leaf = fc.record({
  field: fc.constantFrom(...FIELDS),
  values: fc.array(scalar.map(String), { maxLength: 1 }),
  ranges: fc.array(range, { maxLength: 2 }),
});
const nested = (part) =>
  fc.oneof(
    leaf,
    fc.record({ not: part }),
    fc.record({ all: fc.tuple(part, part) }),
    fc.record({ any: fc.tuple(part, part) }),
  );
const filterLists = fc.array(fc.array(nested(nested(leaf)), { maxLength: 2 }), {
  minLength: 10,
  maxLength: 10,
});

const valuesOf = (variant, field) => [variant[field] ?? []].flat();

function holds(condition, variant) {
  if (condition.not) return !holds(condition.not, variant);
  if (condition.all) return condition.all.every((it) => holds(it, variant));
  if (condition.any) return condition.any.some((it) => holds(it, variant));
  return valuesOf(variant, condition.field).some(
    (it) =>
      condition.values.includes(String(it)) ||
      condition.ranges.some(({ min, max }) => min <= it && it <= max),
  );
}

const fieldsOf = (it) => (it.field ? [it.field] : (it.all ?? it.any ?? [it.not]).flatMap(fieldsOf));

test('under nested conditions, the passing variants and the counts are those of testing each variant', () =>
  fc.assert(
    fc.asyncProperty(products, filterLists, async (given, lists) => {
      const records = given.map(([shared, own]) => ({
        attributes: { price: 5, ...shared },
        variants: Object.fromEntries(own.map((it, at) => [`v${at}`, { attributes: it }])),
      }));
      const { ask } = await indexOf(Object.fromEntries(records.map((it, at) => [`p${10 + at}`, it])));
      const inherited = given.map(([shared, own]) => own.map((it) => ({ ...shared, ...it })));

      for (const filters of lists) {
        const { results, page, facets } = ask('', { filters, facets: { fields: ['width'] } });
        const passing = inherited.map((variants) =>
          [...variants.keys()].filter((at) => filters.every((it) => holds(it, variants[at]))),
        );
        expect(results.page(page).map(({ variants }) => variants)).toEqual(
          passing.filter(({ length }) => length > 0),
        );

        const { firstRows } = results.selection.view.shared.ordinals;
        const rows = passing.map((own, ordinal) => own.map((at) => firstRows[ordinal] + at));
        expect([...results.selection.variants().rows]).toEqual(rows.flat());
        expect([...results.selection.documents().rows]).toEqual(rows.flatMap((own) => own.slice(0, 1)));

        const others = filters.filter((it) => fieldsOf(it).some((field) => field !== 'width'));
        const counts = {};
        for (const variants of inherited) {
          const counted = variants.filter((variant) => others.every((it) => holds(it, variant)));
          for (const width of new Set(counted.flatMap((it) => valuesOf(it, 'width'))))
            counts[width] = (counts[width] ?? 0) + 1;
        }
        const entries = facets.values()[0]?.entries.filter(({ count }) => count > 0) ?? [];
        expect(Object.fromEntries(entries.map((it) => [it.value, it.count]))).toEqual(counts);
      }
    }),
    { numRuns: 60 },
  ));

test.each([1, 20, 200, 201, 900])('the top %i are the start of a full sort', (count) => {
  const items = Array.from({ length: 700 }, (_, at) => (at * 7919) % 701);
  const compare = (a, b) => (a % 10) - (b % 10) || a - b;
  expect(top(items, count, compare)).toEqual(items.toSorted(compare).slice(0, count));
});

test('scores change nothing about the top, ties included', () => {
  const scores = Float32Array.from({ length: 700 }, (_, at) => (at * 7919) % 53);
  const items = [...scores.keys()];
  const compare = (a, b) => scores[b] - scores[a] || b - a;
  expect(top(items, 20, compare, scores)).toEqual(items.toSorted(compare).slice(0, 20));
});
