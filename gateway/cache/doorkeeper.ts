import { crc32 } from 'node:zlib';

const SLOTS = 2 ** 16;

/**
 * TinyLFU's doorkeeper: it remembers recent keys by their checksums, so that a cache can turn away those that come
 * only once. A collision merely admits a key early or late.
 */
export class Doorkeeper {
  readonly #checksums = new Uint32Array(SLOTS);

  /** Notes the key, and tells whether it had been noted before. */
  hasSeen(key: string): boolean {
    const checksum = crc32(key);
    const isKnown = this.#checksums[checksum % SLOTS] === checksum;
    this.#checksums[checksum % SLOTS] = checksum;
    return isKnown;
  }
}
