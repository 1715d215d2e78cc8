import { scratchFloats, scratchInts } from '../storage/scratch.js';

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

const STRIDE = 8;

/** How the weights of an ordinal that is on both sides combine. */
type Combine = 'sum' | 'max' | 'min';

function combined(how: Combine, left: number, right: number): number {
  if (how === 'sum') return left + right;
  return how === 'max' ? Math.max(left, right) : Math.min(left, right);
}

/** Merges two sorted lists. `keepsLeft` and `keepsRight` say whether an ordinal on that side alone is kept. */
function merge(
  left: Matches,
  right: Matches,
  how: Combine,
  keepsLeft: boolean,
  keepsRight: boolean,
): Matches {
  const leftCount = left.ordinals.length;
  const rightCount = right.ordinals.length;
  const ordinals = scratchInts(
    keepsLeft ? leftCount + (keepsRight ? rightCount : 0) : Math.min(leftCount, rightCount),
  );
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
      if (keepsLeft) {
        ordinals[count] = leftOrdinal;
        weights[count++] = left.weights[a] ?? 0;
      }
      a++;
    } else {
      if (keepsRight) {
        ordinals[count] = rightOrdinal;
        weights[count++] = right.weights[b] ?? 0;
      }
      b++;
    }
  }
  const [rest, from, isKept] = a < leftCount ? [left, a, keepsLeft] : [right, b, keepsRight];
  if (isKept) {
    ordinals.set(rest.ordinals.subarray(from), count);
    weights.set(rest.weights.subarray(from), count);
    count += rest.ordinals.length - from;
  }
  return { ordinals: ordinals.subarray(0, count), weights: weights.subarray(0, count) };
}

/** The ordinals in any of the lists. */
export function unite(lists: readonly Matches[], how: Combine): Matches {
  const [first = NO_MATCHES, ...rest] = lists.filter((list) => !isEmpty(list));
  return rest.reduce((all, next) => merge(all, next, how, true, true), first);
}

/** The ordinals in all of the lists. */
export function intersect(lists: readonly Matches[], how: Combine): Matches {
  const [first = NO_MATCHES, ...rest] = lists;
  return rest.reduce((all, next) => merge(all, next, how, false, false), first);
}

/** The ordinals of `matches`, with the weight that `bonus` has for them added. */
export function reward(matches: Matches, bonus: Matches): Matches {
  return isEmpty(bonus) ? matches : merge(matches, bonus, 'sum', true, false);
}

/** The part of `matches` that lies within `ordinals`. It skips ahead by strides, which beats a merge on a long list. */
export function within({ ordinals: own, weights: ownWeights }: Matches, ordinals: Int32Array): Matches {
  const kept = scratchInts(Math.min(own.length, ordinals.length));
  const weights = scratchFloats(kept.length);
  let count = 0;
  for (let wanted = 0, at = 0; wanted < ordinals.length && at < own.length; wanted++) {
    const ordinal = ordinals[wanted] ?? 0;
    while (at + STRIDE < own.length && (own[at + STRIDE] ?? 0) <= ordinal) at += STRIDE;
    while (at < own.length - 1 && (own[at] ?? 0) < ordinal) at++;
    if (own[at] !== ordinal) continue;
    kept[count] = ordinal;
    weights[count++] = ownWeights[at] ?? 0;
  }
  return { ordinals: kept.subarray(0, count), weights: weights.subarray(0, count) };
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
