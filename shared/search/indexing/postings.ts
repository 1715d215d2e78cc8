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

/**
 * Postings are decoded a block at a time, in these. V8 compiles a constant array's address and length into the code,
 * where it would load and check those of any other at each access. That takes the loop from 5.4 ns to 2.7.
 */
const BLOCK_LENGTH = 2048;
const blockEntries = new Int32Array(BLOCK_LENGTH);
const blockOrdinals = new Int32Array(BLOCK_LENGTH);
const blockWeights = new Float32Array(BLOCK_LENGTH);

/** Reads one list, block by block. */
class Decoder {
  readonly #gapShift: number;
  readonly #tag: number;
  readonly #visible: Visibility;
  readonly #ordinals: Int32Array;
  readonly #weights: Float32Array;
  #count = 0;
  #lastOrdinal = -1;
  /** Whether some ordinal has had several postings. */
  #hasRepeats = false;

  constructor(length: number, gapShift: number, tag: number, visible: Visibility) {
    this.#gapShift = gapShift;
    this.#tag = tag;
    this.#visible = visible;
    this.#ordinals = scratchInts(length);
    this.#weights = scratchFloats(length);
  }

  /** Takes the first `length` of `blockEntries`. */
  addBlock(length: number): void {
    const gapShift = this.#gapShift;
    const visible = this.#visible;
    const mask = (1 << gapShift) - 1;
    const tagBits = this.#tag << STEP_BITS;
    let ordinal = this.#lastOrdinal;
    let kept = 0;
    for (let at = 0; at < length; at++) {
      const entry = blockEntries[at] ?? 0;
      const gap = entry >>> gapShift;
      if (gap === 0) this.#hasRepeats = true;
      ordinal = (ordinal + gap) | 0;
      // Another tag leaves bits above those of a weight.
      const steps = (entry & mask) ^ tagBits;
      if (steps === 0 || steps > MAX_STEPS) continue;
      blockOrdinals[kept] = ordinal;
      blockWeights[kept] = steps / WEIGHT_STEPS;
      kept += visible[ordinal] ?? 0;
    }
    this.#ordinals.set(blockOrdinals.subarray(0, kept), this.#count);
    this.#weights.set(blockWeights.subarray(0, kept), this.#count);
    this.#count += kept;
    this.#lastOrdinal = ordinal;
  }

  finish(): Matches {
    const count = this.#hasRepeats ? sumRepeats(this.#ordinals, this.#weights, this.#count) : this.#count;
    return { ordinals: this.#ordinals.subarray(0, count), weights: this.#weights.subarray(0, count) };
  }
}

/** Merges the entries of each ordinal in place, and returns how many are left. */
function sumRepeats(ordinals: Int32Array, weights: Float32Array, count: number): number {
  let last = 0;
  for (let at = 1; at < count; at++) {
    const isRepeat = ordinals[at] === ordinals[last];
    if (!isRepeat) ordinals[++last] = ordinals[at] ?? 0;
    weights[last] = (isRepeat ? (weights[last] ?? 0) : 0) + (weights[at] ?? 0);
  }
  return Math.min(count, last + 1);
}

/**
 * Posting lists: for each term, the ordinals that hold it, each with a weight. Terms can share a list, and are then
 * told apart by a tag. Ordinals only ever rise, so they are delta-encoded, and a posting fits in 32 bits:
 *
 *   [ gap from the last ordinal: the other bits | tag: 0 or 12 bits | weight in sixteenths: 10 bits ]
 *
 *   ordinal   weight   gap   sixteenths   stored, without a tag
 *   3         1        4     16           4 << 10 | 16
 *   10        2.5      7     40           7 << 10 | 40
 *   11        70       1     1120         1 << 10 | 1023, and then 0 << 10 | 97
 *
 * The first gap is from -1. As the last line shows, a weight that is too large for its bits goes on in postings with
 * a gap of 0. Likewise, a gap that is too large starts with postings of weight 0, which a reader skips.
 */
export class Postings {
  readonly #gapShift: number;
  readonly #lists = new GrowingLists();
  /** By list: one more than its last ordinal. */
  readonly #ends = new IntList();

  constructor(tagBits = 0) {
    this.#gapShift = STEP_BITS + tagBits;
  }

  add(list: number, ordinal: number, weight: number, tag = 0): void {
    let steps = Math.max(1, Math.round(weight * WEIGHT_STEPS));
    let gap = ordinal + 1 - this.#ends.at(list);
    if (gap === 0 && this.#addToLast(list, steps, tag)) return;
    this.#ends.set(list, ordinal + 1);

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
    const length = this.#lists.lengthOf(list);
    if (length === 0) return NO_MATCHES;
    const decoder = new Decoder(length, this.#gapShift, tag, visible);
    this.#lists.readBlocks(list, blockEntries, (filled) => decoder.addBlock(filled));
    return decoder.finish();
  }

  serialize(archive: Archive): void {
    serializeAll(archive, this.#lists, this.#ends);
  }

  #append(list: number, gap: number, tag: number, steps: number): void {
    this.#lists.append(list, (gap << this.#gapShift) | (tag << STEP_BITS) | steps);
  }

  /** Merges a repeat of a word in one document into its last posting, which keeps the list short. */
  #addToLast(list: number, steps: number, tag: number): boolean {
    const last = this.#lists.last(list);
    const lastTag = (last & ((1 << this.#gapShift) - 1)) >> STEP_BITS;
    if (lastTag !== tag || (last & MAX_STEPS) + steps > MAX_STEPS) return false;
    this.#lists.replaceLast(list, last + steps);
    return true;
  }
}
