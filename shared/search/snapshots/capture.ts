import { serialize } from 'node:v8';
import type { Archive, NumberArray, Serializable } from '../storage/archive.js';

/** Small enough to copy and checksum in about a millisecond. */
const CHUNK_BYTES = 2 ** 20;

export const bytesOf = (values: NumberArray, used: number): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, used * values.BYTES_PER_ELEMENT);

/** A structure's state at one moment. Its arrays are the live ones, so it lasts past a change only once it is detached. */
export class Capture {
  /** Every value, and each array's size, in the order in which they were serialized. */
  readonly values: Uint8Array;
  /** What is still to be read, the next part last. */
  readonly #unread: { bytes: Uint8Array; mayChange: boolean }[] = [];
  #isAbandoned = false;

  constructor(source: Serializable) {
    const values: unknown[] = [];
    const take =
      (mayChange: boolean): Archive['array'] =>
      (_type, array, used = array.length) => {
        values.push(array.length, used);
        const bytes = bytesOf(array, used);
        for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
          this.#unread.push({ bytes: bytes.subarray(at, at + CHUNK_BYTES), mayChange });
        return array;
      };
    source.serialize({
      isLoading: false,
      value(value) {
        values.push(value);
        return value;
      },
      array: take(true),
      appendOnly: take(false),
    });
    this.values = serialize(values);
    this.#unread.reverse();
  }

  get isAbandoned(): boolean {
    return this.#isAbandoned;
  }

  /** Copies the unread parts that may change, one for each step, so that the caller can pause in between. */
  *detach(): Generator<void> {
    for (const part of [...this.#unread]) {
      if (!part.mayChange) continue;
      part.bytes = part.bytes.slice();
      part.mayChange = false;
      yield;
    }
  }

  /** Call it before the source changes. Copying all at once would stall searches, so unless it is detached, reading fails. */
  abandonIfAttached(): void {
    this.#isAbandoned ||= this.#unread.some(({ mayChange }) => mayChange);
  }

  /** The arrays' bytes, end to end. It can be read once, and each chunk is overwritten by the next. */
  *chunks(): Generator<Uint8Array> {
    const chunk = new Uint8Array(CHUNK_BYTES);
    let length = 0;
    for (let part = this.#unread.at(-1); part; part = this.#unread.at(-1)) {
      if (this.#isAbandoned) throw new Error('The index changed while it was saved.');
      const piece = part.bytes.subarray(0, CHUNK_BYTES - length);
      chunk.set(piece, length);
      length += piece.length;
      part.bytes = part.bytes.subarray(piece.length);
      if (part.bytes.length === 0) this.#unread.pop();
      if (length < CHUNK_BYTES) continue;
      yield chunk;
      length = 0;
    }
    yield chunk.subarray(0, length);
  }
}
