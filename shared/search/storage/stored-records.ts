import { constants, deflateRaw, inflateRawSync } from 'node:zlib';
import type { CatalogRecord } from '../../feeds/record.js';
import { type Archive, serializeAll } from './archive.js';
import { IntList } from './int-list.js';

/** Neighbours compress well together, but reading one record unpacks its whole block. */
const BLOCK_LENGTH = 12_000;
const NEWLINE = 0x0a;
const NO_BYTES = new Uint8Array(0);

/** Whole records as compressed JSON Lines. A search reads only those on the page that it returns. */
export class StoredRecords {
  /** A block stays as lines until it is full and compressed. */
  #blocks: (Uint8Array | string[])[] = [];
  readonly #blockOf = new IntList();
  readonly #lineOf = new IntList();
  #openLines: string[] = [];
  #openLength = 0;

  get size(): number {
    return this.#blockOf.length;
  }

  /** Returns the number to read it by. */
  add(record: CatalogRecord): number {
    const line = `${JSON.stringify(record)}\n`;
    this.#lineOf.push(this.#openLines.length);
    const entry = this.#blockOf.push(this.#blocks.length);
    this.#openLines.push(line);
    this.#openLength += line.length;
    if (this.#openLength >= BLOCK_LENGTH) this.#closeBlock();
    return entry;
  }

  read(entry: number): CatalogRecord {
    const block = this.#blocks[this.#blockOf.at(entry)] ?? this.#openLines;
    const line = this.#lineOf.at(entry);
    if (Array.isArray(block)) return JSON.parse(block[line] ?? '');

    const lines = inflateRawSync(block);
    let start = 0;
    for (let skipped = 0; skipped < line; skipped++) start = lines.indexOf(NEWLINE, start) + 1;
    return JSON.parse(lines.toString('utf8', start, lines.indexOf(NEWLINE, start)));
  }

  serialize(archive: Archive): void {
    const uncompressed = archive.value(
      this.#blocks.map((block) => (Array.isArray(block) ? block : undefined)),
    );
    this.#blocks = uncompressed.map((lines, at) => {
      const block = this.#blocks[at];
      if (lines && archive.isLoading) this.#compress(at, lines);
      return (
        lines ?? archive.appendOnly<Uint8Array>(Uint8Array, block instanceof Uint8Array ? block : NO_BYTES)
      );
    });
    this.#openLines = archive.value(this.#openLines);
    this.#openLength = archive.value(this.#openLength);
    serializeAll(archive, this.#blockOf, this.#lineOf);
  }

  #closeBlock(): void {
    this.#compress(this.#blocks.push(this.#openLines) - 1, this.#openLines);
    this.#openLines = [];
    this.#openLength = 0;
  }

  /** Compresses on another thread. Should that fail, the block stays uncompressed. */
  #compress(block: number, lines: readonly string[]): void {
    deflateRaw(lines.join(''), { level: constants.Z_BEST_SPEED }, (error, packed) => {
      // zlib returns a slice of its much larger work buffer, so a copy lets that be freed.
      if (!error) this.#blocks[block] = new Uint8Array(packed);
    });
  }
}
