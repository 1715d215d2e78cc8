// Some libraries install many times the code that we call: other module formats, source maps, or dependencies for
// features that we turn off. They are devDependencies, and the build bundles them into the compiled files that import them.
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { resolve } from 'node:path';
import { build } from 'vite';
import { filesBelow, SOURCE_FOLDERS } from './source-files.mjs';

/** A process must have one copy of each of these, so the bundled libraries use the installed one. */
const SINGLETONS = ['graphql', '@opentelemetry/api'];
const PACKAGE_IMPORT = /\b(?:from |import\(?)'([^'.][^']*)'/g;

const packageOf = (specifier) => specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
const { devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const isBundled = (specifier) => Object.hasOwn(devDependencies, packageOf(specifier));

function importsBundled(file) {
  return [...readFileSync(file, 'utf8').matchAll(PACKAGE_IMPORT)].some(([, it]) => isBundled(it));
}

/** Rewrites those files in place. What several of them share goes to dist/vendor/, beside the libraries' licences. */
export async function bundleLibraries() {
  const files = SOURCE_FOLDERS.flatMap((folder) => filesBelow(`dist/${folder}`, '.js')).filter(
    importsBundled,
  );
  const input = Object.fromEntries(files.map((file) => [file.slice('dist/'.length), resolve(file)]));
  const entries = new Set(Object.values(input));

  function external(specifier, importer, isResolved) {
    if (importer === undefined || isResolved) return false;
    if (entries.has(resolve(importer))) return !isBundled(specifier);
    return isBuiltin(specifier) || SINGLETONS.includes(packageOf(specifier));
  }

  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    ssr: { noExternal: true },
    build: {
      ssr: true,
      outDir: 'dist',
      emptyOutDir: false,
      license: { fileName: 'vendor/LICENSES.md' },
      reportCompressedSize: false,
      rolldownOptions: {
        input,
        external,
        makeAbsoluteExternalsRelative: false,
        preserveEntrySignatures: 'allow-extension',
        checks: { pluginTimings: false },
        // Some libraries tell their errors apart by the name of the class.
        output: { keepNames: true, entryFileNames: '[name]', chunkFileNames: 'vendor/[name]-[hash].js' },
      },
    },
  });
}
