import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Postings } from '../../../shared/search/indexing/postings.js';
import { GrowingLists } from '../../../shared/search/storage/growing-lists.js';
import { scratchInts, withScratch } from '../../../shared/search/storage/scratch.js';
import { ShortList } from '../../../shared/search/storage/short-list.js';

test('lists that grow in turn keep their own entries, however long', () => {
  const lists = new GrowingLists();
  const expected = [[], [], [], []];
  for (let value = -10_000; value < 10_000; value++) {
    const list = value % 100 === 0 ? 3 : value & 1;
    lists.append(list, value);
    expected[list].push(value);
  }
  expect([0, 1, 2, 3].map((list) => lists.read(list))).toEqual(expected);
});

test('postings add up exactly, whatever the size of a gap or a weight', () => {
  const posting = fc.record({
    gap: fc.constantFrom(0, 0, 1, 16_383, 16_384, 50_000),
    weight: fc.constantFrom(0.0625, 1, 63.9375, 64, 500),
    tag: fc.constantFrom(0, 255),
  });
  const visible = new Int32Array(1_000_001).fill(1);
  const property = fc.property(fc.array(posting, { maxLength: 20 }), (added) => {
    const postings = new Postings(8);
    const expected = new Map();
    let ordinal = 0;
    for (const { gap, weight, tag } of added) {
      ordinal += gap;
      postings.add(5, ordinal, weight, tag);
      if (tag === 255) expected.set(ordinal, (expected.get(ordinal) ?? 0) + weight);
    }
    const { ordinals, weights } = postings.read(5, visible, 255);
    expect([...ordinals].map((it, at) => [it, weights[at]])).toEqual([...expected]);
  });
  fc.assert(property);
});

test('a list of many blocks gives its visible ordinals, with a weight that goes on from one block into the next', () => {
  const ordinals = [...Array(9000).keys()];
  const weightOf = (ordinal) => (ordinal % 7 === 0 ? 1 : 150);
  const postings = new Postings();
  for (const ordinal of ordinals) postings.add(0, ordinal, weightOf(ordinal));
  const visible = Uint8Array.from({ length: 8500 }, (_, ordinal) => Number(ordinal % 5 !== 0));

  const found = postings.read(0, visible);

  const expected = ordinals.filter((ordinal) => visible[ordinal]);
  expect([...found.ordinals]).toEqual(expected);
  expect([...found.weights]).toEqual(expected.map(weightOf));
});

test('scratch arrays never overlap one that is still in use', () => {
  const kept = scratchInts(3).fill(1);
  const seen = withScratch(() => {
    const outer = scratchInts(3).fill(2);
    withScratch(() => scratchInts(3).fill(3));
    const tooLarge = scratchInts(5_000_000).fill(4);
    return [...outer, tooLarge.length];
  });
  expect([...kept, ...seen]).toEqual([1, 1, 1, 2, 2, 2, 5_000_000]);
});

test.each([32_768, -32_769])('a short list widens for %i, and keeps what it had', (wide) => {
  const values = [...Array(20).keys(), 32_767, -32_768, wide, 5];
  const list = new ShortList();
  for (const value of values) list.push(value);
  expect([...list.values.subarray(0, list.length)]).toEqual(values);
});
