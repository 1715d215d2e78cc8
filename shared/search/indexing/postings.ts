import { GrowingLists } from '../storage/growing-lists.js';
import { IntList } from '../storage/int-list.js';
import { scratchFloats, scratchInts } from '../storage/scratch.js';
import { type Matches, NO_MATCHES } from './matches.js';

/** Positive for the ordinals that the reader may see. */
export type Visibility = Int32Array;

/** Weights are stored as whole sixteenths, so their sums are exact in any order. */
const WEIGHT_STEPS = 16;
const STEP_BITS = 10;
const MAX_STEPS = (1 << STEP_BITS) - 1;

/**
 * For each term, the ordinals that hold it, each with a weight. Terms can share a list, and are then told apart
 * by a tag. Ordinals only ever rise, so an entry fits in one integer:
 *
 *   [ gap from the last ordinal | tag | weight ]
 *
 * A gap or a weight that is too large for its bits is spread over several entries.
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
    if (length === 0) return NO_MATCHES;
    const entries = this.#copied.values;
    const gapShift = this.#gapShift;
    const belowGap = (1 << gapShift) - 1;

    const ordinals = scratchInts(length);
    const weights = scratchFloats(length);
    let count = 0;
    for (let at = 0, ordinal = 0, lastKept = -1; at < length; at++) {
      const entry = entries[at] ?? 0;
      ordinal += entry >>> gapShift;
      const steps = entry & MAX_STEPS;
      if ((entry & belowGap) >> STEP_BITS !== tag || steps === 0 || (visible[ordinal] ?? 0) <= 0) continue;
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

  #append(list: number, gap: number, tag: number, steps: number): void {
    this.#lists.append(list, (gap << this.#gapShift) | (tag << STEP_BITS) | steps);
  }

  /** A word that a document repeats then costs a query one entry. */
  #addToLast(list: number, steps: number, tag: number): boolean {
    if (this.#lists.lengthOf(list) === 0) return false;
    const last = this.#lists.last(list);
    const lastTag = (last & ((1 << this.#gapShift) - 1)) >> STEP_BITS;
    if (lastTag !== tag || (last & MAX_STEPS) + steps > MAX_STEPS) return false;
    this.#lists.replaceLast(list, last + steps);
    return true;
  }
}
