import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { covers, moduleFor } from '../../../../shared/config/export/exporter.js';
import { patchYaml } from '../../../../shared/config/export/yaml-patch.js';
import { YamlText } from '../../../../shared/config/export/yaml-text.js';

const awkward = fc.constantFrom(
  'a',
  'b',
  '007',
  'true',
  '',
  'x: y',
  'a, b]',
  '# no',
  '${NAME}',
  'one\ntwo\n',
  '- x',
  '*',
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(awkward, fc.string(), fc.integer(), fc.boolean()),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom('a', 'b', 'c', '/', '*', '1'), tie('value'), { noNullPrototype: true }),
  ),
}));

test.each([
  ['block style', (it) => stringify(it)],
  ['lists that are not indented', (it) => stringify(it, { indentSeq: false, indent: 4 })],
  ['flow style', (it) => stringify(it, { collectionStyle: 'flow' })],
  ['JSON', (it) => JSON.stringify(it, null, 2)],
])('any value becomes any other, and its neighbours stay, in %s', (_, write) => {
  const property = fc.property(value, value, (before, after) => {
    const yaml = new YamlText(`# Top.\n${write({ first: 1, entry: before, last: [2] })}`);
    patchYaml(yaml, ['entry'], before, after);
    expect(parse(String(yaml))).toEqual({ first: 1, entry: after, last: [2] });
    expect(String(yaml)).toMatch(/^# Top\.\n/);
  });
  fc.assert(property, { numRuns: 300 });
});

test.each([
  ['/rules/*', '/rules/a', true],
  ['/rules/tmp-*', '/rules/a', false],
  ['/*/tmp-*', '/campaigns/tmp-1', true],
  ['/*/localhost', '/hostGroups/dev/localhost', false],
  ['/**/localhost', '/hostGroups/dev/localhost', true],
  ['/hostGroups/**/dev/**', '/hostGroups/dev/localhost', true],
  ['/hostGroups/dev', '/hostGroups/dev/localhost', true],
  ['/hostGroups/dev', '/hostGroups/develop/localhost', false],
  ['/rules/a.b (c)', '/rules/a.b (c)', true],
  ['/rules/a.b', '/rules/axb', false],
])('whether %s covers %s: %s', (pattern, path, expected) => {
  expect(covers(pattern, path)).toBe(expected);
});

test('the longest prefix picks the module', () => {
  const modules = { '/': 'base', '/hostGroups/dev': 'local', '/hostGroups': 'hosts' };
  const paths = ['/hostGroups/dev/a', '/hostGroups/prod/a', '/rules/a'];
  expect(paths.map((path) => moduleFor(modules, path))).toEqual(['local', 'hosts', 'base']);
});
