import { existsSync, lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { diagnosticLines } from '../../app/cli/import-summary.js';
import { listen } from '../../app/listener.js';
import { runCli } from '../support/cli.js';
import { newShop, product } from '../support/shop.js';

test.each([
  [['schema'], "export const typeDefs = 'type Query { busy: Int }';", 0, /busy: Int.*}\n$/s],
  [['serve', '--port', '0'], '', 1, /exports neither a schema/],
])('%j ends, although a module holds a timer', async (args, source, status, output) => {
  const shop = newShop();
  shop.file('config/busy.mjs', `setInterval(() => {}, 1000); ${source}`);
  shop.configure({ extensions: { busy: { module: './busy.mjs' } } });
  const outcome = await runCli(shop, args);
  expect([outcome.status, outcome.stdout + outcome.stderr]).toEqual([status, expect.stringMatching(output)]);
});

test.each(['export', 'backup'])('%s writes through a symbolic link, and keeps it', async (command) => {
  const shop = newShop();
  await shop.import([product('mug', { title: 'Mug', price: 5 })]);
  const [target, link] = [shop.file('volume/shop', ''), join(shop.folder, 'latest')];
  symlinkSync(target, link);
  expect((await runCli(shop, [command, link])).status).toBe(0);
  expect([lstatSync(link).isSymbolicLink(), readFileSync(target).length > 0]).toEqual([true, true]);
});

test('events import makes no store in a folder that has none', async () => {
  const shop = newShop({ postgres: false });
  const { status, stderr } = await runCli(shop, ['events', 'import', shop.file('events.jsonl', '')]);
  expect([status, stderr, existsSync(shop.data)]).toEqual([
    1,
    expect.stringContaining('There is no store'),
    false,
  ]);
});

test("a feed's text cannot reverse the lines of an import's report", () => {
  const errors = [{ file: 'a.csv', line: 2, path: null, message: 'No price for \u202emug.' }];
  expect(diagnosticLines({ warnings: [], errors, rejected: 1 })).toEqual([
    'a.csv, line 2: error: No price for  mug.',
  ]);
});

test('a liveness probe with a query string passes during a start', async () => {
  const { url, close } = await listen('127.0.0.1', 0);
  onTestFinished(close);
  expect((await fetch(`${url}/healthz?from=balancer`)).status).toBe(200);
});
