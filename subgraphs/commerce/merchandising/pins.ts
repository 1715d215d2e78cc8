import { type Comparison, top } from '../../../shared/search/results/top.js';
import type { RuleAction } from './actions.js';
import type { Candidates } from './candidates.js';

export interface Pin {
  readonly action: RuleAction;
  readonly hitIndex: number;
  /** From 1. */
  readonly position: number;
}

/** An action that asked for a position which another had taken. */
export interface PinConflict {
  readonly action: RuleAction;
  readonly winner: Pin;
}

/** The products that sequences, locks and slots hold in fixed positions. They do not depend on the page. */
export class Pins {
  readonly byPosition = new Map<number, Pin>();
  readonly byHitIndex = new Map<number, Pin>();
  readonly conflicts: PinConflict[] = [];
  readonly #candidates: Candidates;
  readonly #order: Comparison;

  constructor(actions: readonly RuleAction[], candidates: Candidates, order: Comparison) {
    this.#candidates = candidates;
    this.#order = order;
    for (const action of actions) if (action.kind === 'sequence') this.#pinSequence(action);
    this.#pinLocks(actions);
    this.#fillSlots(actions);
  }

  /** Inserts the pinned products among the others, up to `count`. Pins past the end of the others follow without gaps. */
  interleave(others: readonly number[], count: number): number[] {
    const merged = [...others];
    for (const { position, hitIndex } of [...this.byPosition.values()].sort(
      (a, b) => a.position - b.position,
    )) {
      merged.splice(position - 1, 0, hitIndex);
    }
    return merged.slice(0, count);
  }

  #pin(pin: Pin): void {
    this.byPosition.set(pin.position, pin);
    this.byHitIndex.set(pin.hitIndex, pin);
  }

  #isFree(action: RuleAction, position: number): boolean {
    const winner = this.byPosition.get(position);
    if (winner) this.conflicts.push({ action, winner });
    return !winner;
  }

  #unpinned(hitIndexes: readonly number[]): number[] {
    return hitIndexes.filter((hitIndex) => !this.byHitIndex.has(hitIndex));
  }

  #pinSequence(action: RuleAction): void {
    for (const selector of action.products) {
      for (const hitIndex of this.#unpinned(this.#candidates.picked(selector)).sort(this.#order)) {
        this.#pin({ action, hitIndex, position: this.byPosition.size + 1 });
      }
    }
  }

  /** A lock that finds its position taken gets the next one that no other lock wants. */
  #pinLocks(actions: readonly RuleAction[]): void {
    const displaced = new Map<number, Pin>();
    for (const action of actions) {
      if (action.kind !== 'lock') continue;
      const [hitIndex] = this.#unpinned(this.#candidates.pickedByAny(action.products));
      if (hitIndex === undefined || displaced.has(hitIndex)) continue;
      const pin = { action, hitIndex, position: action.position };
      if (this.#isFree(action, action.position)) this.#pin(pin);
      else displaced.set(hitIndex, pin);
    }
    for (const pin of [...displaced.values()].sort((a, b) => a.position - b.position)) {
      let { position } = pin;
      while (this.byPosition.has(position)) position++;
      this.#pin({ ...pin, position });
    }
  }

  /** Slots for the same products share one short list, long enough for every pin to take one from it. */
  #fillSlots(actions: readonly RuleAction[]): void {
    const mostPins = this.byHitIndex.size + actions.filter(({ kind }) => kind === 'slot').length;
    const shortLists = new Map<RuleAction['products'], number[]>();
    for (const action of actions) {
      if (action.kind !== 'slot') continue;
      const { position, products } = action;
      if (position > this.#candidates.hitIndexes.length || !this.#isFree(action, position)) continue;
      const best =
        shortLists.get(products) ?? top(this.#candidates.pickedByAny(products), mostPins, this.#order);
      shortLists.set(products, best);
      const hitIndex = best.find((it) => !this.byHitIndex.has(it));
      if (hitIndex !== undefined) this.#pin({ action, hitIndex, position });
    }
  }
}
