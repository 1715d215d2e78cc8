import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { stockOf } from '../../../../shared/feeds/inventory.js';
import { indexOf } from '../../../support/search.js';

const titled = (title) => ({ attributes: { title, price: 10 } });
const many = (count, title) => Array.from({ length: count }, (_, n) => [`p${n}`, titled(title)] as const);

/** The distinct answers that a reader gets while `work` runs, and once it is done. */
async function seenDuring(work, read) {
  const seen = new Set([read()]);
  let isDone = false;
  const done = work.finally(() => {
    isDone = true;
  });
  for (; !isDone; await nextTurn()) seen.add(read());
  await done;
  return [...seen.add(read())];
}

test.each(['replace', 'update'])('readers see all of a large %s or none of it', async (kind) => {
  const { live, ask } = await indexOf(Object.fromEntries(many(3000, 'Old')));
  const work =
    kind === 'replace' ? live.replace([many(3000, 'New')]) : live.update(new Map(many(3000, 'New')));
  const read = () => ['old', 'new'].map((text) => ask(text).results.total).join();
  expect(await seenDuring(work, read)).toEqual(['3000,0', '0,3000']);
});

test('a full feed that fails leaves the index as it was, and open to updates', async () => {
  const { live, ids } = await indexOf({ a: 'Old' });
  function* broken() {
    yield many(5, 'New');
    throw new Error('The connection broke.');
  }
  await expect(live.replace(broken())).rejects.toThrow('broke');
  await live.update(new Map([['b', titled('Later')]]));
  expect(ids('')).toEqual(['a', 'b']);
});

test('a small update changes the index in place', async () => {
  const { live, ids } = await indexOf(Object.fromEntries(many(50, 'Old')));
  const before = live.current;
  await live.update(new Map([['p7', titled('New')]]));
  expect([live.current === before, before.view(undefined).shared.ordinals.count, ids('new')]).toEqual([
    true,
    51,
    ['p7'],
  ]);
});

test('wasted space is reclaimed in the background, and updates made meanwhile are kept', async () => {
  const { live, ids, ask } = await indexOf(Object.fromEntries(many(1500, 'Old')));
  const before = live.current;
  await live.update(new Map(many(1500, 'New')));
  await nextTurn();
  await live.update(
    new Map([
      ['p0', undefined],
      ['p1', titled('Latest')],
      ['extra', titled('Latest')],
    ]),
  );
  await vi.waitFor(() => expect(live.current === before).toBe(false), { timeout: 60_000 });
  expect(live.current.waste).toBeLessThan(5);
  expect([ask('new').results.total, ids('latest')]).toEqual([1498, ['extra', 'p1']]);
});

test('a rebuild ends with its index in force, however much waste comes up meanwhile', async () => {
  const { live } = await indexOf(Object.fromEntries(many(1500, 'Old')));
  const before = live.current;
  await Promise.all([live.rebuild(), live.update(new Map(many(1500, 'New')))]);
  expect(live.current === before).toBe(false);
});

test('a rebuild that a full feed overtakes is dropped', async () => {
  const { live, ids } = await indexOf(Object.fromEntries(many(1500, 'Old')));
  await Promise.all([live.rebuild(), live.replace([[['only', titled('New')]]])]);
  expect(ids('')).toEqual(['only']);
});

test('fifty views that override prices and links share one text', async () => {
  const view = (n) => [`v${n}`, { attributes: { price: 100 + n, currency: 'EUR', url: `/${n}/lamp` } }];
  const views = Object.fromEntries(Array.from({ length: 50 }, (_, n) => view(n)));
  const { live, ask } = await indexOf({ lamp: { ...titled('Lamp'), views } });
  expect(live.current.view('v7').shared.ordinals.count).toBe(1);
  expect(ask('lamp', { view: 'v7' }).facets.bounds('purchasePrice')).toEqual({ min: 107, max: 107 });
});

test('records come back whole, whatever their names and characters', async () => {
  const odd = JSON.parse('{"attributes":{"title":"雪\\n😀","price":1,"__proto__":"x","constructor":"y"}}');
  const { live, ids } = await indexOf(Object.fromEntries([['__proto__', odd], ...many(500, 'Filler')]));
  expect(JSON.stringify(live.current.record('__proto__'))).toBe(JSON.stringify(odd));
  const filters = [
    { field: '__proto__', values: ['x'] },
    { field: 'constructor', values: ['y'] },
  ];
  expect(ids('雪', { filters })).toEqual(['__proto__']);
});

test('a sale shows at once during a full feed, and still shows after it', async () => {
  const lamp = { attributes: { title: 'Lamp', price: 10, inventory: 1 } };
  const { products, live, ids } = await indexOf({ lamp });
  const inStock = () => ids('lamp', { filters: [{ field: 'in_stock', values: ['true'] }] });
  const seen = [];
  function* feed() {
    yield [['lamp', lamp]];
    seen.push(inStock());
    products.setSold('lamp', { ...stockOf(lamp, undefined, undefined), units: 1 });
    seen.push(inStock());
  }
  await live.replace(feed());
  await nextTurn();
  expect([...seen, inStock()]).toEqual([['lamp'], [], []]);
});
