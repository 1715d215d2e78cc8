import { expect, test } from 'vitest';
import { add, jsonLines, manyProducts, openCatalogs, remove } from '../../../support/feeds.js';

const codes = ({ errors }) => errors.map(({ code }) => code);

async function withProducts(count) {
  const catalogs = await openCatalogs();
  await catalogs.send(manyProducts(count));
  return catalogs;
}

test('a full feed removes what it does not mention, and a dry run only counts', async () => {
  const { send, records } = await withProducts(4);
  await send([add('/items/guide', {})]);
  const feed = [
    ...manyProducts(2),
    add('/products/p2', {}),
    add('/products/new', {}),
    add('/products/newer', {}),
  ];
  const counts = { added: 2, changed: 1, removed: 1, unchanged: 2, refused: false };
  const before = await records();

  expect(await send(feed, { full: true, dryRun: true })).toMatchObject({
    ...counts,
    records: 4,
    dryRun: true,
  });
  expect(await records()).toEqual(before);
  expect(await send(feed, { full: true })).toMatchObject({ ...counts, records: 5 });
  expect(Object.keys(await records())).toEqual(['new', 'newer', 'p0', 'p1', 'p2']);
  expect(await records('default', 'articles')).toEqual({ guide: {} });
});

test('a bad record is skipped and its earlier version stays, even when its line is broken', async () => {
  const { send, records } = await withProducts(30);
  const bad = `${jsonLines([add('/products/p0', { attributes: { price: 'x' } }), remove('/products/p1')])}`;
  const broken = '{"op":"add","path":"/products/p2","value":{"attributes":{"title":"Cut\n';
  const report = await send(bad + broken + jsonLines(manyProducts(30, { price: 6 }).slice(3)), {
    full: true,
  });

  expect(report).toMatchObject({ refused: false, records: 30, applied: 27, rejected: 3, removed: 0 });
  expect(codes(report)).toEqual(['INVALID_VALUE', 'INVALID_OPERATION', 'INVALID_SYNTAX']);
  const { p0, p1, p2, p3 } = await records();
  expect([p0, p1, p2, p3].map(({ attributes }) => attributes.price)).toEqual([5, 5, 5, 6]);
});

test.each([
  [
    'is over 10% bad',
    jsonLines([...manyProducts(8), add('/products/p8', 1), add('/products/p9', 1)]),
    'TOO_MANY_REJECTED',
    10,
  ],
  ['loses over half', jsonLines(manyProducts(4)), 'TOO_MANY_REMOVED', 4],
  ['is empty', '[]', 'EMPTY_FEED', 0],
])('a feed that %s is refused unless forced', async (_what, feed, code, forced) => {
  const { send } = await withProducts(10);
  const report = await send(feed, { full: true });
  expect([report.refused, report.records, codes(report).at(-1)]).toEqual([true, 10, code]);
  expect(await send(feed, { full: true, force: true })).toMatchObject({ refused: false, records: forced });
});

test('losing exactly half is allowed', async () => {
  const { send } = await withProducts(10);
  expect(await send(manyProducts(5), { full: true })).toMatchObject({ refused: false, records: 5 });
});

test('a file that was cut off removes nothing', async () => {
  const { send } = await withProducts(30);
  const report = await send(jsonLines(manyProducts(25)).slice(0, -20), { full: true });
  expect([report.refused, report.records, codes(report)]).toEqual([
    true,
    30,
    ['INVALID_SYNTAX', 'TOO_MANY_REMOVED'],
  ]);
});

test('not even force takes a feed without one good record', async () => {
  const { send } = await withProducts(3);
  expect(await send('{"name":"x"}\n', { full: true, force: true })).toMatchObject({
    refused: true,
    records: 3,
  });
});

test('of two records with one id the last wins', async () => {
  const { read } = await openCatalogs();
  const { products, warned } = await read([...manyProducts(1), ...manyProducts(1, { price: 9 })]);
  expect([products.p0.attributes.price, warned]).toEqual([9, expect.arrayContaining(['DUPLICATE_ID'])]);
});
