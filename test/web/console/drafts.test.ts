import { expect, test } from 'vitest';
import { draftsOf } from '../../../web/console/workbench/drafts/drafts.js';

const change = (id, action, context = {}) => ({
  product: { id, title: id },
  action,
  context: { query: 'mug', channel: 'default', ...context },
});
const lock = (id, position, context = {}) => change(id, { kind: 'lock', position }, context);

const play = (changes, rules = [], perChannel = false) =>
  draftsOf(changes, { channels: [], campaigns: [], rules }, perChannel).map(({ rule }) => rule);

test('a new lock moves those in its way down, as far as the first gap', () => {
  const [rule] = play([lock('a', 1), lock('b', 2), lock('c', 4), lock('d', 1)]);

  expect(rule.lock).toEqual({ d: 1, a: 2, b: 3, c: 4 });
});

test('an action replaces the earlier one on that product', () => {
  const rules = play([lock('a', 1), change('a', { kind: 'bury' }), change('a', { kind: 'boostToTop' })]);

  expect(rules).toEqual([{ id: 'search-mug', scope: { query: 'mug' }, boostToTop: ['a'] }]);
});

test("the search's own rule is edited, and keeps what the workbench does not know", () => {
  const saved = {
    id: 'mugs',
    scope: { query: ['Mug'] },
    bury: { color: 'Red' },
    numericBoost: { margin: 9 },
  };

  expect(play([change('a', { kind: 'bury' })], [saved])).toEqual([
    { ...saved, bury: ['a', { where: { color: 'Red' } }] },
  ]);
});

test.each([
  { enabled: false },
  { end: '2030-01-01' },
  { scope: { query: 'mug', match: 'broad' } },
  { scope: { query: 'mug', channel: 'uk' } },
  { description: '${NOTE}' },
])('a rule with %j is left alone, and so is its id', (difference) => {
  const saved = { id: 'search-mug', scope: { query: 'mug' }, ...difference };

  expect(play([lock('a', 1)], [saved])).toEqual([
    { id: 'search-mug-2', scope: { query: 'mug' }, lock: { a: 1 } },
  ]);
});

test('each search, category and channel gets a rule of its own', () => {
  const contexts = [{ query: '茶 碗!' }, { query: undefined, category: 'home' }, { channel: 'uk' }];
  const rules = play(
    contexts.map((context) => lock('a', 1, context)),
    [],
    true,
  );

  expect(rules.map(({ id, scope }) => [id, scope])).toEqual([
    ['search-茶-碗-default', { query: '茶 碗!', channel: 'default' }],
    ['category-home-default', { category: 'home', channel: 'default' }],
    ['search-mug-uk', { query: 'mug', channel: 'uk' }],
  ]);
});

test('a product may be called __proto__', () => {
  expect(JSON.stringify(play([lock('__proto__', 1), lock('b', 1)])[0].lock)).toBe('{"__proto__":2,"b":1}');
});
