/**
 * An arena (bump allocator) for a query's temporary arrays. New typed arrays would miss the CPU cache, and their
 * size would set off a full garbage collection every few dozen queries.
 */
const memory = new ArrayBuffer(16 * 2 ** 20);
const ALIGNMENT = 4;
let used = 0;
let depth = 0;

/** Lends scratch arrays to `work`, which must be synchronous and must copy whatever it returns. */
export function withScratch<Result>(work: () => Result): Result {
  const before = used;
  depth++;
  try {
    return work();
  } finally {
    depth--;
    used = before;
  }
}

/** Where the entries start, or nothing outside `withScratch` and once the memory is used up. */
function reserve(bytes: number): number | undefined {
  const start = used;
  const end = start + Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
  if (depth === 0 || end > memory.byteLength) return undefined;
  used = end;
  return start;
}

/** Its entries are arbitrary until they are written. */
export function scratchInts(length: number): Int32Array {
  const start = reserve(length * Int32Array.BYTES_PER_ELEMENT);
  return start === undefined ? new Int32Array(length) : new Int32Array(memory, start, length);
}

export function scratchBytes(length: number): Uint8Array {
  const start = reserve(length);
  return start === undefined ? new Uint8Array(length) : new Uint8Array(memory, start, length);
}

export function scratchFloats(length: number): Float32Array {
  const start = reserve(length * Float32Array.BYTES_PER_ELEMENT);
  return start === undefined ? new Float32Array(length) : new Float32Array(memory, start, length);
}
