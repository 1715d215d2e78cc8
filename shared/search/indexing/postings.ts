import { type Archive, serializeAll } from '../storage/archive.js';
import { GrowingLists } from '../storage/growing-lists.js';
import { IntList } from '../storage/int-list.js';
import { scratchFloats, scratchInts } from '../storage/scratch.js';
import { type Matches, NO_MATCHES } from './matches.js';

/** 1 for the ordinals that the reader may see, and 0 for the others. */
export type Visibility = Uint8Array;

/** Weights are stored as whole sixteenths, so their sums are exact in any order. */
const WEIGHT_STEPS = 16;
const STEP_BITS = 10;
const MAX_STEPS = (1 << STEP_BITS) - 1;

function decode(
  entries: Int32Array,
  length: number,
  gapShift: number,
  tag: number,
  visible: Visibility,
): Matches {
  const ordinals = scratchInts(length);
  const weights = scratchFloats(length);
  const tagMask = ((1 << gapShift) - 1) & ~MAX_STEPS;
  const tagBits = tag << STEP_BITS;
  let count = 0;
  for (let at = 0, ordinal = 0, lastKept = -1; at < length; at++) {
    const entry = entries[at] ?? 0;
    ordinal = (ordinal + (entry >>> gapShift)) | 0;
    const steps = entry & MAX_STEPS;
    if ((entry & tagMask) !== tagBits || steps === 0 || visible[ordinal] !== 1) continue;
    if (ordinal === lastKept) {
      weights[count - 1] = (weights[count - 1] ?? 0) + steps / WEIGHT_STEPS;
    } else {
      ordinals[count] = ordinal;
      weights[count++] = steps / WEIGHT_STEPS;
      lastKept = ordinal;
    }
  }
  return { ordinals: ordinals.subarray(0, count), weights: weights.subarray(0, count) };
}

/**
 * Posting lists: for each term, the ordinals that hold it, each with a weight. Terms can share a list, and are then
 * told apart by a tag. Ordinals only ever rise, so they are delta-encoded, and a posting fits in 32 bits:
 *
 *   [ gap from the last ordinal: the other bits | tag: 0 or 12 bits | weight in sixteenths: 10 bits ]
 *
 *   ordinal   weight   gap   sixteenths   stored, without a tag
 *   3         1        3     16           3 << 10 | 16
 *   10        2.5      7     40           7 << 10 | 40
 *   11        70       1     1120         1 << 10 | 1023, and then 0 << 10 | 97
 *
 * As the last line shows, a weight that is too large for its bits goes on in postings with a gap of 0. Likewise,
 * a gap that is too large starts with postings of weight 0, which a reader skips.
 */
export class Postings {
  readonly #gapShift: number;
  readonly #lists = new GrowingLists();
  readonly #lastOrdinals = new IntList();
  readonly #copied = new IntList();

  constructor(tagBits = 0) {
    this.#gapShift = STEP_BITS + tagBits;
  }

  add(list: number, ordinal: number, weight: number, tag = 0): void {
    let steps = Math.max(1, Math.round(weight * WEIGHT_STEPS));
    let gap = ordinal - this.#lastOrdinals.at(list);
    if (gap === 0 && this.#addToLast(list, steps, tag)) return;
    this.#lastOrdinals.set(list, ordinal);

    const maxGap = -1 >>> this.#gapShift;
    for (; gap > maxGap; gap -= maxGap) this.#append(list, maxGap, tag, 0);
    for (; steps > 0; steps -= MAX_STEPS, gap = 0) this.#append(list, gap, tag, Math.min(steps, MAX_STEPS));
  }

  /** About the number of ordinals that hold the term, hidden ones included. */
  lengthOf(list: number): number {
    return this.#lists.lengthOf(list);
  }

  /** The visible ordinals, each with the sum of its weights. */
  read(list: number, visible: Visibility, tag = 0): Matches {
    const length = this.#lists.read(list, this.#copied);
    return length === 0 ? NO_MATCHES : decode(this.#copied.values, length, this.#gapShift, tag, visible);
  }

  serialize(archive: Archive): void {
    serializeAll(archive, this.#lists, this.#lastOrdinals);
  }

  #append(list: number, gap: number, tag: number, steps: number): void {
    this.#lists.append(list, (gap << this.#gapShift) | (tag << STEP_BITS) | steps);
  }

  /** Merges a repeat of a word in one document into its last posting, which keeps the list short. */
  #addToLast(list: number, steps: number, tag: number): boolean {
    if (this.#lists.lengthOf(list) === 0) return false;
    const last = this.#lists.last(list);
    const lastTag = (last & ((1 << this.#gapShift) - 1)) >> STEP_BITS;
    if (lastTag !== tag || (last & MAX_STEPS) + steps > MAX_STEPS) return false;
    this.#lists.replaceLast(list, last + steps);
    return true;
  }
}
