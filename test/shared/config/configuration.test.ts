import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { Configuration } from '../../../shared/config/configuration.js';
import { defineSection, duration } from '../../../shared/config/section.js';
import { newShop } from '../../support/shop.js';

const server = z.strictObject({
  name: z.string().optional(),
  port: z.number().optional(),
  secure: z.boolean().optional(),
  wait: duration.optional(),
});
const servers = defineSection('servers', z.record(z.string(), server).default({}));
const ids = defineSection('ids', z.array(z.string()).default([]));

async function load(files, env = {}) {
  const shop = newShop();
  for (const [name, text] of Object.entries(files)) shop.file(`config/${name}`, text);
  return { shop, config: await Configuration.load({ folder: shop.config, sections: [servers, ids], env }) };
}

test('a missing folder, an empty file and an empty key all give the defaults', async () => {
  for (const files of [{}, { 'a.yaml': '# nothing yet\n' }, { 'a.yaml': 'servers:\nids:\n' }]) {
    const { config } = await load(files);
    expect([config.get(servers), config.get(ids)]).toEqual([{}, []]);
  }
});

test('maps are merged and lists joined, across files and folders, in name order', async () => {
  const { config } = await load({
    'a.yaml': 'servers: { one: { port: 1 } }\nids: [a]',
    'more/b.yml': 'servers: { one: { wait: 1.5s }, two: { port: 2 } }\nids: [b]',
    '.a.yaml.swp.yaml': 'ids: [hidden]',
    'notes.txt': 'ids: [text]',
  });
  expect(config.get(servers)).toEqual({ one: { port: 1, wait: 1500 }, two: { port: 2 } });
  expect(config.get(ids)).toEqual(['a', 'b']);
});

test('a ConfigMap that Kubernetes has mounted is read once, subfolders included', async () => {
  const { shop, config } = await load({
    '..2027_01/a.yaml': 'ids: [a]',
    '..2027_01/more/b.yaml': 'ids: [b]',
  });
  symlinkSync('..2027_01', join(shop.config, '..data'));
  for (const name of ['a.yaml', 'more']) symlinkSync(`..data/${name}`, join(shop.config, name));
  await config.reload();
  expect(config.get(ids)).toEqual(['a', 'b']);
});

test('variables take the type that the setting needs, and are never read as YAML', async () => {
  const text =
    'servers:\n  one:\n    name: ${NAME}-$${KEPT}\n    port: ${PORT}\n    secure: ${TLS:-true}\nids: ["${PORT}"]';
  const { config } = await load({ 'a.yaml': text }, { NAME: 'a: [b', PORT: '8080' });
  expect(config.get(servers)).toEqual({ one: { name: 'a: [b-${KEPT}', port: 8080, secure: true } });
  expect(config.get(ids)).toEqual(['8080']);
});

test('ids that look like numbers keep their spelling', async () => {
  const { config } = await load({ 'a.yaml': 'ids: [007, 1.50, true]\nservers: { 010: {} }' });
  expect([config.get(ids), config.get(servers)]).toEqual([['007', '1.50', 'true'], { '010': {} }]);
});

test('anchors and merge keys work', async () => {
  const { config } = await load({
    'a.yaml': 'servers:\n  a: &base { port: 1, name: x }\n  b: { <<: *base, port: 2 }',
  });
  expect(config.get(servers).b).toEqual({ port: 2, name: 'x' });
});

test.each([
  ['UTF-8 with a byte-order mark and CRLF', Buffer.from('\uFEFFids:\r\n  - crème\r\n')],
  ['text with CR alone', Buffer.from('# A comment.\rids:\r  - crème\r')],
  ['UTF-16 LE', Buffer.from('\uFEFFids: [crème]', 'utf16le')],
  ['UTF-16 BE', Buffer.from('\uFEFFids: [crème]', 'utf16le').swap16()],
])('a file saved as %s is read', async (_, bytes) => {
  expect((await load({ 'a.yaml': bytes })).config.get(ids)).toEqual(['crème']);
});

test.each([
  ['ids: []\nserver: {}', /a\.yaml:2: Unknown key "server"\. Did you mean "servers"\? Known: ids, servers\./],
  [
    'servers:\n  one:\n    port: 1\n    prot: 2',
    /a\.yaml:4: servers\.one: Unknown key "prot"\. Did you mean "port"/,
  ],
  ['servers:\n  one:\n    port: many', /a\.yaml:3: servers\.one\.port: Expected a number/],
  ['servers:\n  one:\n    wait: 5', /a\.yaml:3: servers\.one\.wait: Expected a duration such as/],
  ['ids:\n  - ${MISSING}', /a\.yaml:2: The environment variable MISSING is not set/],
  ['servers: { one: { name: ${NAME} } }', /a\.yaml:1: .*quote "\$\{NAME\}"/],
  ['ids: []\nids: []', /a\.yaml:2: Map keys must be unique/],
  ['ids: &loop [*loop]', /a\.yaml:1: An alias cannot be expanded/],
  ['- one', /a\.yaml:1: Expected keys with values/],
  [Buffer.from('ids: [crème]', 'latin1'), /a\.yaml: it is neither UTF-8 nor UTF-16/],
])('a mistake is named with its file and line: %#', async (text, message) => {
  await expect(load({ 'a.yaml': text })).rejects.toThrow(message);
});

test('a value set in two files names both', async () => {
  const text = 'servers:\n  one:\n    port: 1';
  await expect(load({ 'a.yaml': text, 'b.yaml': text })).rejects.toThrow(
    /b\.yaml:3: servers\.one\.port is already set at .*a\.yaml:3/,
  );
});

test('a file name is relative to the file that gives it', async () => {
  const { shop, config } = await load({
    'a.yaml': 'servers: { one: {} }',
    'deep/b.yaml': 'servers: { two: { name: x } }',
  });
  expect(config.resolveFile(['servers', 'two', 'name'], './x.js')).toBe(join(shop.config, 'deep/x.js'));
});

test('a reload tells of the sections that changed, and a mistake keeps the last good state', async () => {
  const { shop, config } = await load({ 'a.yaml': 'ids: [a]\nservers: { one: {} }' });
  const told = [];
  for (const section of [ids, servers]) config.onChange(section, (settings) => told.push(settings));

  shop.file('config/a.yaml', 'ids: [b]\nservers: { one: {} }');
  await config.reload();
  shop.file('config/a.yaml', 'ids: [c]\nservers: 3');
  await expect(config.reload()).rejects.toThrow(/a\.yaml:2/);
  expect([told, config.get(ids)]).toEqual([[['b']], ['b']]);
});
