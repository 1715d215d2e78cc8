import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { newShop } from '../support/shop.js';

test.each([
  ['app/a.ts', '../subgraphs/commerce/b.js', 0],
  ['gateway/a.ts', '../shared/b.js', 0],
  ['subgraphs/commerce/carts/a.ts', '../catalog/b.js', 0],
  ['gateway/a.ts', '../subgraphs/commerce/b.js', 1],
  ['subgraphs/articles/a.ts', '../commerce/b.js', 1],
  ['shared/a.ts', '../app/b.js', 1],
  ['app/a.ts', '../test/b.js', 1],
])('%s importing %s exits with %d', (file, specifier, status) => {
  const project = newShop();
  project.file(file, `import { b } from '${specifier}';`);
  expect(
    spawnSync(process.execPath, [resolve('scripts/check-imports.mjs')], { cwd: project.folder }).status,
  ).toBe(status);
});

test.each([
  ['two files', { 'shared/a.ts': './b.js', 'shared/b.ts': './a.js' }, 'shared/a and shared/b'],
  [
    'three files',
    { 'app/a.ts': './b.js', 'app/b.ts': './c.js', 'app/c.ts': './a.js' },
    'app/a and app/b and app/c',
  ],
  [
    'folders, through different files',
    { 'web/x/a.tsx': '../y/b', 'web/y/c.ts': '../x/d' },
    'web/x/ and web/y/',
  ],
  [
    'a file and a folder',
    { 'shared/a.ts': './x/b.js', 'shared/x/c.ts': '../a.js' },
    'shared/a and shared/x/',
  ],
])('a cycle between %s is refused and named', (_, files, names) => {
  const project = newShop();
  for (const [file, specifier] of Object.entries(files))
    project.file(file, `import type { b } from '${specifier}';`);
  const run = spawnSync(process.execPath, [resolve('scripts/check-imports.mjs')], {
    cwd: project.folder,
    encoding: 'utf8',
  });
  expect([run.status, run.stderr]).toEqual([1, expect.stringContaining(`${names} import each other`)]);
});
