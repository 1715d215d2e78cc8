import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { manifest } from '../../app/manifest.js';
import { fileSchemaOf } from '../../shared/config/json-schema.js';
import { readConfigFiles } from '../../shared/config/yaml/files.js';
import { packageFile } from '../../shared/package-files.js';
import { runCli } from '../support/cli.js';
import { newShop } from '../support/shop.js';
import { stubServer } from '../support/stub-server.js';

const conforms = new Ajv({ strict: false, validateFormats: false }).compile(fileSchemaOf(manifest.settings));

test('init writes a starter whose every suggestion passes check, and never overwrites it', async () => {
  const shop = newShop();
  const read = (name) => readFileSync(join(shop.config, name), 'utf8');
  expect((await runCli(shop, ['init'])).status).toBe(0);
  expect(JSON.parse(read('storegraph.schema.json')).properties).toHaveProperty('hostGroups');
  expect(parse(read('storegraph.yaml')).search).toEqual({ fillTo: 10 });

  const uncommented = read('storegraph.yaml').replace(/^( *)# (?=\w+:| )/gm, '$1');
  expect(parse(uncommented)).toHaveProperty('campaigns');
  expect(conforms(parse(uncommented))).toBe(true);
  shop.file('config/storegraph.yaml', uncommented);
  expect((await runCli(shop, ['init'])).stdout).toContain('left as it is');
  expect(read('storegraph.yaml')).toBe(uncommented);
  expect(await runCli(shop, ['check'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('is valid'),
  });
  expect(existsSync(shop.data)).toBe(false);
});

test.each([
  ['hostGroups:\n  prod:\n    example.com:\n      /jp: jp', /a\.yaml:4: .*There is no channel "jp"/],
  ['extensions:\n  gifts: { module: ./gifts.js }', /a\.yaml:2: .*\.\/gifts\.js: there is no such file/],
  ['itemFields: { stock: { space: erp, path: "/{id}" } }', /There is no "erp" under resourceSpaces/],
  ['connectors: { own: { module: ./busy.mjs } }', /Cannot load \.\/busy\.mjs/],
  ['trustedDocuments: gone.json', /Cannot read gone\.json/],
  ['{}', /JWK_KEYSTORE is broken/, { JWK_KEYSTORE: 'secret' }],
  ['{}', /its sslmode is not one of/, { DATABASE_URL: 'postgres://db.test/shop?sslmode=on' }],
  [undefined, /There is no YAML file in/],
])('check refuses %j: %s', async (text, message, env = {}) => {
  const shop = newShop();
  shop.file('config/busy.mjs', 'setInterval(() => {}, 1000)');
  if (text) shop.file('config/a.yaml', text);
  const outcome = await runCli(shop, ['check'], env);
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

test('check calls none of the servers that the configuration names', async () => {
  const [shop, { url, requests }] = [newShop(), await stubServer((_, response) => response.end())];
  const commercetools = {
    projectKey: 'shop',
    apiUrl: url,
    authUrl: url,
    clientId: 'id',
    clientSecret: 'secret',
  };
  shop.configure({ subgraphs: { a: { url } }, extensions: { b: { url } }, connectors: { commercetools } });
  expect([(await runCli(shop, ['check'])).status, requests]).toEqual([0, []]);
});

test('the JSON Schema takes the examples, variables and bare ids, and flags mistakes', async () => {
  for (const folder of ['demo/config', 'campaign-selector']) {
    for (const { path, text } of await readConfigFiles(packageFile('examples', folder))) {
      expect([path, conforms(parse(text))]).toEqual([path, true]);
    }
  }
  const fine = ['export: { enabled: "${DEV}" }', 'channels: { a: { view: 2027 } }', 'campaigns:'];
  const wrong = [
    'export: { enabled: maybe }',
    'channels: { a: { veiw: a } }',
    'campaign: []',
    'campaigns: [{}]',
  ];
  expect([...fine, ...wrong].filter((text) => conforms(parse(text)))).toEqual(fine);
});
