import { scratchFloats, scratchInts } from '../storage/scratch.js';

/** Slots in rising order, each with a weight. */
export interface Matches {
  readonly slots: Int32Array;
  readonly weights: Float32Array;
}

export const NO_MATCHES: Matches = { slots: new Int32Array(0), weights: new Float32Array(0) };

export const isEmpty = ({ slots }: Matches): boolean => slots.length === 0;

/** For matches that have to outlive `withScratch`. */
export const copyOf = ({ slots, weights }: Matches): Matches => ({
  slots: slots.slice(),
  weights: weights.slice(),
});

const STRIDE = 8;

/** How the weights of a slot that is on both sides combine. */
type Combine = 'sum' | 'max' | 'min';

function combined(how: Combine, left: number, right: number): number {
  if (how === 'sum') return left + right;
  return how === 'max' ? Math.max(left, right) : Math.min(left, right);
}

/** Walks both sides in step. A slot on one side alone is kept only if that side is. */
function merge(
  left: Matches,
  right: Matches,
  how: Combine,
  keepsLeft: boolean,
  keepsRight: boolean,
): Matches {
  const leftCount = left.slots.length;
  const rightCount = right.slots.length;
  const slots = scratchInts(
    keepsLeft ? leftCount + (keepsRight ? rightCount : 0) : Math.min(leftCount, rightCount),
  );
  const weights = scratchFloats(slots.length);
  let count = 0;
  let a = 0;
  let b = 0;
  while (a < leftCount && b < rightCount) {
    const leftSlot = left.slots[a] ?? 0;
    const rightSlot = right.slots[b] ?? 0;
    if (leftSlot === rightSlot) {
      slots[count] = leftSlot;
      weights[count++] = combined(how, left.weights[a++] ?? 0, right.weights[b++] ?? 0);
    } else if (leftSlot < rightSlot) {
      if (keepsLeft) {
        slots[count] = leftSlot;
        weights[count++] = left.weights[a] ?? 0;
      }
      a++;
    } else {
      if (keepsRight) {
        slots[count] = rightSlot;
        weights[count++] = right.weights[b] ?? 0;
      }
      b++;
    }
  }
  const [rest, from, isKept] = a < leftCount ? [left, a, keepsLeft] : [right, b, keepsRight];
  if (isKept) {
    slots.set(rest.slots.subarray(from), count);
    weights.set(rest.weights.subarray(from), count);
    count += rest.slots.length - from;
  }
  return { slots: slots.subarray(0, count), weights: weights.subarray(0, count) };
}

/** The slots in any of the lists. */
export function unite(lists: readonly Matches[], how: Combine): Matches {
  const [first = NO_MATCHES, ...rest] = lists.filter((list) => !isEmpty(list));
  return rest.reduce((all, next) => merge(all, next, how, true, true), first);
}

/** The slots in all of the lists. */
export function intersect(lists: readonly Matches[], how: Combine): Matches {
  const [first = NO_MATCHES, ...rest] = lists;
  return rest.reduce((all, next) => merge(all, next, how, false, false), first);
}

/** The slots of `matches`, with the weight that `bonus` has for them added. */
export function reward(matches: Matches, bonus: Matches): Matches {
  return isEmpty(bonus) ? matches : merge(matches, bonus, 'sum', true, false);
}

/** The part of `matches` that lies within `slots`. It skips through a long list far faster than a merge walks it. */
export function within({ slots: own, weights: ownWeights }: Matches, slots: Int32Array): Matches {
  const kept = scratchInts(Math.min(own.length, slots.length));
  const weights = scratchFloats(kept.length);
  let count = 0;
  for (let wanted = 0, at = 0; wanted < slots.length && at < own.length; wanted++) {
    const slot = slots[wanted] ?? 0;
    while (at + STRIDE < own.length && (own[at + STRIDE] ?? 0) <= slot) at += STRIDE;
    while (at < own.length - 1 && (own[at] ?? 0) < slot) at++;
    if (own[at] !== slot) continue;
    kept[count] = slot;
    weights[count++] = ownWeights[at] ?? 0;
  }
  return { slots: kept.subarray(0, count), weights: weights.subarray(0, count) };
}

export function scale(matches: Matches, factor: number): Matches {
  if (factor === 1) return matches;
  const weights = scratchFloats(matches.weights.length);
  for (let at = 0; at < weights.length; at++) weights[at] = (matches.weights[at] ?? 0) * factor;
  return { slots: matches.slots, weights };
}

/** Takes slots in any order, with repeats. */
export function uniform(slots: readonly number[], weight: number): Matches {
  if (slots.length === 0) return NO_MATCHES;
  const distinct = Int32Array.from(slots)
    .sort()
    .filter((slot, at, all) => slot !== all[at - 1]);
  return { slots: distinct, weights: new Float32Array(distinct.length).fill(weight) };
}
