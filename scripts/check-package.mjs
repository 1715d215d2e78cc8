import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filesBelow } from './source-files.mjs';

const MAX_MEGABYTES = 150;
const FILE_LINK = /\]\((?![a-z]+:)([^)#]+)/g;

/** Links to files that the folder lacks. Headings are checked by test/docs, and the licence files are not ours. */
function deadLinks(folder) {
  const pages = filesBelow(folder, '.md').filter(
    (page) => !/^\/(dist|node_modules)\//.test(page.slice(folder.length)),
  );
  return pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(FILE_LINK)]
      .filter(([, file]) => !existsSync(join(dirname(page), file)))
      .map(([, file]) => `${page}: ${file}`),
  );
}

/** Checks the size and the files of an install, given the project that it is in. */
export function checkPackage(project) {
  const modules = join(project, 'node_modules');
  const megabytes = Number.parseInt(execFileSync('du', ['-sm', modules], { encoding: 'utf8' }), 10);
  assert.ok(
    megabytes < MAX_MEGABYTES,
    `The install takes ${megabytes} MB, and the limit is ${MAX_MEGABYTES}.`,
  );

  const folder = join(modules, 'storegraph');
  assert.equal(readFileSync(join(folder, 'schema.graphql'), 'utf8'), readFileSync('schema.graphql', 'utf8'));
  assert.deepEqual(deadLinks(folder), []);

  const { packages } = JSON.parse(readFileSync(join(modules, '.package-lock.json'), 'utf8'));
  console.log(
    `The install is ${Object.keys(packages).length} packages and ${megabytes} MB, with no dead link.`,
  );
}
