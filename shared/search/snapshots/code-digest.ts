import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const IMPORT = /\b(?:from|import)\s*\(?['"]([^'"\s]+)['"]/g;
const PACKAGE_NAME = /^(?:@[^/]+\/)?[^/]+/;

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/** The file that stands for an import: a module of ours, in source or compiled, or a package's manifest. */
function locate(specifier: string, importer: string): string | undefined {
  if (specifier.startsWith('.')) {
    const path = join(dirname(importer), specifier);
    return [path, path.replace(/\.js$/, '.ts')].find(isFile);
  }
  const name = PACKAGE_NAME.exec(specifier)?.[0] ?? specifier;
  const folders = createRequire(importer).resolve.paths(name) ?? [];
  return folders.map((folder) => join(folder, name, 'package.json')).find(isFile);
}

/** Changes with a module, with all that it imports, and with the runtime, whose Unicode tables fold and split words. */
export function codeDigest(moduleUrl: string): string {
  const { v8, icu, unicode } = process.versions;
  const digest = createHash('sha256').update(`${process.arch} ${v8} ${icu} ${unicode}`);
  const files = new Set([fileURLToPath(moduleUrl)]);
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    digest.update(text);
    if (extname(file) === '.json') continue;
    for (const [, specifier = ''] of text.matchAll(IMPORT)) {
      const imported = locate(specifier, file);
      if (imported) files.add(imported);
    }
  }
  return digest.digest('hex');
}
