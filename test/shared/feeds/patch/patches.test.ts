import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { add, openCatalogs, remove } from '../../../support/feeds.js';

const escaped = (keys) => `/${keys.map((key) => key.replaceAll('~', '~0').replaceAll('/', '~1')).join('/')}`;

/** JSON Patch over nested Maps, plus the two rules of feeds: groups appear as needed, and absence can be removed. */
function naivePatch(catalog, { op, keys, value }) {
  const asMaps = (it) =>
    typeof it === 'object' ? new Map(Object.entries(it).map(([k, v]) => [k, asMaps(v)])) : it;
  let node = catalog;
  for (const [depth, key] of keys.slice(0, -1).entries()) {
    const isGroup = depth % 2 === 1;
    const isInheritedVariant = depth === 4 && catalog.get(keys[0]).get('variants')?.has(key);
    if (!node.has(key) && op === 'remove') return true;
    if (!node.has(key) && !isGroup && !isInheritedVariant) return false;
    if (!node.has(key)) node.set(key, new Map());
    node = node.get(key);
  }
  if (op === 'add') node.set(keys.at(-1), asMaps(value));
  else node.delete(keys.at(-1));
  return true;
}

const asObjects = (it) =>
  it instanceof Map ? Object.fromEntries([...it].map(([k, v]) => [k, asObjects(v)])) : it;

/** Sorted entries, since equality of objects is blind to `__proto__` and trips over `constructor`. */
const canonical = (it) =>
  typeof it === 'object'
    ? Object.keys(it)
        .sort()
        .map((key) => [key, canonical(it[key])])
    : it;

const name = fc.constantFrom('a', '__proto__', 'constructor', 'x/y~1');
const scalar = fc.oneof(fc.integer({ min: 0, max: 3 }), fc.constantFrom('red', true));
const keyed = (member) => fc.array(fc.tuple(name, member), { maxLength: 4 }).map(Object.fromEntries);
const holding = (fields) => fc.record(fields, { requiredKeys: [] });
const attributes = keyed(scalar);
const variant = holding({ attributes });
const viewVariant = holding({ attributes, exclude_from_view: fc.boolean() });
const view = holding({ attributes, variants: keyed(viewVariant) });

const SHAPES = {
  '*': holding({ attributes, variants: keyed(variant), views: keyed(view) }),
  '*/attributes': attributes,
  '*/attributes/*': scalar,
  '*/variants': keyed(variant),
  '*/variants/*': variant,
  '*/variants/*/attributes': attributes,
  '*/variants/*/attributes/*': scalar,
  '*/views': keyed(view),
  '*/views/*': view,
  '*/views/*/attributes': attributes,
  '*/views/*/attributes/*': scalar,
  '*/views/*/variants': keyed(viewVariant),
  '*/views/*/variants/*': viewVariant,
  '*/views/*/variants/*/attributes': attributes,
  '*/views/*/variants/*/attributes/*': scalar,
  '*/views/*/variants/*/exclude_from_view': fc.boolean(),
};

const patchOn = (shape) =>
  fc.record({
    shape: fc.constant(shape),
    op: fc.constantFrom('add', 'add', 'remove'),
    keys: fc.tuple(...shape.split('/').map((key) => (key === '*' ? name : fc.constant(key)))),
    value: SHAPES[shape],
  });

test('any run of deltas leaves what a naive JSON Patch model does, and exports to the same catalog', async () => {
  const { send, records } = await openCatalogs();
  const delta = fc.array(fc.oneof(...Object.keys(SHAPES).map(patchOn)), { minLength: 1, maxLength: 3 });
  const start = fc.tuple(
    ...['a', '__proto__', 'constructor', 'x/y~1'].map((id) =>
      SHAPES['*'].map((value) => ({ op: 'add', keys: [id], value })),
    ),
  );
  const effective = new Set();
  let runs = 0;

  const property = fc.asyncProperty(
    start,
    fc.array(delta, { minLength: 25, maxLength: 25 }),
    async (first, deltas) => {
      const catalog = `run${runs++}`;
      let model = new Map();
      for (const patches of [first, ...deltas]) {
        const next = structuredClone(model);
        const isValid = patches.every((patch) => naivePatch(next, patch));
        const feed = patches.map(({ op, keys, value }) => ({
          op,
          path: escaped(['products', ...keys]),
          value,
        }));
        const report = await send(feed, { catalog });
        if (isValid) model = next;
        if (report.changed + report.removed > 0)
          for (const { op, shape } of patches) effective.add(`${op} ${shape}`);
        expect([report.refused, report.records]).toEqual([!isValid, model.size]);
        expect(canonical(await records(catalog))).toEqual(canonical(asObjects(model)));
      }
      const exported = Object.entries(await records(catalog)).map(([id, value]) =>
        add(escaped(['products', id]), value),
      );
      if (exported.length > 0)
        expect(await send(exported, { catalog, full: true })).toMatchObject({ unchanged: model.size });
    },
  );
  await fc.assert(property, { numRuns: 40, endOnFailure: true });
  expect(effective.size).toBe(2 * Object.keys(SHAPES).length);
});

describe('a delta', () => {
  const mug = add('/products/mug', {
    attributes: { title: 'Mug', price: 5 },
    variants: { s: {} },
    views: { us: {} },
  });

  test.each([
    [add('/products/cup/attributes/price', 1), 'MISSING_PARENT', 'no product "cup"'],
    [add('/products/mug/views/eu/attributes/price', 1), 'MISSING_PARENT', 'no view "eu"'],
    [add('/products/mug/variants/l/attributes/price', 1), 'MISSING_PARENT', 'no variant "l"'],
    [add('/products/mug/attributes/price', -1), 'INVALID_VALUE', '0 or more'],
    [add('/products/mug/attributes/price', 'call us'), 'INVALID_VALUE', '"call us"'],
    [add('/products/mug/attributes/price', '1,234'), 'AMBIGUOUS_VALUE', '1234 or 1.234'],
    [add('/products/mug/attributes/availability', 'maybe'), 'INVALID_VALUE', 'true or false'],
    [add('/products/mug/attributes/inventory', 1.5), 'INVALID_VALUE', 'whole number'],
    [add('/products/mug/attributes/tags/0', 'x'), 'INVALID_PATH', 'whole value'],
    [add('/products/mug/price', 5), 'INVALID_VALUE', 'must be an object'],
    [remove('/products/mug/atributes/price'), 'INVALID_PATH', '"atributes"'],
    [remove('/products/'), 'INVALID_PATH', 'empty'],
    [remove('/products/a\0b'), 'INVALID_PATH', 'control character'],
    [remove('/goods/mug'), 'INVALID_PATH', '/products/ID'],
    [add('/items/guide/variants/s', {}), 'INVALID_PATH', 'no variants'],
    [add('/products/cup', { title: 'Cup' }), 'INVALID_VALUE', 'inside "attributes"'],
    [
      add('/products/cup', { variants: { s: { attributes: { price: 'x' } } } }),
      'INVALID_VALUE',
      'In variant "s"',
    ],
    [{ op: 'replace', path: '/products/mug', value: {} }, 'INVALID_OPERATION', '"add", which also replaces'],
    [{ op: 'add', path: '/products/mug' }, 'INVALID_OPERATION', 'needs a "value"'],
  ])('is refused whole for %j', async (operation, code, words) => {
    const { send, records } = await openCatalogs();
    await send([mug]);
    const report = await send([add('/products/mug/attributes/price', 9), operation]);
    expect(report).toMatchObject({ refused: true, applied: 0, rejected: 1, records: 1 });
    const message = expect.stringContaining(words);
    expect(report.errors).toEqual([{ file: 'feed', line: 2, path: operation.path, code, message }]);
    expect(await records()).toEqual({ mug: mug.value });
  });

  test('reports every error in order of line, up to a cap', async () => {
    const { send } = await openCatalogs();
    const bad = Array.from({ length: 150 }, (_, n) =>
      n % 2 ? remove('/nowhere') : add(`/products/p${n}/attributes/a`, 1),
    );
    const { rejected, errors } = await send(bad);
    expect(rejected).toBe(150);
    expect(errors.map(({ line }) => line)).toEqual(Array.from({ length: 100 }, (_, n) => n + 1));
  });

  test('builds on its own earlier operations, however far back', async () => {
    const { send, records } = await openCatalogs();
    await send([mug]);
    const filler = Array.from({ length: 4500 }, (_, n) => add(`/products/filler${n}`, {}));
    const early = [add('/products/cup', {}), add('/products/mug/attributes/price', 6)];
    const late = [add('/products/cup/attributes/price', 2), add('/products/mug/attributes/price', 5)];
    expect(await send([...early, ...filler, ...late])).toMatchObject({
      added: 4501,
      changed: 0,
      unchanged: 1,
    });
    expect(await records()).toMatchObject({ mug: mug.value, cup: { attributes: { price: 2 } } });
  });
});

describe('articles', () => {
  test('take every content path, beside products in one feed', async () => {
    const { send, records } = await openCatalogs();
    const report = await send([
      add('/products/guide', { attributes: { price: 1 } }),
      add('/items/gone', {}),
      remove('/items/gone'),
      add('items/guide', { attributes: { old: 1 } }),
      add('/items/guide/attributes', { title: 'Guide', rating: 4 }),
      add('/items/guide/attributes/price', 'on request'),
      remove('/items/guide/attributes/rating'),
      add('/items/guide/views', { basic: {}, trial: {} }),
      add('/items/guide/views/premium', { attributes: { old: 1 } }),
      remove('/items/guide/views/trial'),
      add('/items/guide/views/premium/attributes', { a: 1, b: 2 }),
      add('/items/guide/views/premium/attributes/c', 3),
      remove('/items/guide/views/premium/attributes/a'),
    ]);
    expect(report).toMatchObject({ applied: 13, records: 1 });
    expect(await records('default', 'articles')).toEqual({
      guide: {
        attributes: { title: 'Guide', price: 'on request' },
        views: { basic: {}, premium: { attributes: { b: 2, c: 3 } } },
      },
    });
  });

  test('keep irregular names with a warning, and refuse a value over 32 KiB', async () => {
    const { send } = await openCatalogs();
    const named = await send([add('/items/a:b', { attributes: { title: 'T', '1st': 1, item_id: 'x' } })]);
    expect(named.warnings).toMatchObject([{ code: 'IRREGULAR_NAME', count: 3 }]);
    const sized = (body) => send([add('/items/long', { attributes: { body } })]);
    expect((await sized('é'.repeat(16_384))).errors).toEqual([]);
    expect((await sized(['é'.repeat(16_385)])).errors).toMatchObject([{ code: 'LIMIT_EXCEEDED' }]);
  });
});

test.each([
  ['removing an object', { box: { w: 1, h: 2 } }, remove('/products/p/attributes/box'), {}],
  [
    'replacing an object',
    { box: { w: 1, h: 2 } },
    add('/products/p/attributes/box', { w: 3 }),
    { 'box.w': 3 },
  ],
  ['making an object plain', { box: [{ w: 1 }] }, add('/products/p/attributes/box', 'none'), { box: 'none' }],
  ['patching a member', { box: { w: 1, h: 2 } }, remove('/products/p/attributes/box.w'), { 'box.h': 2 }],
  [
    'patching a plain attribute',
    { box: 1, 'box.unit': 'l' },
    add('/products/p/attributes/box', 2),
    { box: 2, 'box.unit': 'l' },
  ],
])('%s leaves what a full feed of the outcome would', async (_what, before, patch, after) => {
  const { send, records } = await openCatalogs();
  await send([add('/products/p', { attributes: { boxed: true, ...before } }), patch]);
  expect((await records()).p.attributes).toEqual({ boxed: true, ...after });
});
