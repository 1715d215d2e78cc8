import type { Selection } from '../../../shared/search/results/selection.js';
import { type Comparison, top } from '../../../shared/search/results/top.js';
import type { Step } from './actions.js';
import { Candidates } from './candidates.js';
import { Pins } from './pins.js';

/** The strength that doubles a score. Strengths add up, so their factors multiply. */
const DOUBLING_STRENGTH = 50;

export const factorOf = (strength: number): number => 2 ** (strength / DOUBLING_STRENGTH);

/** By place, a number. The higher goes first. */
type Key = Float64Array;

/**
 * The order of one search's results under its ranking steps. Pinned products aside, it compares whether a product
 * is buried, then numeric boosts at full strength, then boosts to the top, and then the boosted score.
 *
 * It leaves the scores of the matches alone. Shoppers can read those, and could work out a private attribute.
 */
export class Ranking {
  readonly candidates: Candidates;
  readonly pins: Pins;
  /** By place. Absent when no step changes a score. */
  readonly scores: Key | undefined;
  readonly #order: Comparison;

  constructor(steps: readonly Step[], selection: Selection, byRelevance: Comparison) {
    const named = steps.flatMap(({ products }) => products.filter((it) => typeof it === 'string'));
    this.candidates = new Candidates(selection, named);
    const keyOf = (kinds: readonly Step['kind'][], build: (steps: readonly Step[]) => Key) => {
      const own = steps.filter(({ kind }) => kinds.includes(kind));
      return own.length > 0 ? build(own) : undefined;
    };

    this.scores = keyOf(['scale', 'scaleBy'], (own) => this.#boostedScores(own));
    const keys = [
      keyOf(['bury'], (own) => this.#burials(own)),
      keyOf(['sortBy'], (own) => this.#strengths(own)),
      keyOf(['top'], (own) => this.#leads(own)),
      this.scores,
    ];
    this.#order = keys
      .filter((key) => key !== undefined)
      .reduceRight<Comparison>(
        (next, key) => (a, b) => (key[b] ?? 0) - (key[a] ?? 0) || next(a, b),
        byRelevance,
      );
    this.pins = new Pins(steps, this.candidates, this.#order);
  }

  /** The places of the first `count` results. */
  first(count: number): number[] {
    const { byPlace } = this.pins;
    const best = top(this.candidates.places, count + byPlace.size, this.#order);
    return this.pins.weave(
      best.filter((place) => !byPlace.has(place)),
      count,
    );
  }

  #burials(steps: readonly Step[]): Key {
    const key = new Float64Array(this.candidates.extent);
    for (const { products } of steps)
      for (const place of this.candidates.pickedByAny(products)) key[place] = -1;
    return key;
  }

  /** What is listed earlier leads by more. */
  #leads(steps: readonly Step[]): Key {
    const key = new Float64Array(this.candidates.extent);
    const selectors = steps.flatMap(({ products }) => products);
    for (const [at, selector] of selectors.entries()) {
      for (const place of this.candidates.picked(selector)) key[place] ||= selectors.length - at;
    }
    return key;
  }

  #strengths(steps: readonly Step[]): Key {
    const key = new Float64Array(this.candidates.extent);
    for (const step of steps) {
      if (step.kind === 'scale') {
        for (const place of this.candidates.pickedByAny(step.products))
          key[place] = (key[place] ?? 0) + step.strength;
      } else if ('field' in step) {
        const standings = this.candidates.standings(step.field, step.strength > 0);
        const size = Math.abs(step.strength);
        for (let place = 0; place < key.length; place++)
          key[place] = (key[place] ?? 0) + size * (standings[place] ?? 0);
      }
    }
    return key;
  }

  /** Without a text no product has a score, and all start from 1. */
  #boostedScores(steps: readonly Step[]): Key {
    const { weights } = this.candidates.selection.matches;
    const hasScores = weights.some((weight) => weight > 0);
    const key = this.#strengths(steps);
    for (const place of this.candidates.places) {
      const [strength, score] = [key[place] ?? 0, hasScores ? (weights[place] ?? 0) : 1];
      key[place] = strength === 0 ? score : score * factorOf(strength);
    }
    return key;
  }
}
