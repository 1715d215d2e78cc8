import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { deserialize } from 'node:v8';
import { crc32 } from 'node:zlib';
import { z } from 'zod';
import type { Archive, Serializable } from '../storage/archive.js';
import { bytesOf, type Capture } from './capture.js';

/*
 *   [ length | header, as JSON | CRC ]  [ length | values, in V8's format | CRC ]  [ the arrays' bytes | CRC ]
 *
 * Lengths and checksums take four bytes, and each CRC-32 covers the file up to it. A file that a power cut has
 * damaged fails them, so writing needs no fsync.
 */

const headerSchema = z.object({
  /** Digests of the code and of the settings that made the index. */
  code: z.string(),
  settings: z.string(),
  /** Ties it to one store's history. */
  checkpoint: z.string(),
  catalog: z.string(),
  /** The index has every change up to this generation, and perhaps later ones. */
  generation: z.int().positive(),
});

export type SnapshotHeader = z.infer<typeof headerSchema>;

const uint32 = (value: number): Uint8Array => bytesOf(Int32Array.of(value), 1);

export async function writeSnapshot(
  file: FileHandle,
  header: SnapshotHeader,
  capture: Capture,
  signal?: AbortSignal,
): Promise<void> {
  let checksum = 0;
  async function write(bytes: Uint8Array): Promise<void> {
    if (bytes.length === 0) return;
    checksum = crc32(bytes, checksum);
    await file.writeFile(bytes, { signal });
  }

  for (const block of [Buffer.from(JSON.stringify(header)), capture.values]) {
    await write(uint32(block.length));
    await write(block);
    await write(uint32(checksum));
  }
  for (const chunk of capture.chunks()) await write(chunk);
  await write(uint32(checksum));
}

/** Reads `header` and then, if wanted, `load`. It blocks, which suits a start: nothing is served yet. */
export class SnapshotReader {
  readonly #descriptor: number;
  #checksum = 0;

  constructor(path: string) {
    this.#descriptor = openSync(path, 'r');
  }

  header(): SnapshotHeader {
    return headerSchema.parse(JSON.parse(this.#block().toString()));
  }

  /** Fills a newly constructed object, which must be discarded if this throws. */
  load(target: Serializable): void {
    const values = deserialize(this.#block());
    let next = 0;
    const array: Archive['array'] = (type) => {
      const loaded = new type(values[next++]);
      this.#fill(bytesOf(loaded, values[next++]));
      return loaded;
    };
    target.serialize({ isLoading: true, value: () => values[next++], array, appendOnly: array });
    this.#verify();
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #block(): Buffer {
    const length = this.#uint32();
    if (length > fstatSync(this.#descriptor).size) throw new Error('it is cut short or damaged');
    const block = Buffer.alloc(length);
    this.#fill(block);
    this.#verify();
    return block;
  }

  #verify(): void {
    const expected = this.#checksum;
    if (this.#uint32() !== expected) throw new Error('it is damaged');
  }

  #uint32(): number {
    const value = new Uint32Array(1);
    this.#fill(new Uint8Array(value.buffer));
    return value[0] ?? 0;
  }

  #fill(bytes: Uint8Array): void {
    // zlib restarts the checksum when it is given no memory.
    if (bytes.length === 0) return;
    for (let at = 0; at < bytes.length; ) {
      const count = readSync(this.#descriptor, bytes, at, bytes.length - at, null);
      if (count === 0) throw new Error('it is cut short');
      at += count;
    }
    this.#checksum = crc32(bytes, this.#checksum);
  }
}
