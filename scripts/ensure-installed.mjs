// Lets the npm scripts work on a fresh clone: installs where a locked package is missing or differs.
// Takes the folders to look in, by default the project's own.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

// As in shared/database/sqlite/driver.ts. Both drivers are optional to npm, but this Node needs its own.
const DRIVER_IS_SHIPPED = Number(process.versions.napi) >= 10;
const DRIVER = `node_modules/${DRIVER_IS_SHIPPED ? 'better-sqlite3-13' : 'better-sqlite3'}`;
const INSTALL = `npm ci --include=dev --no-audit --no-fund${DRIVER_IS_SHIPPED ? ' --ignore-scripts' : ''}`;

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

for (const cwd of process.argv.length > 2 ? process.argv.slice(2) : ['.']) {
  if (isOutdated(cwd)) execSync(INSTALL, { cwd, stdio: 'inherit' });
}
