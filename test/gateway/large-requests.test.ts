import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { buildSchema, getOperationAST, parse, print } from 'graphql';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { withStandIns } from '../../gateway/as-subgraph/federation-fields.js';
import { plannerOperation } from '../../gateway/operations/planner-operation.js';
import { ReservedNames } from '../../gateway/operations/reserved-names.js';
import { compiled, MAX_COMPILED_FIELDS } from '../../shared/graphql/runners.js';
import { askedNames, presentAttributes } from '../../subgraphs/commerce/catalog/presentation/attributes.js';
import { openShop, product } from '../support/shop.js';

const range = (count, make) => Array.from({ length: count }, (_, n) => make(n));

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');
function heapMegabytes() {
  collectGarbage();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

let shop;
beforeAll(async () => {
  const feed = range(20, (n) => product(`p${n}`, { title: 'Mug', price: 5, url: '/mug', glaze: 'matt' }));
  shop = await openShop({ feed, config: { responseCache: false } });
});
afterAll(() => shop.close());

test('the documents that Apollo Server keeps are bounded by their text, comments included', async () => {
  const send = (n) => shop.query(`mutation { a${n}: __typename } ${'#\n'.repeat(100_000)}`);
  await send(0);
  const before = heapMegabytes();
  // Each takes 9 MB.
  for (let n = 1; n <= 8; n++) await send(n);
  expect(heapMegabytes() - before).toBeLessThan(30);
});

test("a long variable or hint is not copied into each item's key, and still tells answers apart", async () => {
  const query = `query($channel: String, $names: [String]) {
    findItemsByKeyword(text: "", queryHint: { customAttrFields: $names }) { items { url(channel: $channel) customAttrs { name } } } }`;
  const firstItem = async (variables) => (await shop.query(query, variables)).findItemsByKeyword.items[0];
  const long = 'x'.repeat(400_000);
  expect(await firstItem({})).toMatchObject({ url: '/mug' });

  const before = heapMegabytes();
  expect(await firstItem({ channel: long })).toMatchObject({ url: null });
  expect((await firstItem({ names: [long, 'glaze'] })).customAttrs).toEqual([{ name: 'glaze' }]);
  expect((await firstItem({ names: [long, 'title'] })).customAttrs).toEqual([{ name: 'title' }]);
  // The 60 keys would take 24 MB.
  expect(heapMegabytes() - before).toBeLessThan(12);
});

test('a long list of attribute names is walked once, however many items it is asked of', () => {
  const hinted = ['size', ...range(5000, (n) => `name${n}`), 'color', null, 'size'];
  let reads = 0;
  const attributes = new Proxy(
    { color: 'red', finish: 'oiled', size: 'S' },
    {
      getOwnPropertyDescriptor(target, name) {
        reads++;
        return Reflect.getOwnPropertyDescriptor(target, name);
      },
    },
  );
  expect(askedNames(hinted, undefined)).toBe(askedNames(hinted, undefined));
  expect(presentAttributes(attributes, askedNames(hinted, undefined))).toEqual([
    { name: 'size', values: ['S'] },
    { name: 'color', values: ['red'] },
  ]);
  expect(reads).toBeLessThan(10);
});

test('a block string is passed on in one line, which printing does not indent', () => {
  const operation = getOperationAST(parse('{ a(text: """x\ny""") }'));
  expect(print(plannerOperation(operation, new ReservedNames()).operation)).toContain('a(text: "x\\ny")');
});

test("federation's names are replaced without printing the document", () => {
  expect(
    withStandIns('query($r:[_Any!]!){_service{sdl}e:_entities(r:$r s:"_Any"){...on _Entity{a}}}', 100),
  ).toBe(
    'query($r:[FederationAny!]!){_service: federationService{sdl}e:federationEntities(r:$r s:"_Any"){...on FederationEntity{a}}}',
  );
});

test('compiled code is bounded over all operations, and one that lost its code still answers', () => {
  const schema = buildSchema('type Query { a: Int  b: Int }');
  // Each compilation makes its own `fieldNodes`, and graphql-js makes them for each execution.
  const seen = new Set();
  schema.getQueryType().getFields().a.resolve = (_, __, ___, info) => seen.add(info.fieldNodes).size;
  const wide = (fields) => parse(`{ a ...f ...f } fragment f on Query { ${'b '.repeat(fields / 2)} }`);
  const runOf = (document) => {
    const run = compiled(schema, document);
    return () => run({}, {}).data.a;
  };

  const run = runOf(parse('{ a }'));
  expect([run(), run()]).toEqual([1, 1]);
  const tooWide = runOf(wide(1002));
  expect([tooWide(), tooWide()]).toEqual([2, 3]);

  for (let fields = 0; fields <= MAX_COMPILED_FIELDS; fields += 900) runOf(wide(900))();
  const compilations = seen.size;
  expect([run(), run()]).toEqual([compilations + 1, compilations + 1]);
});
