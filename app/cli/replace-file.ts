import { createWriteStream, type WriteStream } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';

/**
 * An atomic replace (temporary file, then rename), so that a failure leaves the earlier file whole. A symbolic link
 * stays one, and a device or a pipe is written to directly. Without a `mode`, the file keeps the one that it has.
 */
export async function replaceFile<T>(
  file: string,
  write: (output: WriteStream) => Promise<T>,
  mode?: number,
): Promise<T> {
  const existing = await stat(file).catch(() => undefined);
  if (existing && !existing.isFile()) return write(createWriteStream(file));
  const target = existing ? await realpath(file) : file;
  const partial = `${target}.${process.pid}.partial`;
  try {
    const result = await write(createWriteStream(partial, { mode: mode ?? existing?.mode, flush: true }));
    await rename(partial, target);
    return result;
  } finally {
    await rm(partial, { force: true });
  }
}
