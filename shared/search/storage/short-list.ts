import type { Archive } from './archive.js';

type Shorts = Int16Array | Int32Array;

/** An append-only list of integers, in 16 bits each until one needs 32. Scattered reads of it miss the CPU cache less. */
export class ShortList {
  #values: Shorts = new Int16Array(8);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  /** It may be longer than the list, and is replaced when the list grows. */
  get values(): Shorts {
    return this.#values;
  }

  push(value: number): void {
    const wasWide = this.#values instanceof Int32Array;
    const isWide = wasWide || value !== (value << 16) >> 16;
    if (this.#length === this.#values.length || isWide !== wasWide) {
      const larger = new (isWide ? Int32Array : Int16Array)(this.#length * 2 + 8);
      larger.set(this.#values.subarray(0, this.#length));
      this.#values = larger;
    }
    this.#values[this.#length++] = value;
  }

  serialize(archive: Archive): void {
    const type = archive.value(this.#values instanceof Int32Array) ? Int32Array : Int16Array;
    this.#length = archive.value(this.#length);
    this.#values = archive.appendOnly<Shorts>(type, this.#values, this.#length);
  }
}
