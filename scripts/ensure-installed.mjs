// Lets the npm scripts work on a fresh clone: installs where a locked package is missing or differs.
// Takes the folders to look in, by default the project's own. With --no-driver, SQLite is not compiled.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

// As in shared/database/sqlite/driver.ts. Both drivers are optional to npm, but this Node needs its own.
const DRIVER_IS_SHIPPED = Number(process.versions.napi) >= 10;
const DRIVER = `node_modules/${DRIVER_IS_SHIPPED ? 'better-sqlite3-13' : 'better-sqlite3'}`;

const packagesOf = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {});

function isOutdated(folder) {
  const installed = packagesOf(join(folder, 'node_modules/.package-lock.json'));
  return Object.entries(packagesOf(join(folder, 'package-lock.json'))).some(
    ([path, { version, optional }]) =>
      path.includes('node_modules/') &&
      (!optional || path === DRIVER) &&
      installed[path]?.version !== version,
  );
}

function lacksDriverBinary(folder) {
  const driver = join(folder, DRIVER);
  return (
    !DRIVER_IS_SHIPPED && existsSync(driver) && !existsSync(join(driver, 'build/Release/better_sqlite3.node'))
  );
}

/** Under `npm pack`, standard output is for the tarball's name, and its --dry-run would be inherited. */
function npm(command, cwd) {
  execSync(`npm ${command} --no-dry-run`, { cwd, stdio: ['ignore', process.stderr, 'inherit'] });
}

const { values, positionals } = parseArgs({
  options: { 'no-driver': { type: 'boolean' } },
  allowPositionals: true,
});
for (const folder of positionals.length > 0 ? positionals : ['.']) {
  if (isOutdated(folder)) npm('ci --include=dev --ignore-scripts --no-audit --no-fund', folder);
  if (!values['no-driver'] && lacksDriverBinary(folder)) npm('rebuild better-sqlite3', folder);
}
