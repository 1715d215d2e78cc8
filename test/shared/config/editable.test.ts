import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { Configuration } from '../../../shared/config/configuration.js';
import { defineEditableList, defineEditableMap } from '../../../shared/config/editable.js';
import { EntryEditor } from '../../../shared/config/editing/editor.js';
import { entryMigrations } from '../../../shared/config/entries/entry-table.js';
import { openDatabase } from '../../../shared/database/database.js';
import { createLog } from '../../../shared/log.js';
import { eventually, newShop } from '../../support/shop.js';

const shelves = defineEditableMap('shelves', z.strictObject({ label: z.string().optional() }));
const pairs = defineEditableList('pairs', z.array(z.string()));
const signs = defineEditableList(
  'signs',
  z.strictObject({ id: z.string(), text: z.string().optional(), shelf: z.string().optional() }),
  {
    validate: (entries, others) =>
      entries
        .filter(({ value }) => value.shelf && !others.entries(shelves).some(({ id }) => id === value.shelf))
        .map(({ id }) => ({ id, path: ['shelf'], message: 'There is no such shelf.' })),
  },
);

/** One more process on the shop's store: a server, unless it is a command. */
async function open(shop, { folder = shop.config, env = {}, command = false } = {}) {
  const log = createLog('silent');
  const config = await Configuration.load({ folder, sections: [shelves, pairs, signs], env });
  const database = await openDatabase({ dataFolder: shop.data, migrations: entryMigrations, log });
  onTestFinished(() => database.close());
  await config.follow(database);
  if (!command) await config.bootstrap(database, log);
  const editor = new EntryEditor(config, database);
  const put = (key, value, id = undefined) => editor.put(key, { id, value }, 'Ada');
  return { config, database, editor, put, texts: () => config.get(signs).map((it) => it.text ?? it.id) };
}

function shopWith(text) {
  const shop = newShop();
  shop.file('config/shop.yaml', text);
  return shop;
}

test('an edit is in force at once here, soon in another process, and after a restart', async () => {
  const shop = shopWith('signs: [{ id: a }, { id: b }, { id: c }]');
  const [here, there] = [await open(shop), await open(shop)];
  const told = [];
  for (const section of [signs, shelves]) there.config.onChange(section, () => told.push(section.key));

  await here.put('signs', { id: 'new' });
  await here.put('signs', { id: 'a', text: 'edited' });
  await here.editor.delete('signs', 'b', 'Ada');
  expect(here.texts()).toEqual(['edited', 'c', 'new']);
  await eventually(() => expect(there.texts()).toEqual(['edited', 'c', 'new']));
  expect(new Set(told)).toEqual(new Set(['signs']));
  expect((await open(shop)).texts()).toEqual(['edited', 'c', 'new']);
});

test('an entry is applied again when it changes in its file, and removed when it leaves it', async () => {
  const shop = shopWith('signs: [{ id: changes }, { id: stays, text: x }, { id: leaves }, { id: back }]');
  const { config, editor, put, texts } = await open(shop);
  for (const id of ['changes', 'stays', 'leaves']) await put('signs', { id, text: `${id} by admin` });
  await editor.delete('signs', 'back', 'Ada');

  shop.file('config/shop.yaml', 'signs: [{ id: back, text: again }, { id: changes, text: by file }]');
  shop.file('config/tail.yaml', '# Moved, and written in another order.\nsigns: [{ text: x, id: stays }]');
  await config.reload();
  expect(texts()).toEqual(['again', 'by file', 'stays by admin']);
});

test('only a change of value moves the time of last change', async () => {
  const shop = shopWith('signs: [{ id: a }, { id: b }]');
  const { config, put } = await open(shop);
  const [, untouched] = config.entries(signs);
  await put('signs', { id: 'a', text: 'edited' });
  expect(config.entries(signs)[1]).toBe(untouched);
  expect(config.entries(signs)[0].changedAt).toBeGreaterThan(untouched.changedAt);
  expect((await open(shop)).config.entries(signs)).toEqual(config.entries(signs));
});

test('an entry without an id is its own identity, and is replaced where it stands', async () => {
  const shop = shopWith('pairs: [[sofa, couch], [007, bond], [sofa, couch]]');
  const { config, put } = await open(shop);
  await put('pairs', ['sofa', 'settee'], config.entries(pairs)[0].id);
  await put('pairs', ['007', 'bond']);
  expect((await open(shop)).config.get(pairs)).toEqual([
    ['sofa', 'settee'],
    ['007', 'bond'],
  ]);
});

test('a command sees the store, and changes nothing in it, whatever folder it is given', async () => {
  const shop = shopWith('signs: [{ id: served }]');
  const server = await open(shop);
  shop.file('other/shop.yaml', 'signs: [{ id: other }]');
  const seen = async (name) => (await open(shop, { folder: join(shop.folder, name), command: true })).texts();

  expect(await seen('absent')).toEqual(['served']);
  expect((await seen('other')).sort()).toEqual(['other', 'served']);
  expect(await server.database.read.selectFrom('config_entries').select('id').execute()).toEqual([
    { id: 'served' },
  ]);
});

test('a server on a new folder succeeds the old one, and a server with no folder removes only its own', async () => {
  const shop = shopWith('signs: [{ id: old }]');
  await open(shop);
  expect((await open(shop, { folder: join(shop.folder, 'absent') })).texts()).toEqual(['old']);

  const folder = join(shop.folder, 'next');
  shop.file('next/shop.yaml', 'signs: [{ id: next }]');
  expect((await open(shop, { folder })).texts()).toEqual(['next']);
  rmSync(folder, { recursive: true });
  expect((await open(shop, { folder })).texts()).toEqual([]);
});

test('a variable is stored unresolved, and an edit can keep it but neither add nor move one', async () => {
  const shop = shopWith('signs: [{ id: a, text: "${GREETING}" }]\nshelves: { top: {} }');
  const { database, put, texts } = await open(shop, { env: { GREETING: 'hello', SECRET: 'hunter2' } });
  await put('signs', { id: 'a', text: '${GREETING}', shelf: 'top' });
  await put('signs', { id: 'b', text: '$${SECRET}' });
  expect(texts()).toEqual(['hello', '${SECRET}']);
  expect(JSON.stringify(await database.read.selectFrom('config_entries').selectAll().execute())).not.toMatch(
    /hello/,
  );

  for (const value of [
    { id: 'a', text: '${SECRET}' },
    { id: 'a', text: '${UNSET:-x}' },
    { id: 'a', shelf: '${GREETING}' },
    { id: 'c', text: '${GREETING}' },
  ]) {
    await expect(put('signs', value)).rejects.toThrow(
      /(text|shelf): Only a file can bring in an environment/,
    );
  }
  const elsewhere = await open(shop, { folder: join(shop.folder, 'absent'), command: true });
  expect(elsewhere.texts()).toEqual(['${SECRET}']);
});

test('an entry that does not fit the others is refused from an admin and from a file, and what is in force stays', async () => {
  const shop = shopWith('shelves: { top: {} }\nsigns:\n  - id: a\n    shelf: top');
  const { config, editor, put } = await open(shop);
  await expect(put('signs', { id: 'b', shelf: 'low' })).rejects.toThrow('shelf: There is no such shelf.');
  await expect(editor.delete('shelves', 'top', 'Ada')).rejects.toThrow('That would break /signs/a.');

  shop.file('config/shop.yaml', 'shelves: {}\nsigns:\n  - id: a\n    shelf: top');
  await expect(config.reload()).rejects.toThrow(/shop\.yaml:4: signs\.a: There is no such shelf/);
  expect(config.get(shelves)).toEqual({ top: {} });
});

test('an id used twice names both places', async () => {
  await expect(open(shopWith('signs:\n  - id: a\n  - id: a'))).rejects.toThrow(
    /shop\.yaml:3: signs: The id "a" is already used at .*shop\.yaml:2/,
  );
});
