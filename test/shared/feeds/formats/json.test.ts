import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { FeedError } from '../../../../shared/feeds/errors.js';
import { readFeed } from '../../../../shared/feeds/formats/read-feed.js';
import { feedSettings } from '../../../../shared/feeds/settings.js';
import { fileSource } from '../../../../shared/feeds/source.js';
import { add, jsonLines, manyProducts, openCatalogs, shareCatalogs } from '../../../support/feeds.js';

const shared = shareCatalogs();

const operations = [
  add('/products/cup', {
    attributes: { title: 'Crème “cup” – 5 €', note: 'a } b // c /* d \\ "', price: 5 },
  }),
  add('/products/pot', { attributes: { title: 'Pot', category_paths: [[{ id: '1', name: 'Tea' }]] } }),
];
const lines = jsonLines(operations);
const pretty = operations.map((op) => JSON.stringify(op, null, 2)).join('\n');
const array = JSON.stringify(operations, null, '\t');

async function resultsOf(content, chunkSize = 1000) {
  const bytes = Buffer.from(content);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkSize) yield bytes.subarray(at, at + chunkSize);
  }
  const results = [];
  for await (const batch of readFeed(chunks(), {
    settings: feedSettings.schema.parse(undefined),
    full: true,
    privacyOf() {},
    warn() {},
    describe() {},
  })) {
    results.push(...batch);
  }
  return results;
}

const FORMS = {
  'JSON Lines': lines,
  'no last line end': lines.trim(),
  'blank lines and CRLF': `\r\n${lines.replaceAll('\n', ' \r\n\r\n')}`,
  'CR alone': `// note\r${lines.replaceAll('\n', '\r')}`,
  'a compact array': JSON.stringify(operations),
  'a pretty array': array,
  'an unindented array': array.replaceAll('\t', ''),
  'concatenated objects': lines.replaceAll('\n', ''),
  'pretty objects': pretty,
  'comments and trailing commas': `/* {"op": */\n${pretty.replaceAll('"add",', '"add", // it\'s "}\n').replaceAll('\n}', ',\n}')}`,
  'a byte-order mark on each line': lines.replace(/^\{/gm, '\ufeff{'),
  gzip: gzipSync(array),
  'Windows-1252': iconv.encode(lines, 'windows-1252'),
  'UTF-16 LE': iconv.encode(lines, 'utf-16le', { addBOM: true }),
  'UTF-16 BE without a mark, gzipped': gzipSync(iconv.encode(lines, 'utf-16be')),
  'UTF-32': iconv.encode(lines, 'utf-32le', { addBOM: true }),
};

test.each(Object.keys(FORMS))('%s gives the same operations, wherever its chunks end', async (form) => {
  for (const chunkSize of [1, 7, 1000]) {
    expect((await resultsOf(FORMS[form], chunkSize)).map(({ operation }) => operation)).toEqual(operations);
  }
});

test.each([
  '{"op":"add","path":"/products/x","value":{"attributes":{"title":"never closed',
  '{"op":"add","path":"/products/x","value":{"attributes":{"title":',
  '{"op":"add","path":"/products/x","value":{"attributes":{"rating":“4.8”}}}',
  '{not json',
  'Warning: undefined index',
])('the broken line %s costs only itself', async (broken) => {
  const results = await resultsOf(`${broken}\n${lines}${broken}\n${lines}${broken}\n`);
  const outcomes = results.map(({ line, error }) => error?.line ?? (error ? line : 'good'));
  expect(outcomes).toEqual([1, 'good', 'good', 4, 'good', 'good', 7]);
});

test('a syntax error in a pretty-printed object is reported on its own line', async () => {
  const [{ error, path }, second] = await resultsOf(pretty.replace('"price": 5', '"price": 5 "size": 2'));
  expect([error.line, path, second.operation]).toEqual([8, '/products/cup', operations[1]]);
  expect(error.message).toContain('comma expected');
});

const nested = (depth, open, close) =>
  `{"op":"add","path":"/products/x","value":{"attributes":{"a":${open.repeat(depth)}1${close.repeat(depth)}}}}`;
const packedComment = gzipSync(`/*${' '.repeat(2 ** 20)}*/`);
const wide = Object.fromEntries(Array.from({ length: 5001 }, (_, n) => [`a${n}`, n]));

test.each([
  ['an empty file', '\n', 'EMPTY_FEED'],
  ['an array that is cut off', array.slice(0, -1), 'INVALID_SYNTAX'],
  ['gzip that is cut off', gzipSync(jsonLines(manyProducts(3000))).subarray(0, -9), 'UNREADABLE_FILE'],
  ['a missing file', fileSource('no-such-feed.jsonl'), 'UNREADABLE_FILE'],
  ['a list of file names', '["feed.jsonl"]', 'UNKNOWN_FORMAT'],
  ['a web page', '<!doctype html><html></html>', 'UNKNOWN_FORMAT'],
  ['an .xls workbook', Buffer.from('d0cf11e0', 'hex'), 'UNKNOWN_FORMAT'],
  ['deep objects', `${nested(100_000, '{"a":', '}')}\n`, 'LIMIT_EXCEEDED'],
  ['deep lists', nested(100_000, '[', ',]'), 'LIMIT_EXCEEDED'],
  ['too many attributes', [add('/products/x', { attributes: wide })], 'LIMIT_EXCEEDED'],
  ['a long id', [add(`/products/${'x'.repeat(513)}`, {})], 'LIMIT_EXCEEDED'],
  ['a gzip bomb', Buffer.concat([gzipSync('['), ...Array(200).fill(packedComment)]), 'LIMIT_EXCEEDED'],
])('%s is refused', async (_what, feed, code) => {
  expect(await shared.send(feed)).toMatchObject({ refused: true, records: 0, errors: [{ code }] });
});

test.each(['{"op":"add","value":"', 'id,title,price\n1,"', 'id,title,price\n1,', '<rss><item><title>'])(
  'an endless record after %j is refused',
  async (start) => {
    async function* open() {
      yield Buffer.from(start);
      for (;;) yield Buffer.alloc(2 ** 20, 'x');
    }
    expect((await shared.send({ name: 'endless', open })).errors).toMatchObject([{ code: 'LIMIT_EXCEEDED' }]);
  },
);

test('the unpacked size has a limit that can be set', async () => {
  const { send } = await openCatalogs({ maxUnpackedMiB: 0.01 });
  const { errors } = await send(gzipSync(jsonLines(manyProducts(1000))));
  expect(errors).toMatchObject([
    { code: 'LIMIT_EXCEEDED', message: expect.stringContaining('maxUnpackedMiB') },
  ]);
});

test('a damaged file of any format gives results or a clear error', async () => {
  const table = 'id,title,price\n1,"Cup, tall",5\n2,Pot,"6,50"\n';
  const xml =
    '<rss><item><g:id>1</g:id><title><![CDATA[Cup]]></title><description>a &amp; b</description></item></rss>';
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(5), fc.constantFrom(...'{}[]",:\n\\/*<>&\0', '')), {
    maxLength: 4,
  });
  const property = fc.asyncProperty(
    fc.constantFrom(lines, pretty, array, table, xml),
    damage,
    async (text, cuts) => {
      const chars = [...text];
      for (const [at, length, insert] of cuts) chars.splice(at % chars.length, length, insert);
      const outcome = await resultsOf(chars.join('')).catch((error) => error);
      expect(Array.isArray(outcome) || outcome instanceof FeedError, String(outcome)).toBe(true);
    },
  );
  await fc.assert(property, { numRuns: 400 });
});
