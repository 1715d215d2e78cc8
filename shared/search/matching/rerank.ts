import type { IndexView } from '../indexing/index-view.js';
import type { Matches } from '../indexing/matches.js';
import { top } from '../results/top.js';
import { IntList } from '../storage/int-list.js';
import { scratchInts } from '../storage/scratch.js';

/** How many of the best matches are compared with each other. */
const RERANKED = 30;
/** Among fewer there is no majority to be like. */
const MIN_MATCHES = 4;
/** The best of so broad a result are alike already, and finding them would cost a pass over all of it. */
const MAX_MATCHES = 500;
const LIKENESS_WEIGHT = 0.05;

const title = new IntList();
/** By term: how many of the best titles have it. Zero between uses. */
const uses = new IntList();

/** The hit indexes of the best matches, best first. */
export function bestOf({ ordinals, weights }: Matches, count: number, view: IndexView): number[] {
  const ids = view.shared.ordinals;
  const order = (left: number, right: number) =>
    (weights[right] ?? 0) - (weights[left] ?? 0) || ids.compareIds(ordinals[left] ?? 0, ordinals[right] ?? 0);
  const hitIndexes = scratchInts(weights.length);
  for (let at = 0; at < hitIndexes.length; at++) hitIndexes[at] = at;
  return top(hitIndexes, count, order, weights);
}

/**
 * Pseudo-relevance feedback: among the best matches, a title that shares words with the others gains, so that
 * an odd one out sinks. It changes the weights in place. Scores only rise, and do so before any filter or page is
 * known, so every page sees one order.
 */
export function rerank(matches: Matches, view: IndexView): void {
  const { ordinals, weights } = matches;
  if (ordinals.length < MIN_MATCHES || ordinals.length > MAX_MATCHES) return;
  const { names } = view.shared.text;
  const best = bestOf(matches, RERANKED, view);
  const countUses = (change: 1 | -1) => {
    for (const hitIndex of best) {
      const length = names.readTitle(ordinals[hitIndex] ?? 0, title);
      for (let at = 0; at < length; at++) uses.set(title.at(at), uses.at(title.at(at)) + change);
    }
  };

  countUses(1);
  for (const hitIndex of best) {
    const length = names.readTitle(ordinals[hitIndex] ?? 0, title);
    let shared = 0;
    for (let at = 0; at < length; at++) shared += uses.at(title.at(at)) - 1;
    // The mean number of words shared with another title, over the title's norm as in cosine similarity.
    const likeness = length === 0 ? 0 : shared / (best.length - 1) / Math.sqrt(length);
    weights[hitIndex] = (weights[hitIndex] ?? 0) * (1 + LIKENESS_WEIGHT * likeness);
  }
  countUses(-1);
}
