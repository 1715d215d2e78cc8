// Serves the demo shop with source maps, and rebuilds and restarts it on each save.
// Arguments go to `storegraph serve` in place of --demo: npm run dev -- --data my-shop
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { SOURCE_FOLDERS, WEB_APPS } from './source-files.mjs';

/** An editor's save, or a checkout, is several events. */
const DEBOUNCE_MS = 100;

const serveArguments = process.argv.length > 2 ? process.argv.slice(2) : ['--demo'];
const node = (...args) => spawn(process.execPath, args, { stdio: 'inherit' });
let server;

async function stopServer() {
  if (server?.kill()) await once(server, 'exit');
}

async function restart() {
  await stopServer();
  const [status] = await once(node('scripts/build.mjs', '--dev'), 'exit');
  if (status === 0) server = node('--enable-source-maps', 'dist/app/cli/main.js', 'serve', ...serveArguments);
  else console.error('The build failed. Save a file to try again.');
}

let restarts = restart();
let isQueued = false;

function onSave(_event, file) {
  if (isQueued || /(^|[\\/])generated([\\/]|$)/.test(file)) return;
  isQueued = true;
  restarts = restarts.then(async () => {
    await sleep(DEBOUNCE_MS);
    isQueued = false;
    await restart();
  });
}

for (const folder of [...SOURCE_FOLDERS, ...WEB_APPS.map((app) => `web/${app}`)]) {
  watch(folder, { recursive: true }, onSave);
}
process.once('SIGTERM', () => stopServer().then(() => process.exit()));
