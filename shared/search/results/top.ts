export type Comparison = (left: number, right: number) => number;

/** Up to here, shifting entries costs less than the calls that `Array.prototype.sort` makes. */
const MAX_INSERTED = 200;

/** Binary insertion into a list that keeps only the best. */
function topByInsertion(
  items: ArrayLike<number>,
  count: number,
  compare: Comparison,
  scores?: Float32Array,
): number[] {
  const best: number[] = [];
  let leastScore = -Infinity;
  for (let at = 0; at < items.length; at++) {
    const item = items[at] ?? 0;
    if (scores && (scores[item] ?? 0) < leastScore) continue;
    if (best.length < count) best.push(item);
    else if (compare(item, best[count - 1] ?? 0) >= 0) continue;
    let low = 0;
    for (let high = best.length - 1; low < high; ) {
      const middle = (low + high) >>> 1;
      if (compare(item, best[middle] ?? 0) < 0) high = middle;
      else low = middle + 1;
    }
    for (let to = best.length - 1; to > low; to--) best[to] = best[to - 1] ?? 0;
    best[low] = item;
    if (scores && best.length === count) leastScore = scores[best[count - 1] ?? 0] ?? 0;
  }
  return best;
}

/**
 * Top-k selection: the first `count` of the items in order, without sorting them all. Candidates gather in a buffer that is
 * sorted and cut whenever it fills, and from then on most items are rejected by one comparison with the cutoff.
 * If `compare` puts a higher score first, `scores` by item saves most calls of it for a small `count`.
 */
export function top(
  items: ArrayLike<number>,
  count: number,
  compare: Comparison,
  scores?: Float32Array,
): number[] {
  if (count === 0) return [];
  if (count <= MAX_INSERTED) return topByInsertion(items, count, compare, scores);
  const best: number[] = [];
  let cutoff: number | undefined;
  for (let at = 0; at < items.length; at++) {
    const item = items[at] ?? 0;
    if (cutoff !== undefined && compare(item, cutoff) >= 0) continue;
    if (best.push(item) < count * 2) continue;
    best.sort(compare).length = count;
    cutoff = best[count - 1];
  }
  return best.sort(compare).slice(0, count);
}
