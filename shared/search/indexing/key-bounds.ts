import type { Field } from './field.js';
import type { ValueSets } from './value-sets.js';

/** Where a key's two bounds start. Zigzag encoding lets codes and sets both grow: the keys 0, -1, 1, -2 give 0, 2, 4, 6. */
export const boundsIndex = (key: number): number => ((key << 1) ^ (key >> 31)) << 1;

/** Keeps a column's bounds to about a megabyte, since every price view has a column of its own. */
const MAX_KEY = 2 ** 15;

/**
 * A zone map: for each key of a column's value sets, its lowest and highest number or date. They settle a range filter
 * for most documents. The lowest is NaN if the key has anything else too, and the highest if it has nothing else.
 */
export class KeyBounds {
  #bounds = new Float64Array(0);
  #coveredCodes = 0;
  #coveredSets = 0;

  /** Adds the keys that came since the last call, and returns the bounds of all, unless there are too many. */
  catchUp({ magnitudes, codeCount }: Field, { count, ends, codes }: ValueSets): Float64Array | undefined {
    const farthestKey = Math.max(codeCount, count);
    if (farthestKey > MAX_KEY) return undefined;
    const bounds = this.#withRoomFor(boundsIndex(farthestKey + 1));
    for (let code = this.#coveredCodes; code < codeCount; code++)
      bounds.fill(magnitudes[code] ?? Number.NaN, boundsIndex(code), boundsIndex(code) + 2);
    for (let set = this.#coveredSets + 1; set <= count; set++) {
      let [lowest, highest] = [Infinity, Number.NaN];
      for (let at = ends[set - 1] ?? 0; at < (ends[set] ?? 0); at++) {
        const magnitude = magnitudes[codes[at] ?? 0] ?? Number.NaN;
        lowest = Math.min(lowest, magnitude);
        if (magnitude > highest || Number.isNaN(highest)) highest = magnitude;
      }
      bounds[boundsIndex(-set)] = lowest;
      bounds[boundsIndex(-set) + 1] = highest;
    }
    this.#coveredCodes = codeCount;
    this.#coveredSets = count;
    return bounds;
  }

  #withRoomFor(length: number): Float64Array {
    if (length > this.#bounds.length) {
      const larger = new Float64Array(Math.ceil(length * 1.25));
      larger.set(this.#bounds);
      this.#bounds = larger;
    }
    return this.#bounds;
  }
}
