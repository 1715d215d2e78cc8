import { expect, test } from 'vitest';
import { manifest } from '../../../app/manifest.js';
import { jsonSchemaOf } from '../../../shared/config/json-schema.js';
import { snapshotOf } from '../../../shared/config/snapshot.js';
import { explainMistake } from '../../../shared/config/yaml/mistakes.js';

const read = (text) =>
  snapshotOf([{ path: 'a.yaml', text }], { folder: '', sections: manifest.settings, env: {} });

test.each([
  ['chanels: {}', 'Unknown key "chanels". Did you mean "channels"? Known: accounts, '],
  ['host_groups: {}', 'Did you mean "hostGroups"?'],
  ['channels: { us: { curency: USD } }', 'channels.us: Unknown key "curency". Did you mean "currency"?'],
  ['webhooks: { erp: { ulr: "http://erp.test" } }', 'Unknown key "ulr". Did you mean "url"?'],
  ['resourceSpaces: { erp: { url: "http://erp.test" } }', 'Did you mean "baseUrl"?'],
  ['responseCache: { zzz: 1 }', 'responseCache: Unknown key "zzz". Known: '],
  ['webhooks: { erp: { url: "http://erp.test" } }', 'webhooks.erp.secret: This is missing. Expected text'],
  ['channels: [us]', 'channels: Expected names with values, as in { name: value }'],
  ['export: true', 'export: Expected keys with values (enabled, modules, exclude)'],
  ['rules: { id: a }', 'rules: Expected a list, as in [a, b]'],
  ['requireToken: yes', 'requireToken: Expected true or false'],
  ['unmatchedHost: not_found', 'Expected default or notFound. Did you mean "notFound"?'],
  ['accounts: { minPasswordLength: 0 }', 'Expected a number of at least 1'],
  ['accounts: { minPasswordLength: 7.5 }', 'Expected a whole number'],
  [
    'synonyms: [sofa, couch]',
    'synonyms[0]: Expected a group of words, as in [sofa, couch], or { from: shoes, to: [boots] }',
  ],
  ['synonyms: [[sofa]]', 'A group of synonyms needs two or more'],
  ['payments: { abandonAfter: true }', 'Expected a duration such as 90d, or false'],
  [
    'resourceSpaces: { erp: { baseUrl: "http://erp.test", auth: { type: oauth } } }',
    'auth.type: Expected basic, bearer or oauth2. Did you mean "oauth2"?',
  ],
  [
    'subgraphs: { a: { url: "http://me:hush@a.test" } }',
    'subgraphs.a.url: Expected a URL with no user or password',
  ],
  [
    'extensions: { a: { url: "http://me:hush@a.test" } }',
    'extensions.a.url: Expected a URL with no user or password',
  ],
])('%s is told: %s', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

const BAD_VALUES = ['', '?', -1, 0.5, 1e18, true, [], [[]], {}, { '?': 1 }];

/** Values with a mistake at each place that a JSON Schema describes. */
function* mistakesIn({ properties = {}, additionalProperties, items, anyOf = [], oneOf = [] }) {
  yield* BAD_VALUES;
  for (const option of [...anyOf, ...oneOf]) yield* mistakesIn(option);
  for (const value of items ? mistakesIn(items) : []) yield [value];
  const fields = { ...properties, ...(additionalProperties && { name: additionalProperties }) };
  const tag = properties.type?.const && { type: properties.type.const };
  for (const [key, field] of Object.entries(fields)) {
    for (const value of mistakesIn(field)) yield { ...tag, [key]: value };
  }
}

const flattened = (issue) => [
  ...(issue.code === 'invalid_key' ? [] : [issue]),
  ...[issue.errors?.flat(), issue.issues].flatMap((inner) => inner?.flatMap(flattened) ?? []),
];

test('no mistake in any setting gets the text of the library, or a message that says nothing', () => {
  const messages = new Set();
  for (const { key, schema } of manifest.settings) {
    for (const value of mistakesIn(jsonSchemaOf(schema))) {
      const issues = schema.safeParse(value, { error: explainMistake }).error?.issues ?? [];
      for (const { path, message } of issues.flatMap(flattened))
        messages.add(`${[key, ...path].join('.')}: ${message}`);
    }
  }
  expect(messages.size).toBeGreaterThan(500);
  const unhelpful =
    /Invalid|Too (small|big)|Unrecognized|undefined|not allowed here|text of the form|Expected $/;
  expect([...messages].filter((message) => unhelpful.test(message))).toEqual([]);
});
