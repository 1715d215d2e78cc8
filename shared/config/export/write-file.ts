import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, mkdir, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { ConfigFile } from '../yaml/files.js';

/** Follows the links in a path whose last steps may not exist yet. */
async function realPathOf(path: string): Promise<string> {
  return existsSync(path) ? realpath(path) : join(await realPathOf(dirname(path)), basename(path));
}

/** Keeps the encoding and the byte-order mark that the file was saved with. */
function encode(text: string, previous: Buffer | undefined): Buffer {
  const mark = previous?.toString('hex', 0, 2);
  if (mark === 'fffe') return Buffer.from(`\uFEFF${text}`, 'utf16le');
  if (mark === 'feff') return Buffer.from(`\uFEFF${text}`, 'utf16le').swap16();
  return Buffer.from(mark === 'efbb' ? `\uFEFF${text}` : text);
}

/** Replaces a file inside the folder in one step, so that a reader sees all of the old text or all of the new. */
export async function writeConfigFile(folder: string, { path, text }: ConfigFile): Promise<void> {
  const target = await realPathOf(resolve(path));
  if (!target.startsWith((await realPathOf(resolve(folder))) + sep)) {
    throw new Error(`${basename(path)} lies outside the configuration folder, by way of a link.`);
  }
  const exists = existsSync(target);
  const draft = join(dirname(target), `.${randomUUID()}.tmp`);
  await mkdir(dirname(target), { recursive: true });
  try {
    const bytes = encode(text, exists ? await readFile(target) : undefined);
    await writeFile(draft, bytes, { flush: true, mode: exists ? 0o600 : undefined });
    if (exists) await chmod(draft, (await stat(target)).mode);
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}
