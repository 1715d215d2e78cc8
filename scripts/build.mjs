// Builds dist/: the compiled source, the SDL files and workers beside it, the web apps and GraphiQL's files.
import { execSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { filesBelow, SOURCE_FOLDERS } from './source-files.mjs';

const GRAPHIQL_FILES = {
  'graphiql.js': 'graphiql/graphiql.min.js',
  'graphiql.css': 'graphiql/graphiql.min.css',
  'react.js': 'react/umd/react.production.min.js',
  'react-dom.js': 'react-dom/umd/react-dom.production.min.js',
  'react.LICENSE': 'react/LICENSE',
  'graphiql.LICENSE': 'graphiql/LICENSE',
};

await import('./generate-types.mjs');
rmSync('dist', { recursive: true, force: true });
execSync('npx --no-install tsc', { stdio: 'inherit' });

for (const ending of ['.graphql', '.mjs']) {
  for (const file of SOURCE_FOLDERS.flatMap((folder) => filesBelow(folder, ending)))
    cpSync(file, `dist/${file}`);
}
cpSync('gateway/http/explorer/page', 'dist/assets/graphiql', { recursive: true });
for (const [name, source] of Object.entries(GRAPHIQL_FILES)) {
  cpSync(`node_modules/${source}`, `dist/assets/graphiql/${name}`);
}
chmodSync('dist/app/cli/main.js', 0o755);
await import('./build-web.mjs');
