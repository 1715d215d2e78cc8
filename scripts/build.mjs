// Builds dist/: the compiled source, the SDL files and workers beside it, the web apps and GraphiQL's files.
// A step whose inputs are unchanged is skipped. With --dev, the source gets maps, no type check and no bundling.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { filesBelow, SOURCE_FOLDERS, WEB_APPS } from './source-files.mjs';

const DIGESTS = 'dist/.digests.json';
const GRAPHIQL_PAGE = 'gateway/http/explorer/page';
const GRAPHIQL_FILES = {
  'graphiql.js': 'graphiql/graphiql.min.js',
  'graphiql.css': 'graphiql/graphiql.min.css',
  'react.js': 'react/umd/react.production.min.js',
  'react-dom.js': 'react-dom/umd/react-dom.production.min.js',
  'react.LICENSE': 'react/LICENSE',
  'graphiql.LICENSE': 'graphiql/LICENSE',
};

const filesIn = (folders, ...endings) =>
  folders.flatMap((folder) => endings.flatMap((ending) => filesBelow(folder, ending)));
const toolFiles = ['package.json', 'package-lock.json', ...filesBelow('scripts', '.mjs')];
const isDev = process.argv.includes('--dev');
const digests = existsSync(DIGESTS) ? JSON.parse(readFileSync(DIGESTS, 'utf8')) : {};

/** Runs `work` unless `output` is there and was made from these very inputs. */
async function step(output, inputs, work, flags = '') {
  const hash = createHash('sha1').update(flags);
  for (const file of [...toolFiles, ...inputs]) hash.update(`\0${file}\0`).update(readFileSync(file));
  const digest = hash.digest('hex');
  if (digests[output] === digest && existsSync(output)) return;

  const record = (value) =>
    writeFileSync(DIGESTS, JSON.stringify(Object.assign(digests, { [output]: value })));
  mkdirSync('dist', { recursive: true });
  record(undefined);
  await work();
  record(digest);
}

async function compile(flags) {
  for (const folder of [...SOURCE_FOLDERS, 'vendor'])
    rmSync(`dist/${folder}`, { recursive: true, force: true });
  execSync(`npx --no-install tsc ${flags}`, { stdio: 'inherit' });
  for (const file of filesIn(SOURCE_FOLDERS, '.graphql', '.mjs')) cpSync(file, `dist/${file}`);
  chmodSync('dist/app/cli/main.js', 0o755);
  if (!isDev) await (await import('./bundle-libraries.mjs')).bundleLibraries();
}

function copyGraphiql() {
  cpSync(GRAPHIQL_PAGE, 'dist/assets/graphiql', { recursive: true });
  for (const [name, source] of Object.entries(GRAPHIQL_FILES)) {
    cpSync(`node_modules/${source}`, `dist/assets/graphiql/${name}`);
  }
}

async function bundle(mode) {
  await import('./generate-operations.mjs');
  const { build } = await import('vite');
  await build({ configFile: 'web/vite.config.mjs', mode });
}

const sdl = filesIn(SOURCE_FOLDERS, '.graphql');
const flags = isDev ? '--sourceMap --noCheck --declaration false' : '';
const webFiles = filesIn(['web'], '.ts', '.tsx', '.mjs', '.json', '.graphql', '.css', '.html', '.svg').filter(
  (file) => !/\/(generated|node_modules)\//.test(file),
);

await step('gateway/generated', sdl, () => import('./generate-types.mjs'));
const source = ['tsconfig.json', ...filesIn(SOURCE_FOLDERS, '.ts', '.graphql', '.mjs')];
await step('dist/app', source, () => compile(flags), flags);
await step('dist/assets/graphiql', filesIn([GRAPHIQL_PAGE], '.html', '.css', '.js'), copyGraphiql);
for (const app of WEB_APPS) {
  const isOthers = (file) => WEB_APPS.some((other) => other !== app && file.startsWith(`web/${other}/`));
  await step(`dist/assets/${app}`, [...sdl, ...webFiles.filter((file) => !isOthers(file))], () =>
    bundle(app),
  );
}
