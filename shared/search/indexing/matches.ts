import { scratchBytes, scratchFloats, scratchInts } from '../storage/scratch.js';

/** Ordinals in rising order, each with a weight. */
export interface Matches {
  readonly ordinals: Int32Array;
  readonly weights: Float32Array;
}

export const NO_MATCHES: Matches = { ordinals: new Int32Array(0), weights: new Float32Array(0) };

export const isEmpty = ({ ordinals }: Matches): boolean => ordinals.length === 0;

/** For matches that have to outlive `withScratch`. */
export const copyOf = ({ ordinals, weights }: Matches): Matches => ({
  ordinals: ordinals.slice(),
  weights: weights.slice(),
});

/** Zero between uses. Looking ordinals up in it has no branch to mispredict, as a merge has at nearly every step. */
let table = new Float32Array(0);

const extentOf = (left: Int32Array, right: Int32Array): number =>
  Math.max(left.at(-1) ?? 0, right.at(-1) ?? 0) + 1;

function tableOf(length: number): Float32Array {
  if (length > table.length) table = new Float32Array(length * 2);
  return table;
}

/** How the weights of an ordinal that is on both sides combine. */
type Combine = 'sum' | 'max' | 'min';

function combined(how: Combine, left: number, right: number): number {
  if (how === 'sum') return left + right;
  return how === 'max' ? Math.max(left, right) : Math.min(left, right);
}

/** Merges two sorted lists. `keepsAll` says whether an ordinal that is on one side alone is kept. */
function merge(left: Matches, right: Matches, how: Combine, keepsAll: boolean): Matches {
  const leftCount = left.ordinals.length;
  const rightCount = right.ordinals.length;
  const ordinals = scratchInts(keepsAll ? leftCount + rightCount : Math.min(leftCount, rightCount));
  const weights = scratchFloats(ordinals.length);
  let count = 0;
  let a = 0;
  let b = 0;
  while (a < leftCount && b < rightCount) {
    const leftOrdinal = left.ordinals[a] ?? 0;
    const rightOrdinal = right.ordinals[b] ?? 0;
    if (leftOrdinal === rightOrdinal) {
      ordinals[count] = leftOrdinal;
      weights[count++] = combined(how, left.weights[a++] ?? 0, right.weights[b++] ?? 0);
    } else if (leftOrdinal < rightOrdinal) {
      if (keepsAll) {
        ordinals[count] = leftOrdinal;
        weights[count++] = left.weights[a] ?? 0;
      }
      a++;
    } else {
      if (keepsAll) {
        ordinals[count] = rightOrdinal;
        weights[count++] = right.weights[b] ?? 0;
      }
      b++;
    }
  }
  const [rest, from] = a < leftCount ? [left, a] : [right, b];
  if (keepsAll) {
    ordinals.set(rest.ordinals.subarray(from), count);
    weights.set(rest.weights.subarray(from), count);
    count += rest.ordinals.length - from;
  }
  return { ordinals: ordinals.subarray(0, count), weights: weights.subarray(0, count) };
}

/** The ordinals in any of the lists. */
export function unite(lists: readonly Matches[], how: Combine): Matches {
  if (lists.length <= 1) return lists[0] ?? NO_MATCHES;
  // By halves, so that each ordinal is copied log n times: a German word can be in hundreds of compounds.
  const half = lists.length >> 1;
  const left = unite(lists.slice(0, half), how);
  const right = unite(lists.slice(half), how);
  if (isEmpty(right)) return left;
  return isEmpty(left) ? right : merge(left, right, how, true);
}

/** The ordinals in all of the lists. */
export function intersect(lists: readonly Matches[], how: Combine): Matches {
  const [first = NO_MATCHES, ...rest] = lists;
  return rest.reduce((all, next) => merge(all, next, how, false), first);
}

/** The ordinals of `matches`, with the weight that `bonus` has for them added. */
export function reward(matches: Matches, { ordinals: rewarded, weights: bonus }: Matches): Matches {
  if (rewarded.length === 0) return matches;
  const { ordinals, weights: own } = matches;
  const bonusOf = tableOf(extentOf(ordinals, rewarded));
  for (let at = 0; at < rewarded.length; at++) bonusOf[rewarded[at] ?? 0] = bonus[at] ?? 0;
  const weights = scratchFloats(ordinals.length);
  for (let at = 0; at < ordinals.length; at++)
    weights[at] = (own[at] ?? 0) + (bonusOf[ordinals[at] ?? 0] ?? 0);
  for (let at = 0; at < rewarded.length; at++) bonusOf[rewarded[at] ?? 0] = 0;
  return { ordinals, weights };
}

/** The part of `matches` that lies within `ordinals`. */
export function within(matches: Matches, ordinals: Int32Array): Matches {
  return ordinals.length === 0 || isEmpty(matches) ? NO_MATCHES : sift(matches, ordinals, 1);
}

/** The part of `matches` that lies outside `ordinals`. */
export function without(matches: Matches, ordinals: Int32Array): Matches {
  return ordinals.length === 0 ? matches : sift(matches, ordinals, 0);
}

function sift({ ordinals: own, weights: ownWeights }: Matches, ordinals: Int32Array, keeps: 0 | 1): Matches {
  const isWanted = scratchBytes(extentOf(own, ordinals)).fill(1 - keeps);
  for (let at = 0; at < ordinals.length; at++) isWanted[ordinals[at] ?? 0] = keeps;
  // Every index is written and only a wanted one is kept, which takes one spare place.
  const kept = scratchInts((keeps ? Math.min(own.length, ordinals.length) : own.length) + 1);
  let count = 0;
  for (let at = 0; at < own.length; at++) {
    kept[count] = at;
    count += isWanted[own[at] ?? 0] ?? 0;
  }
  const weights = scratchFloats(count);
  for (let at = 0; at < count; at++) {
    const index = kept[at] ?? 0;
    kept[at] = own[index] ?? 0;
    weights[at] = ownWeights[index] ?? 0;
  }
  return { ordinals: kept.subarray(0, count), weights };
}

export function scale(matches: Matches, factor: number): Matches {
  if (factor === 1) return matches;
  const weights = scratchFloats(matches.weights.length);
  for (let at = 0; at < weights.length; at++) weights[at] = (matches.weights[at] ?? 0) * factor;
  return { ordinals: matches.ordinals, weights };
}

/** Takes ordinals in any order, with repeats. */
export function uniform(ordinals: readonly number[], weight: number): Matches {
  if (ordinals.length === 0) return NO_MATCHES;
  const distinct = Int32Array.from(ordinals)
    .sort()
    .filter((ordinal, at, all) => ordinal !== all[at - 1]);
  return { ordinals: distinct, weights: new Float32Array(distinct.length).fill(weight) };
}

/** Binary search for the first index whose entry is at least `value`. */
export function lowerBound(sorted: Int32Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? 0) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Multiplies the weights of those matches that lie within `ordinals`. */
export function scaleWithin(matches: Matches, ordinals: Int32Array, factor: number): Matches {
  return ordinals.length === 0 ? matches : reward(matches, scale(within(matches, ordinals), factor - 1));
}

/** The matches at some hit indexes, which may come in any order. */
export function pick({ ordinals, weights }: Matches, hitIndexes: readonly number[]): Matches {
  const rising = Int32Array.from(hitIndexes).sort();
  return {
    ordinals: rising.map((at) => ordinals[at] ?? 0),
    weights: Float32Array.from(rising, (at) => weights[at] ?? 0),
  };
}

/** For each of the ordinals, the weight that `matches` has for it, or 0. */
export function weightsAt({ ordinals: own, weights }: Matches, ordinals: Int32Array): Float32Array {
  // Often every match of a word is such a thing, and then the two lists are the same.
  if (own.length === ordinals.length && bytesOf(own).equals(bytesOf(ordinals))) return weights;
  const found = scratchFloats(ordinals.length);
  const weightOf = tableOf(extentOf(own, ordinals));
  for (let at = 0; at < own.length; at++) weightOf[own[at] ?? 0] = weights[at] ?? 0;
  for (let at = 0; at < ordinals.length; at++) found[at] = weightOf[ordinals[at] ?? 0] ?? 0;
  weightOf.fill(0, 0, (own.at(-1) ?? 0) + 1);
  return found;
}

const bytesOf = ({ buffer, byteOffset, byteLength }: Int32Array): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);
