import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { codeDigest } from '../../../../shared/search/snapshots/code-digest.js';
import { newShop } from '../../../support/shop.js';

test('the digest follows imports through modules and into packages, and no further', () => {
  const shop = newShop({ postgres: false });
  const entry = shop.file(
    'entry.js',
    "import { readFile } from 'node:fs';\nimport { a } from './text/a.js';",
  );
  shop.file('text/a.js', "import '../entry.js';\nexport { b } from './b.js';\n/** @type {import('.')} */");
  shop.file('text/b.ts', "import stem from '@some/stemmer/english';");
  shop.file('node_modules/@some/stemmer/package.json', '{ "version": "1.0.0" }');
  const digest = () => codeDigest(pathToFileURL(entry).href);

  const first = digest();
  shop.file('unrelated.js', 'export {};');
  expect(digest()).toBe(first);
  shop.file('node_modules/@some/stemmer/package.json', '{ "version": "1.0.1" }');
  const second = digest();
  shop.file('text/b.ts', "import stem from '@some/stemmer/english';\nstem('more');");
  expect(new Set([first, second, digest()]).size).toBe(3);
});
