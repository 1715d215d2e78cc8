// Installs the package outside the checkout, and shops in its demo: from `npm pack` and from a git URL on this
// Node, and from the tarball, with no install script, on each later Node.
// The git URL gives the last commit, so uncommitted changes are tried through the tarball alone.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkPackage } from './check-package.mjs';
import { followTutorial } from './follow-tutorial.mjs';
import { shopInDemo } from './shop-in-demo.mjs';

const LATER_NODES = ['22', '24'];
const CLI = 'node_modules/.bin/storegraph';
const scratch = mkdtempSync(join(tmpdir(), 'storegraph-install-'));
const run = (command, args, options) =>
  execFileSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], ...options });

/** npm and the command line both start with `env node`, so the path decides which Node runs them. */
const envFor = (node) => ({
  ...process.env,
  PATH: `${dirname(node)}${delimiter}${process.env.PATH}`,
  LOG_LEVEL: 'warn',
});

/** Offers this checkout's build of better-sqlite3 12 to the installer as a prebuilt one, which saves compiling it thrice. */
function offerPrebuiltSqlite() {
  const [folder, binary] = ['node_modules/better-sqlite3', 'build/Release/better_sqlite3.node'];
  if (!existsSync(`${folder}/${binary}`)) return;
  const { version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  run('tar', ['czf', join(scratch, name), '-C', folder, binary]);
  process.env.npm_config_better_sqlite3_local_prebuilds = scratch;
}

/** Installs into a new project, and returns its folder. What would be an engine warning fails it. */
function install(name, args, node = process.execPath) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  const quietly = ['--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];
  run('npm', ['install', '--engine-strict', ...quietly, ...args], { cwd, env: envFor(node) });
  return cwd;
}

async function tryInstall(cwd, source, node = process.execPath) {
  const options = { cwd, env: envFor(node) };
  const version = run('node', ['--version'], options).trim();
  const imported = "import('storegraph').then((api) => console.log(typeof api.createStoregraph))";
  assert.equal(run('node', ['-e', imported], options).trim(), 'function');

  const args = ['serve', '--demo', '--port', '0', '--data', `data-${version}`];
  const server = spawn(CLI, args, { ...options, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(server, 'exit');
  try {
    const [welcome] = await Promise.race([once(server.stdout, 'data'), exited]);
    const [url] = /http:\S+\/graphql/.exec(welcome) ?? assert.fail(`No start from ${source} on ${version}.`);
    await shopInDemo(url);
  } finally {
    server.kill();
    await exited;
  }
  assert.deepEqual(await exited, [0, null], `No clean stop on ${version}.`);
  console.log(`Installed from ${source}, on Node ${version}: the main query, a sign-in and a payment work.`);
}

/** With its own driver gone, a Node must say what to do, and must not try the other one, which could crash it. */
function tryWithout(driver, cwd, node) {
  rmSync(join(cwd, 'node_modules', driver), { recursive: true });
  const options = { cwd, env: envFor(node), encoding: 'utf8', timeout: 60_000 };
  const { status, stderr } = spawnSync(CLI, ['serve', '--port', '0'], options);
  assert.match(stderr, /^storegraph: .*The SQLite driver does not load.*npm install.*\n$/);
  assert.equal(status, 1);
}

try {
  offerPrebuiltSqlite();
  const packed = run('npm', ['pack', '--silent', '--pack-destination', scratch]).trim().split('\n').at(-1);
  const tarball = join(scratch, packed);
  const commit = `git+${pathToFileURL(resolve('.'))}#${run('git', ['rev-parse', 'HEAD']).trim()}`;
  const installed = install('tarball', [tarball]);
  checkPackage(installed);
  await tryInstall(installed, 'the tarball');
  await followTutorial(installed);
  await tryInstall(install('git', [commit]), 'git');

  const nodes = LATER_NODES.map((major) =>
    join(install(`node-${major}`, [`node@${major}`]), 'node_modules/.bin/node'),
  );
  const unscripted = install('unscripted', ['--ignore-scripts', tarball], nodes[0]);
  checkPackage(unscripted);
  for (const node of nodes) await tryInstall(unscripted, 'the tarball with no scripts', node);

  if (Number(process.versions.napi) < 10) tryWithout('better-sqlite3', unscripted, process.execPath);
  tryWithout('better-sqlite3-13', unscripted, nodes.at(-1));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
