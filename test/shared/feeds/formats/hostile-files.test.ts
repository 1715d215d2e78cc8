import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { FeedError } from '../../../../shared/feeds/errors.js';
import { readFeed } from '../../../../shared/feeds/formats/read-feed.js';
import { feedSettings } from '../../../../shared/feeds/settings.js';
import { memorySource } from '../../../../shared/feeds/source.js';
import { damaged } from '../../../support/damage.js';
import { EXPORTS, workbook } from '../../../support/exports.js';

const context = {
  settings: feedSettings.schema.parse(undefined),
  full: false,
  privacyOf() {},
  warn() {},
  describe() {},
};

/** The operations and errors of a file. Any failure but a `FeedError` is thrown. */
async function outcomesOf(file) {
  const outcomes = [];
  try {
    for await (const batch of readFeed(memorySource('feed', file).open(), context)) outcomes.push(...batch);
  } catch (error) {
    if (!(error instanceof FeedError)) throw error;
    outcomes.push({ error });
  }
  for (const { error } of outcomes) expect(error?.message ?? '').not.toMatch(/undefined|\[object|NaN/);
  return outcomes;
}

const PIECES = [
  ...'{}[]",;:|=%\n\\/<>&-\0',
  'null',
  '1e999',
  '__proto__',
  '&#0;',
  '<!--',
  '\\ud83d',
  'sku=TEE',
];

test.each(Object.entries(EXPORTS))('%s, damaged, gives products or a clear error', async (_layout, file) => {
  await fc.assert(
    fc.asyncProperty(damaged([file], PIECES), async (text) => {
      expect(await outcomesOf(text)).not.toEqual([]);
    }),
    { numRuns: 40 },
  );
});

test('a workbook, damaged in its XML or its zip, gives products or a clear error', async () => {
  const whole = workbook({
    Stock: [
      ['id', 'title', 'price'],
      [1, 'Jug', { xml: 's="1"><v>5</v>' }],
    ],
  });
  const parts = unzipSync(whole);
  const inXml = fc
    .constantFrom(...Object.keys(parts))
    .chain((path) =>
      damaged([strFromU8(parts[path])], PIECES).map((xml) => zipSync({ ...parts, [path]: strToU8(xml) })),
    );
  const inZip = fc
    .nat(whole.length - 1)
    .map((at) => whole.map((byte, place) => (place === at ? byte ^ 0x55 : byte)));
  await fc.assert(
    fc.asyncProperty(fc.oneof(inXml, inZip), async (file) => {
      expect(await outcomesOf(file)).not.toEqual([]);
    }),
    { numRuns: 100 },
  );
});

// At this length a pattern that backtracks takes minutes, past the limit on a test, and a linear one milliseconds.
const LENGTH = 400_000;
const RUNS = [' ', '[&1'].map((unit) => `a${unit.repeat(LENGTH / unit.length)}b`);

test.each([
  'id,title,price,images,category,tags,status,note,sale_price,sale_end',
  'Type,SKU,Name,Regular price,Images,Categories,Description,Attribute 1 name,Attribute 1 value(s)',
  'sku,name,price,attribute_set_code,categories,additional_attributes,configurable_variations,additional_images',
  'Item,ID,Name,Price,Options,Custom Fields,Categories',
])('a very long cell under %s is read in linear time', async (header) => {
  const columns = header.split(',');
  const short = (name) => /price|^(id|sku|item)$/i.test(name);
  const rows = RUNS.map((run, row) => columns.map((name) => (short(name) ? row + 1 : `"${run}"`)).join());
  expect(await outcomesOf([header, ...rows].join('\n'))).toHaveLength(RUNS.length);
});

test.each(['<![CDATA[', '<!--', '<b ', '<b a="', '</', ' '])(
  'XML with a long run of %j is read in linear time',
  async (unit) => {
    const run = unit.repeat(LENGTH / unit.length);
    const file = `<rss><item><id>1</id><price>5</price><title>T</title><description>${run}</description></item></rss>`;
    expect(await outcomesOf(file)).toHaveLength(1);
  },
);

test('a Magento child that is listed again and again is read in linear time', async () => {
  const members = 'sku=S,a=b|'.repeat(LENGTH / 2);
  const file = `sku,name,price,configurable_variations\nTEE,Tee,1,"${members}"\n`;
  expect(await outcomesOf(file)).toHaveLength(1);
});

test('a BigCommerce product with too many rules for its variants is refused', async () => {
  const rows = 'SKU,,[S]Size=S,,\nRule,,[S]Size=S,,[ADD]1\n'.repeat(1001);
  const file = `Item Type,Product ID,Product Name,Product Code/SKU,Price\nProduct,1,Tee,,5\n${rows}`;
  expect(await outcomesOf(file)).toMatchObject([{ error: { code: 'LIMIT_EXCEEDED' } }]);
});
