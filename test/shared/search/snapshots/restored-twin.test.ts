import { open } from 'node:fs/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Capture } from '../../../../shared/search/snapshots/capture.js';
import { SnapshotReader, writeSnapshot } from '../../../../shared/search/snapshots/snapshot-file.js';
import { indexOf } from '../../../support/search.js';
import { newShop } from '../../../support/shop.js';

const WORDS = ['oak', 'lamp', 'lamps', 'desk', 'tisch', 'tische', 'стол', 'hdx-100', '12v'];
const TEXTS = ['', ...WORDS, 'oak lamp', 'desk lamps', 'lamq', 'hdx', 'p1'];

const words = fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 4 }).map((it) => it.join(' '));
const price = fc.integer({ min: 1, max: 300 });
const color = fc.constantFrom('red', 'blue', '青', ['red', 'green']);
const optional = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys, noNullPrototype: true });
const holding = (fields, required = []) =>
  optional({ attributes: optional(fields, required) }, ['attributes']);
const step = (id) => ({ id, name: id });
const attributes = {
  title: words,
  price,
  color,
  // Long enough for some records to fill a compressed block.
  description: words.map((it) => `${it} `.repeat(150)),
  released: fc.constantFrom('2020-01-01', '2024-06-01'),
  category_paths: fc.constantFrom([[step('home')]], [[step('home'), step('light')], [step('sale')]]),
};
const record = optional(
  {
    attributes: optional(attributes, ['title', 'price']),
    variants: optional({ a: holding({ color, price }), b: holding({ color }) }),
    views: optional({ de: holding({ title: words, price }), trade: holding({ price }) }),
  },
  ['attributes'],
);
const id = fc.nat(20).map((n) => `p${n}`);
const changes = fc.array(fc.tuple(id, fc.option(record, { nil: undefined })), { maxLength: 25, size: 'max' });

function answersOf({ ask, live }) {
  const queries = [
    {},
    { view: 'de', locale: 'de-DE', sort: [{ field: 'title', descending: false }] },
    { view: 'trade', filters: [{ field: 'purchasePrice', ranges: [{ min: 50, max: 250 }] }] },
    { filters: [{ field: 'color', values: ['red'] }], facets: { ranges: [{ field: 'released' }] } },
  ];
  const answers = TEXTS.flatMap((text) =>
    queries.map((query) => {
      const { results, page, facets, correction } = ask(text, query);
      const hits = results.page(page).map(({ id, score, variants }) => [id, score, variants]);
      return { hits, corrected: correction?.text, values: facets.values(), ranges: facets.ranges() };
    }),
  );
  return { answers, size: live.current.size, records: Object.fromEntries(live.current.records()) };
}

const rebuiltFrom = (history) => indexOf(Object.fromEntries([...new Map(history)].filter(([, it]) => it)));

test('a restored index answers as a rebuilt one, though its source changed while it was saved, and after changes of its own', async () => {
  const path = newShop({ postgres: false }).file('index.snapshot', '');
  const header = { code: '', settings: '', checkpoint: '', catalog: '', generation: 1 };
  const property = fc.asyncProperty(changes, changes, changes, async (first, second, later) => {
    const source = await rebuiltFrom(first);
    // This builds columns and stems, which the next changes leave behind.
    answersOf(source);
    await source.live.update(new Map(second));
    const capture = new Capture(source.live.current);
    source.live.current.captures.add(capture);
    answersOf(source);
    await source.live.update(new Map(later));
    const file = await open(path, 'w');
    await writeSnapshot(file, header, capture).finally(() => file.close());

    const restored = await indexOf({});
    await restored.live.restore(async (index) => {
      const reader = new SnapshotReader(path);
      reader.header();
      reader.load(index);
      reader.close();
      return true;
    });
    expect(answersOf(restored)).toEqual(answersOf(await rebuiltFrom([...first, ...second])));
    await restored.live.update(new Map(later));
    expect(answersOf(restored)).toEqual(answersOf(await rebuiltFrom([...first, ...second, ...later])));
  });
  await fc.assert(property, { numRuns: 8 });
});
