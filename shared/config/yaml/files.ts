import type { Dirent } from 'node:fs';
import { readdir, readFile, readlink, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, StoregraphError, systemCodeOf } from '../../errors.js';

export interface ConfigFile {
  readonly path: string;
  readonly text: string;
}

/** Hidden entries hold editors' swap files and Kubernetes' second copy of a mounted folder. */
const isIgnored = (name: string): boolean => name.startsWith('.') || name === 'node_modules';

/** The parser would not end a comment there, and would silently drop the rest of the file. */
const LONE_RETURN = /\r(?!\n)/g;

function decode(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error('it is neither UTF-8 nor UTF-16. Save it as UTF-8.');
  }
}

function unreadable(path: string, cause: unknown): StoregraphError {
  return new StoregraphError('CONFIGURATION_INVALID', `Cannot read ${path}: ${messageOf(cause)}`, { cause });
}

/** Kubernetes mounts a subfolder as a link into `..data`. Other links to folders may lead anywhere, and are not followed. */
async function isFolder(entry: Dirent, path: string): Promise<boolean> {
  if (!entry.isSymbolicLink()) return entry.isDirectory();
  return (await readlink(path)).startsWith('..data/') && (await stat(path)).isDirectory();
}

/** Every YAML file in and below the folder, in name order. A missing folder holds none. */
export async function readConfigFiles(folder: string): Promise<ConfigFile[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    if (systemCodeOf(error) === 'ENOENT') return [];
    throw unreadable(folder, error);
  });

  const files: ConfigFile[] = [];
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const path = join(folder, entry.name);
    if (isIgnored(entry.name)) continue;
    if (await isFolder(entry, path)) files.push(...(await readConfigFiles(path)));
    else if (/\.ya?ml$/i.test(entry.name)) {
      try {
        files.push({ path, text: decode(await readFile(path)).replace(LONE_RETURN, '\n') });
      } catch (error) {
        throw unreadable(path, error);
      }
    }
  }
  return files;
}
