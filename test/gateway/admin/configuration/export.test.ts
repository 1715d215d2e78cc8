import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newShop } from '../../../support/shop.js';

const ON = 'export: { enabled: true }\n';

async function shopWith(files, prepare = (_shop) => {}) {
  const shop = newShop();
  for (const [name, text] of Object.entries(files)) shop.file(`config/${name}`, text);
  prepare(shop);
  await shop.serve();
  const put = async (section, id, value) => {
    const edit = `mutation($section: String!, $id: String, $value: JSON!) {
      putConfigEntry(section: $section, id: $id, value: $value) { origin file } }`;
    return (await shop.admin(edit, { section, id, value })).putConfigEntry;
  };
  const remove = (section, id) =>
    shop.admin(`mutation { deleteConfigEntry(section: "${section}", id: "${id}") }`);
  return {
    shop,
    put,
    remove,
    read: (name, encoding = 'utf8') => readFileSync(join(shop.config, name), encoding),
  };
}

test('an entry is updated where it stands, and the rest of the file keeps every byte', async () => {
  const text = `${ON}
# Our markets.
channels:
  us:                       # the first one
    view: \${VIEW}          # set at deployment
    catalog: 007
    currency:   USD         # for now
    locale: en-US
  old: {view: old}   # to be closed

  # The newest.
  jp: {currency: JPY,   view: jp}

campaigns:
- id: spring   # by Ada
  end: 2027-04-01
- {id: summer}
# More to come.
`;
  const { put, remove, read } = await shopWith({ 'shop.yaml': text }, ({ env }) =>
    Object.assign(env, { VIEW: 'secret' }),
  );
  const us = { currency: 'CAD', view: '${VIEW}', catalog: '007', connector: 'local' };
  expect(await put('channels', 'us', us)).toEqual({ origin: 'FILE', file: 'shop.yaml' });
  await put('channels', 'jp', { currency: 'JPY', locale: 'ja-JP' });
  await remove('channels', 'old');
  await put('campaigns', 'spring', { id: 'easter', end: '2027-04-01' });
  await put('campaigns', null, { id: 'autumn', channel: 'jp' });

  expect(read('shop.yaml')).toBe(`${ON}
# Our markets.
channels:
  us:                       # the first one
    view: \${VIEW}          # set at deployment
    catalog: 007
    currency:   CAD         # for now
    connector: local

  # The newest.
  jp: {currency: JPY,   locale: ja-JP}

campaigns:
- id: easter   # by Ada
  end: 2027-04-01
- {id: summer}
- { id: autumn, channel: jp }
# More to come.
`);
});

test('new entries go to their module, and an empty store starts the same from the files', async () => {
  const settings = `export:
  enabled: true
  modules: { /hostGroups: hosts, /hostGroups/dev: hosts/local }
  exclude: ["/*/tmp-*"]
channels: # none yet
campaigns: []
`;
  const { shop, put, remove, read } = await shopWith({ 'shop.yaml': settings });
  await put('channels', 'de', { currency: 'EUR' });
  await put('hostGroups', 'prod/*.example.de', { '/': 'de', scheme: 'https' });
  await put('hostGroups', 'prod/example.at', { '/de': 'de' });
  await put('hostGroups', 'dev/localhost', { '/de': 'de' });
  await put('campaigns', null, { id: 'advent', channel: 'de', labels: { note: 'a: b\n# c' } });
  expect(await put('campaigns', null, { id: 'tmp-1' })).toEqual({ origin: 'ADMIN', file: null });
  expect(read('shop.yaml')).not.toContain('tmp-1');
  await remove('campaigns', 'tmp-1');

  expect(read('shop.yaml')).toContain(
    'channels: # none yet\n  de: { currency: EUR }\ncampaigns:\n  - { id: advent',
  );
  expect(read('hosts/local/hostGroups.yaml')).toBe('hostGroups:\n  dev:\n    localhost: { /de: de }\n');
  expect(readdirSync(join(shop.config, 'hosts'))).toEqual(['hostGroups.yaml', 'local']);

  const fields = ['channels', 'hostGroups', 'campaigns'].map(
    (it) => `${it}: configEntries(section: "${it}") { id value origin }`,
  );
  const before = await shop.admin(`{ ${fields.join(' ')} }`);
  const empty = await Object.assign(newShop(), { config: shop.config }).serve();
  expect(await empty.admin(`{ ${fields.join(' ')} }`)).toEqual(before);
  expect(before.hostGroups).toHaveLength(3);
});

test('an entry with a generated id is edited in place, and the id stays out of the file', async () => {
  const { shop, put, read } = await shopWith({
    'shop.yaml': `${ON}synonyms:\n  - [sofa, couch] # seating\n  - [rug, mat]\n`,
  });
  const [{ id }] = (await shop.admin('{ configEntries(section: "synonyms") { id } }')).configEntries;
  expect((await put('synonyms', id, ['sofa', 'couch', 'settee'])).origin).toBe('FILE');
  await put('synonyms', null, ['tv', 'television']);
  expect(read('shop.yaml')).toBe(
    `${ON}synonyms:\n  - [sofa, couch, settee] # seating\n  - [rug, mat]\n  - [tv, television]\n`,
  );
});

test('an entry of a list keeps the id that it is put under, also in the files', async () => {
  const { shop, put, remove, read } = await shopWith({ 'shop.yaml': `${ON}synonyms:\n  - [rug, mat]\n` });
  for (const relaxation of ['off', 'on']) await put('searchSettings', 'mine', { relaxation });
  for (const word of ['couch', 'settee']) await put('synonyms', 'seating', ['sofa', word]);
  await put('rules', 'recall', { block: ['p1'] });

  const fields = ['searchSettings', 'synonyms', 'rules'].map(
    (section) => `${section}: configEntries(section: "${section}") { id value origin }`,
  );
  const empty = await Object.assign(newShop(), { config: shop.config }).serve();
  for (const server of [shop, empty]) {
    expect(await server.admin(`{ ${fields.join(' ')} }`)).toEqual({
      searchSettings: [{ id: 'mine', value: { id: 'mine', relaxation: 'on' }, origin: 'FILE' }],
      synonyms: [expect.anything(), { id: 'seating', value: ['sofa', 'settee'], origin: 'FILE' }],
      rules: [{ id: 'recall', value: { id: 'recall', block: ['p1'] }, origin: 'FILE' }],
    });
  }
  await remove('synonyms', 'seating');
  expect(read('shop.yaml')).toBe(`${ON}synonyms:\n  - [rug, mat]\n`);
});

test('export is switched while running, and what was edited meanwhile waits to be asked for', async () => {
  const { shop, put, read } = await shopWith({});
  const run = async (field) => (await shop.admin(`mutation { it: ${field} { enabled pending } }`)).it;
  await put('channels', 'a', {});
  expect(existsSync(shop.config)).toBe(false);

  expect(await run('switchConfigExport(enabled: true)')).toEqual({ enabled: true, pending: ['/channels/a'] });
  await put('channels', 'b', {});
  await run('switchConfigExport(enabled: false)');
  await put('channels', 'b', { view: 'b' });
  expect(read('channels.yaml')).toBe('channels:\n  b: {}\n');

  expect(await run('exportConfig')).toEqual({ enabled: false, pending: [] });
  expect(read('channels.yaml')).toBe('channels:\n  b:\n    view: b\n  a: {}\n');
});

test('a file keeps its encoding, line ends and permissions, and a split entry stays split', async () => {
  const files = {
    'a.yaml': Buffer.from('\uFEFFchannels:\r\n  us:\r\n    view: crème\r\n', 'utf16le'),
    'b.yaml': `${ON}channels: { us: { currency: USD } }\n`,
  };
  const { shop, put, read } = await shopWith(files, ({ config }) => chmodSync(join(config, 'a.yaml'), 0o640));
  await put('channels', 'us', { view: 'crème', currency: 'CAD', locale: 'fr-CA' });
  expect(read('a.yaml', 'utf16le')).toBe(
    '\uFEFFchannels:\r\n  us:\r\n    view: crème\r\n    locale: fr-CA\r\n',
  );
  expect(read('b.yaml')).toContain('us: { currency: CAD }');
  expect(statSync(join(shop.config, 'a.yaml')).mode & 0o777).toBe(0o640);
});

test('what cannot be written safely stays in force, and the admin is told', async () => {
  const text = `${ON}channels:\n  us: &base { currency: USD, view: us }\n  ca: { <<: *base, currency: CAD }\n`;
  const outside = 'campaigns: [{ id: linked }]\n';
  const { shop, put, read } = await shopWith({ 'shop.yaml': text }, (it) =>
    symlinkSync(it.file('outside.yaml', outside), join(it.config, 'link.yaml')),
  );
  await expect(put('channels', 'us', { view: 'usa' })).rejects.toThrow(
    /in force, but was not exported: .*anchor/,
  );
  await expect(put('campaigns', 'linked', { id: 'linked', view: 'x' })).rejects.toThrow(
    'outside the configuration folder',
  );
  expect([read('shop.yaml'), read('../outside.yaml')]).toEqual([text, outside]);

  await put('channels', 'ca', { currency: 'CAD' });
  expect(read('shop.yaml')).toContain('ca: { <<: *base, currency: CAD, view: null }');
  const { configExport } = await shop.admin('{ configExport { pending } }');
  expect(configExport.pending.sort()).toEqual(['/campaigns/linked', '/channels/us']);
});

test.each(['../elsewhere', '/etc', 'a/../../b', '.hidden'])(
  'the module folder %s is refused',
  async (folder) => {
    const files = { 'shop.yaml': `export: { modules: { /: ${folder} } }` };
    await expect(shopWith(files)).rejects.toThrow('Expected a folder inside the configuration folder');
  },
);
