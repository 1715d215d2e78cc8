import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { followTutorial } from '../../scripts/follow-tutorial.mjs';
import { packageFile } from '../../shared/package-files.js';
import { newShop } from '../support/shop.js';

test("the tutorial's commands run as written, and print what it shows", async () => {
  const shop = newShop();
  shop.file('package.json', '{ "private": true }');
  const bin = join(shop.folder, 'node_modules/.bin');
  mkdirSync(bin, { recursive: true });
  symlinkSync(packageFile('dist/app/cli/main.js'), join(bin, 'storegraph'));

  const printed = await followTutorial(shop.folder);
  expect(printed).toMatch(/fig-candle +Fig candle +\$19\.00/);
  expect(printed).toContain('{"data":{"orders":{"orders":[]}}}');
  expect(printed).toMatch(/stone-mug +Stoneware mug +\$14\.50/);
}, 300_000);
