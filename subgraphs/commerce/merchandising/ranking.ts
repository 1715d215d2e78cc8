import { withFillersLast } from '../../../shared/search/results/order.js';
import type { Selection } from '../../../shared/search/results/selection.js';
import { type Comparison, top } from '../../../shared/search/results/top.js';
import type { RuleAction } from './actions.js';
import { Candidates } from './candidates.js';
import { Pins } from './pins.js';

/** The strength that doubles a score. Strengths add up, so their factors multiply. */
const DOUBLING_STRENGTH = 50;

export const factorOf = (strength: number): number => 2 ** (strength / DOUBLING_STRENGTH);

/** A sort key for each hit index. The higher goes first. */
type Key = Float64Array;

/**
 * The order of one search's results under its ranking actions. Pinned products aside, it compares whether a product
 * is buried, then numeric boosts at full strength, then boosts to the top, and then the boosted score.
 *
 * It leaves the scores of the matches alone. Shoppers can read those, and could work out a private attribute.
 */
export class Ranking {
  readonly candidates: Candidates;
  readonly pins: Pins;
  /** By hit index. Absent when no action changes a score. */
  readonly scores: Key | undefined;
  readonly #order: Comparison;

  constructor(actions: readonly RuleAction[], selection: Selection, byRelevance: Comparison) {
    const named = actions.flatMap(({ products }) => products.filter((it) => typeof it === 'string'));
    this.candidates = new Candidates(selection, named);
    const keyOf = (kinds: readonly RuleAction['kind'][], build: (actions: readonly RuleAction[]) => Key) => {
      const own = actions.filter(({ kind }) => kinds.includes(kind));
      return own.length > 0 ? build(own) : undefined;
    };

    this.scores = keyOf(['scale', 'scaleBy'], (own) => this.#boostedScores(own));
    const keys = [
      keyOf(['bury'], (own) => this.#burials(own)),
      keyOf(['sortBy'], (own) => this.#strengths(own)),
      keyOf(['top'], (own) => this.#topBoosts(own)),
      this.scores,
    ];
    const order = keys
      .filter((key) => key !== undefined)
      .reduceRight<Comparison>(
        (next, key) => (a, b) => (key[b] ?? 0) - (key[a] ?? 0) || next(a, b),
        byRelevance,
      );
    this.#order = withFillersLast(selection, order);
    this.pins = new Pins(actions, this.candidates, this.#order);
  }

  /** The hit indexes of the first `count` results. */
  first(count: number): number[] {
    const { byHitIndex } = this.pins;
    const best = top(this.candidates.hitIndexes, count + byHitIndex.size, this.#order);
    return this.pins.interleave(
      best.filter((hitIndex) => !byHitIndex.has(hitIndex)),
      count,
    );
  }

  #burials(actions: readonly RuleAction[]): Key {
    const key = new Float64Array(this.candidates.extent);
    for (const { products } of actions)
      for (const hitIndex of this.candidates.pickedByAny(products)) key[hitIndex] = -1;
    return key;
  }

  /** What is listed earlier gets the higher key. */
  #topBoosts(actions: readonly RuleAction[]): Key {
    const key = new Float64Array(this.candidates.extent);
    const selectors = actions.flatMap(({ products }) => products);
    for (const [at, selector] of selectors.entries()) {
      for (const hitIndex of this.candidates.picked(selector)) key[hitIndex] ||= selectors.length - at;
    }
    return key;
  }

  #strengths(actions: readonly RuleAction[]): Key {
    const key = new Float64Array(this.candidates.extent);
    for (const action of actions) {
      if (action.kind === 'scale') {
        for (const hitIndex of this.candidates.pickedByAny(action.products))
          key[hitIndex] = (key[hitIndex] ?? 0) + action.strength;
      } else if ('field' in action) {
        const normalizedValues = this.candidates.normalizedValues(action.field, action.strength > 0);
        const size = Math.abs(action.strength);
        for (let hitIndex = 0; hitIndex < key.length; hitIndex++)
          key[hitIndex] = (key[hitIndex] ?? 0) + size * (normalizedValues[hitIndex] ?? 0);
      }
    }
    return key;
  }

  /** Without a text no product has a score, and all start from 1. */
  #boostedScores(actions: readonly RuleAction[]): Key {
    const { weights } = this.candidates.selection.matches;
    const hasScores = weights.some((weight) => weight > 0);
    const key = this.#strengths(actions);
    for (const hitIndex of this.candidates.hitIndexes) {
      const [strength, score] = [key[hitIndex] ?? 0, hasScores ? (weights[hitIndex] ?? 0) : 1];
      key[hitIndex] = strength === 0 ? score : score * factorOf(strength);
    }
    return key;
  }
}
