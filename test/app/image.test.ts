import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../../shared/package-files.js';
import { newShop } from '../support/shop.js';

test("with the links of the Dockerfile, a shop's module gets the server's own graphql and storegraph", () => {
  const shop = newShop();
  const inImage = (path) => join(shop.folder, path);
  const module = shop.file(
    'shop/config/gifts.mjs',
    "console.log(import.meta.resolve('graphql'), import.meta.resolve('storegraph'))",
  );
  shop.file('app/package.json', readFileSync(packageFile('package.json')));
  mkdirSync(inImage('app/node_modules'));
  for (const path of ['dist', 'node_modules/graphql']) symlinkSync(packageFile(path), inImage(`app/${path}`));

  const links = readFileSync(packageFile('Dockerfile'), 'utf8').matchAll(/ln -s (\S+) (\S*node_modules\S*)/g);
  for (const [, target, path] of links) symlinkSync(inImage(target), inImage(path));
  expect(execFileSync(process.execPath, [module], { encoding: 'utf8' })).toMatch(
    /node_modules\/graphql\/index\.js \S+\/dist\/app\/index\.js/,
  );
});
