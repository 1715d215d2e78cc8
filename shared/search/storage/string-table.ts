import { type Archive, serializeAll } from './archive.js';
import { IntList } from './int-list.js';

export const ABSENT = -1;

const WIDE = /[\u0100-\uffff]/;

/** FNV-1a, with a last mix that makes its low bits fit to pick a bucket. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}

/**
 * Interns strings: numbers the distinct ones from 0, and keeps them off the heap. A catalog has millions of ids, codes and
 * values: in a Map they would take three times the memory, and every garbage collection would visit them.
 */
export class StringTable {
  /** A byte for each UTF-16 unit, until some text needs two. */
  #units: Uint8Array | Uint16Array = new Uint8Array(32);
  readonly #ends = new IntList();
  readonly #hashes = new IntList();
  /** Open addressing. A bucket holds an id plus one. */
  #buckets = new Int32Array(8);

  get size(): number {
    return this.#ends.length;
  }

  find(text: string): number {
    return (this.#buckets[this.#bucketOf(text, hashOf(text))] ?? 0) - 1;
  }

  /** The text's id, which is new when the text is. */
  intern(text: string): number {
    const hash = hashOf(text);
    const bucket = this.#bucketOf(text, hash);
    const known = this.#buckets[bucket] ?? 0;
    if (known !== 0) return known - 1;

    const id = this.#append(text);
    this.#hashes.push(hash);
    this.#buckets[bucket] = id + 1;
    if (this.size * 1.5 > this.#buckets.length) this.#rehash();
    return id;
  }

  text(id: number): string {
    let text = '';
    const end = this.#ends.at(id);
    for (let at = this.#start(id); at < end; at++) text += String.fromCharCode(this.#units[at] ?? 0);
    return text;
  }

  /** Depends on the text alone, and not on the order of arrival. */
  hash(id: number): number {
    return this.#hashes.at(id);
  }

  /** Orders two entries as `<` orders their texts. */
  compare(left: number, right: number): number {
    const units = this.#units;
    const leftEnd = this.#ends.at(left);
    const rightEnd = this.#ends.at(right);
    let a = this.#start(left);
    let b = this.#start(right);
    for (; a < leftEnd && b < rightEnd; a++, b++) {
      if (units[a] !== units[b]) return (units[a] ?? 0) - (units[b] ?? 0);
    }
    return leftEnd - a - (rightEnd - b);
  }

  /** Zero when the entry starts with `prefix`; otherwise its sign says on which side the entry sorts. */
  compareToPrefix(id: number, prefix: string): number {
    const start = this.#start(id);
    const shared = Math.min(this.#ends.at(id) - start, prefix.length);
    for (let at = 0; at < shared; at++) {
      const difference = (this.#units[start + at] ?? 0) - prefix.charCodeAt(at);
      if (difference !== 0) return difference;
    }
    return shared - prefix.length;
  }

  serialize(archive: Archive): void {
    const type = archive.value(this.#units instanceof Uint16Array) ? Uint16Array : Uint8Array;
    this.#units = archive.appendOnly<Uint8Array | Uint16Array>(type, this.#units, this.#start(this.size));
    this.#buckets = archive.array(Int32Array, this.#buckets);
    serializeAll(archive, this.#ends, this.#hashes);
  }

  #start(id: number): number {
    return id === 0 ? 0 : this.#ends.at(id - 1);
  }

  /** The bucket that holds the text, or the empty one where it belongs. */
  #bucketOf(text: string, hash: number): number {
    const mask = this.#buckets.length - 1;
    for (let bucket = hash & mask; ; bucket = (bucket + 1) & mask) {
      const id = (this.#buckets[bucket] ?? 0) - 1;
      if (id === ABSENT) return bucket;
      const isLikely = this.#hashes.at(id) === hash && this.#ends.at(id) - this.#start(id) === text.length;
      if (isLikely && this.compareToPrefix(id, text) === 0) return bucket;
    }
  }

  #append(text: string): number {
    const start = this.#start(this.size);
    const end = start + text.length;
    const wasWide = this.#units instanceof Uint16Array;
    const isWide = wasWide || WIDE.test(text);
    if (end > this.#units.length || isWide !== wasWide) {
      const larger = new (isWide ? Uint16Array : Uint8Array)(Math.ceil(end * 1.5));
      larger.set(this.#units.subarray(0, start));
      this.#units = larger;
    }
    for (let at = 0; at < text.length; at++) this.#units[start + at] = text.charCodeAt(at);
    return this.#ends.push(end);
  }

  #rehash(): void {
    const buckets = new Int32Array(this.#buckets.length * 2);
    const mask = buckets.length - 1;
    for (let id = 0; id < this.size; id++) {
      let bucket = this.#hashes.at(id) & mask;
      while (buckets[bucket] !== 0) bucket = (bucket + 1) & mask;
      buckets[bucket] = id + 1;
    }
    this.#buckets = buckets;
  }
}
