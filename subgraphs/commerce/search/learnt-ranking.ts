import type { IndexView } from '../../../shared/search/indexing/index-view.js';
import {
  lowerBound,
  type Matches,
  NO_MATCHES,
  uniform,
  unite,
} from '../../../shared/search/indexing/matches.js';
import type { TextMatch } from '../../../shared/search/matching/match-text.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { type Choice, FIRM_WEIGHT } from '../learning/model.js';
import { learningSettings } from '../learning/settings.js';

/** The most popular product's score rises by this share. */
export const POPULARITY_BOOST = 0.5;
/** A product that took every choice after a search gains this many times the best score of the text. */
const CHOICE_BOOST = 8;
/** Additive smoothing, in clicks: a few choices, or old ones, move a product less than many. */
const PRIOR_WEIGHT = 8;
/** A product joins a search that it does not match once it has this share of the choices. */
const NICKNAME_SHARE = 0.1;

export interface LearntMatch extends TextMatch {
  /** Absent when nothing that was learnt applies. */
  readonly learnt?: {
    /** What the text alone found. */
    readonly byText: Matches;
    readonly choices: readonly Choice[];
  };
}

/** The weight of an ordinal, if it is among the matches. */
export function weightIn({ ordinals, weights }: Matches, ordinal: number): number | undefined {
  const at = lowerBound(ordinals, ordinal);
  return ordinals[at] === ordinal ? weights[at] : undefined;
}

const knownOrdinals = new WeakMap<IndexView, Map<string, number>>();

/** Remembers the ordinals of learnt products, since a look-up by id is slow. One holds until its product changes, which hides it. */
function ordinalFinder(view: IndexView): (id: string) => number {
  const known = knownOrdinals.get(view) ?? new Map<string, number>();
  knownOrdinals.set(view, known);
  const { visible } = view;
  return (id) => {
    const remembered = known.get(id);
    if (remembered !== undefined && (visible[remembered] ?? 0) > 0) return remembered;
    const ordinal = view.ordinalOf(id);
    if (ordinal !== undefined) known.set(id, ordinal);
    return ordinal ?? -1;
  };
}

/** Weights by product id, as matches. What the view does not show is left out. */
export function matchesOf(
  view: IndexView,
  weights: Iterable<readonly [id: string, weight: number]>,
): Matches {
  const ordinalOf = ordinalFinder(view);
  const shown = [...weights]
    .map(([id, weight]) => ({ ordinal: ordinalOf(id), weight }))
    .filter(({ ordinal }) => ordinal >= 0)
    .sort((a, b) => a.ordinal - b.ordinal);
  return {
    ordinals: new Int32Array(shown.map(({ ordinal }) => ordinal)),
    weights: new Float32Array(shown.map(({ weight }) => weight)),
  };
}

/** Adds the products that shoppers mean by a text that they do not have. Where most do, a correction was a wrong guess. */
function withNicknames(match: TextMatch, text: string, chosen: Matches, totalWeight: number): TextMatch {
  const ordinals: number[] = [];
  let nicknamedWeight = 0;
  for (const [at, ordinal] of chosen.ordinals.entries()) {
    const weight = chosen.weights[at] ?? 0;
    const isFirm = weight >= FIRM_WEIGHT && weight >= totalWeight * NICKNAME_SHARE;
    const isMatch = weightIn(match.matches, ordinal) !== undefined && !match.fillers?.includes(ordinal);
    if (!isFirm || isMatch) continue;
    ordinals.push(ordinal);
    nicknamedWeight += weight;
  }
  if (ordinals.length === 0) return match;
  const added = uniform(ordinals, 0);
  if (match.correction && nicknamedWeight > totalWeight / 2)
    return { matches: added, text, isRelaxed: false };
  const fillers = match.fillers?.filter((ordinal) => !ordinals.includes(ordinal));
  return { ...match, matches: unite([match.matches, added], 'max'), fillers };
}

/** Multiplies each score for the product's popularity. Without a text no product has a score, and all start from 1. */
function withPopularity({ learnt, indexView }: CatalogView, { matches, text }: TextMatch) {
  const { ordinals, weights: scores } = matches;
  const weights = learnt.measures('popularity', indexView.shared.ordinals, ordinals);
  const base = text === '' ? 1 : 0;
  let bestScore = 1;
  for (let at = 0; at < weights.length; at++) {
    const score = base + (scores[at] ?? 0);
    if (score > bestScore) bestScore = score;
    weights[at] = score * (1 + POPULARITY_BOOST * (weights[at] ?? 0));
  }
  return { ordinals, weights, bestScore };
}

/** `requested` is a request's own choice, which goes before the shop's. */
export function usesLearning({ learnt, config }: CatalogView, requested: boolean | undefined): boolean {
  return !learnt.isEmpty && (requested ?? config.get(learningSettings).ranking);
}

/**
 * Rescores what the text matched by what shoppers chose. It comes before rules, filters and sorts, so all of those
 * still decide. `typed` is the search with its price phrase, and `text` without.
 */
export function applyLearning(
  catalogView: CatalogView,
  match: TextMatch,
  { typed, text }: { readonly typed: string; readonly text: string },
): LearntMatch {
  const { learnt, indexView } = catalogView;
  const texts = [...new Set([typed, text, match.text])];
  const choices = texts.map((it) => learnt.choices(it)).find((found) => found.length > 0) ?? [];
  const totalWeight = choices.reduce((sum, { weight }) => sum + weight, 0);
  const byProduct = choices.map(({ productId, weight }) => [productId, weight] as const);
  const chosen = choices.length > 0 ? matchesOf(indexView, byProduct) : NO_MATCHES;

  const widened = withNicknames(match, text, chosen, totalWeight);
  const { bestScore, ...matches } = withPopularity(catalogView, widened);
  for (const [at, ordinal] of chosen.ordinals.entries()) {
    const hitIndex = lowerBound(matches.ordinals, ordinal);
    if (matches.ordinals[hitIndex] !== ordinal) continue;
    const smoothedShare = (chosen.weights[at] ?? 0) / (totalWeight + PRIOR_WEIGHT);
    matches.weights[hitIndex] = (matches.weights[hitIndex] ?? 0) + CHOICE_BOOST * bestScore * smoothedShare;
  }
  return { ...widened, matches, learnt: { byText: match.matches, choices } };
}
