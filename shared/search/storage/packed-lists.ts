import type { Archive } from './archive.js';
import { IntList } from './int-list.js';

const MORE_FOLLOWS = 0x80;
const LOW_BITS = 0x7f;
const MAX_BYTES_PER_VALUE = 5;

/**
 * Millions of immutable lists of non-negative integers in one byte array, as varints (LEB128): seven bits to a byte,
 * lowest first, with the top bit set when more follow.
 *
 *     5 =           000_0101   is stored as   0000_0101
 *   300 = 000_0010  010_1100   is stored as   1010_1100  0000_0010
 */
export class PackedLists {
  #bytes = new Uint8Array(256);
  /** A list runs from its entry here up to the next list's. */
  readonly #starts = new IntList();

  constructor() {
    this.#starts.push(0);
  }

  /** Returns the list's number. */
  add(values: readonly number[]): number {
    const list = this.#starts.length - 1;
    let at = this.#starts.at(list);
    const bytes = this.#withRoomFor(at + values.length * MAX_BYTES_PER_VALUE);
    for (let rest of values) {
      for (; rest >= MORE_FOLLOWS; rest >>>= 7) bytes[at++] = (rest & LOW_BITS) | MORE_FOLLOWS;
      bytes[at++] = rest;
    }
    this.#starts.push(at);
    return list;
  }

  /** Unpacks a list into the start of `target`, and returns the number of its entries. */
  read(list: number, target: IntList): number {
    const bytes = this.#bytes;
    let at = this.#starts.at(list);
    const end = this.#starts.at(list + 1);
    target.extendTo(end - at);
    const { values } = target;
    let count = 0;
    while (at < end) {
      let byte = bytes[at++] ?? 0;
      let value = byte & LOW_BITS;
      for (let shift = 7; byte >= MORE_FOLLOWS; shift += 7) {
        byte = bytes[at++] ?? 0;
        value |= (byte & LOW_BITS) << shift;
      }
      values[count++] = value;
    }
    return count;
  }

  serialize(archive: Archive): void {
    this.#bytes = archive.appendOnly(Uint8Array, this.#bytes, this.#starts.at(this.#starts.length - 1));
    this.#starts.serialize(archive);
  }

  #withRoomFor(length: number): Uint8Array {
    if (length > this.#bytes.length) {
      const larger = new Uint8Array(Math.ceil(length * 1.5));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return this.#bytes;
  }
}
