export type Comparison = (left: number, right: number) => number;

/**
 * Top-k selection: the first `count` of the items in order, without sorting them all. Candidates gather in a buffer that is
 * sorted and cut whenever it fills, and from then on most items are rejected by one comparison with the cutoff.
 */
export function top(items: ArrayLike<number>, count: number, compare: Comparison): number[] {
  if (count === 0) return [];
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
