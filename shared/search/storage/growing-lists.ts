import { type Archive, serializeAll } from './archive.js';
import { IntList } from './int-list.js';

/** A list's header. Its four numbers stand together, so that an append reads them from one cache line. */
const FIRST = 0;
const NEXT = 1;
const END = 2;
const LENGTH = 3;
const HEADER_LENGTH = 4;

const MAX_SLICE_LENGTH = 1024;
/** For fewer entries, a loop is done before a subarray is made. */
const MIN_BULK_COPY = 64;

const readBuffer = new Int32Array(MAX_SLICE_LENGTH);

/** Slices grow with their list: most lists have one entry, and a long one should be read in long runs. */
const sliceLengthAfter = (length: number): number => Math.min(1 + (length >> 1), MAX_SLICE_LENGTH);

/**
 * Millions of growable lists of integers in one array. A list is a chain of slices, each followed by the
 * index of the next, so nothing ever moves and no gap is left behind.
 *
 *   index   0  1   2  3   4  5   6  7  8
 *         [ a, 4,  x, _,  b, 6,  c, _, _ ]    one list holds a, b and c, and another holds x
 */
export class GrowingLists {
  readonly #headers = new IntList();
  readonly #slices = new IntList();

  lengthOf(list: number): number {
    return this.#headers.at(list * HEADER_LENGTH + LENGTH);
  }

  append(list: number, value: number): void {
    const header = list * HEADER_LENGTH;
    if (header >= this.#headers.length) this.#headers.extendTo(header + HEADER_LENGTH);
    const headers = this.#headers.values;
    if (headers[header + NEXT] === headers[header + END]) this.#addSlice(header);
    const next = headers[header + NEXT] ?? 0;
    this.#slices.values[next] = value;
    headers[header + NEXT] = next + 1;
    headers[header + LENGTH] = (headers[header + LENGTH] ?? 0) + 1;
  }

  /** The list must not be empty. */
  last(list: number): number {
    return this.#slices.at(this.#indexOfLast(list));
  }

  replaceLast(list: number, value: number): void {
    this.#slices.set(this.#indexOfLast(list), value);
  }

  /** Copies a list through `block`, which must hold the longest slice, and calls `take` with the length of each part. */
  readBlocks(list: number, block: Int32Array, take: (length: number) => void): void {
    const length = this.lengthOf(list);
    const slices = this.#slices.values;
    let start = this.#headers.at(list * HEADER_LENGTH + FIRST);
    let filled = 0;
    for (let copied = 0; copied < length; ) {
      const count = Math.min(sliceLengthAfter(copied), length - copied);
      if (filled + count > block.length) {
        take(filled);
        filled = 0;
      }
      if (count >= MIN_BULK_COPY) block.set(slices.subarray(start, start + count), filled);
      else for (let at = 0; at < count; at++) block[filled + at] = slices[start + at] ?? 0;
      filled += count;
      copied += count;
      start = slices[start + count] ?? 0;
    }
    take(filled);
  }

  read(list: number): number[] {
    const values: number[] = [];
    this.readBlocks(list, readBuffer, (length) => {
      for (let at = 0; at < length; at++) values.push(readBuffer[at] ?? 0);
    });
    return values;
  }

  serialize(archive: Archive): void {
    serializeAll(archive, this.#headers, this.#slices);
  }

  #indexOfLast(list: number): number {
    return this.#headers.at(list * HEADER_LENGTH + NEXT) - 1;
  }

  #addSlice(header: number): void {
    const headers = this.#headers;
    const length = headers.at(header + LENGTH);
    const start = this.#slices.length;
    const end = start + sliceLengthAfter(length);
    this.#slices.extendTo(end + 1);
    if (length === 0) headers.set(header + FIRST, start);
    else this.#slices.set(headers.at(header + END), start);
    headers.set(header + NEXT, start);
    headers.set(header + END, end);
  }
}
