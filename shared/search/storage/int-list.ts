import type { Archive } from './archive.js';

/** A growable array of 32-bit integers, off the heap. Whatever was never set is 0. */
export class IntList {
  #values: Int32Array = new Int32Array(8);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  /** For hot loops. It may be longer than the list, and is replaced when the list grows. */
  get values(): Int32Array {
    return this.#values;
  }

  at(index: number): number {
    return index < this.#length ? (this.#values[index] ?? 0) : 0;
  }

  set(index: number, value: number): void {
    if (index >= this.#length) this.extendTo(index + 1);
    this.#values[index] = value;
  }

  /** Returns the new entry's index. */
  push(value: number): number {
    this.set(this.#length, value);
    return this.#length - 1;
  }

  extendTo(length: number): void {
    if (length > this.#values.length) {
      const larger = new Int32Array(Math.max(length, this.#values.length * 2));
      larger.set(this.#values);
      this.#values = larger;
    }
    this.#length = Math.max(this.#length, length);
  }

  serialize(archive: Archive): void {
    this.#length = archive.value(this.#length);
    this.#values = archive.array(Int32Array, this.#values, this.#length);
  }
}
