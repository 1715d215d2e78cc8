import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';

const WINDOW_MS = 86_400_000;
/** Past this a sender is ignored. If it were forgotten instead, it could start again. */
const MAX_PER_SENDER = 1000;
const MAX_SENDERS = 100_000;
const MAX_REMEMBERED = 1_000_000;

/** 30 bits, which V8 keeps in a set without allocating. */
const hashOf = (parts: readonly string[]): number =>
  createHash('sha1').update(JSON.stringify(parts)).digest().readUInt32LE() >>> 2;

/** Remembers for a day what each sender has said, as hashes and in memory alone. */
export class Repeats {
  readonly #bySender = new LRUCache<string, { readonly hashes: Set<number> }>({
    max: MAX_SENDERS,
    maxSize: MAX_REMEMBERED,
    sizeCalculation: ({ hashes }) => hashes.size,
    ttl: WINDOW_MS,
    noUpdateTTL: true,
  });

  /** True the first time that a sender says this. */
  isFirst(sender: string, ...statement: readonly string[]): boolean {
    const hashes = this.#bySender.get(sender)?.hashes ?? new Set();
    const hash = hashOf(statement);
    if (hashes.has(hash) || hashes.size >= MAX_PER_SENDER) return false;
    // In a new wrapper, or the cache would not measure it again.
    this.#bySender.set(sender, { hashes: hashes.add(hash) });
    return true;
  }
}
