import { type Comparison, top } from '../../../shared/search/results/top.js';
import type { Step } from './actions.js';
import type { Candidates } from './candidates.js';

export interface Pin {
  readonly step: Step;
  readonly place: number;
  /** From 1. */
  readonly position: number;
}

/** A step that asked for a position which another had taken. */
export interface Clash {
  readonly step: Step;
  readonly winner: Pin;
}

/** The products that sequences, locks and slots hold in fixed positions. They do not depend on the page. */
export class Pins {
  readonly byPosition = new Map<number, Pin>();
  readonly byPlace = new Map<number, Pin>();
  readonly clashes: Clash[] = [];
  readonly #candidates: Candidates;
  readonly #order: Comparison;

  constructor(steps: readonly Step[], candidates: Candidates, order: Comparison) {
    this.#candidates = candidates;
    this.#order = order;
    for (const step of steps) if (step.kind === 'sequence') this.#pinSequence(step);
    this.#pinLocks(steps);
    this.#fillSlots(steps);
  }

  /** Sets the pinned products among the others, up to `count`. Once the others run out, the pinned close up. */
  weave(others: readonly number[], count: number): number[] {
    const woven = [...others];
    for (const { position, place } of [...this.byPosition.values()].sort((a, b) => a.position - b.position)) {
      woven.splice(position - 1, 0, place);
    }
    return woven.slice(0, count);
  }

  #pin(pin: Pin): void {
    this.byPosition.set(pin.position, pin);
    this.byPlace.set(pin.place, pin);
  }

  #isFree(step: Step, position: number): boolean {
    const winner = this.byPosition.get(position);
    if (winner) this.clashes.push({ step, winner });
    return !winner;
  }

  #unpinned(places: readonly number[]): number[] {
    return places.filter((place) => !this.byPlace.has(place));
  }

  #pinSequence(step: Step): void {
    for (const selector of step.products) {
      for (const place of this.#unpinned(this.#candidates.picked(selector)).sort(this.#order)) {
        this.#pin({ step, place, position: this.byPosition.size + 1 });
      }
    }
  }

  /** A lock that finds its position taken gets the next one that no other lock wants. */
  #pinLocks(steps: readonly Step[]): void {
    const displaced = new Map<number, Pin>();
    for (const step of steps) {
      if (step.kind !== 'lock') continue;
      const [place] = this.#unpinned(this.#candidates.pickedByAny(step.products));
      if (place === undefined || displaced.has(place)) continue;
      const pin = { step, place, position: step.position };
      if (this.#isFree(step, step.position)) this.#pin(pin);
      else displaced.set(place, pin);
    }
    for (const pin of [...displaced.values()].sort((a, b) => a.position - b.position)) {
      let { position } = pin;
      while (this.byPosition.has(position)) position++;
      this.#pin({ ...pin, position });
    }
  }

  /** Slots for the same products share one short list, long enough for every pin to take one from it. */
  #fillSlots(steps: readonly Step[]): void {
    const mostPins = this.byPlace.size + steps.filter(({ kind }) => kind === 'slot').length;
    const shortLists = new Map<Step['products'], number[]>();
    for (const step of steps) {
      if (step.kind !== 'slot') continue;
      const { position, products } = step;
      if (position > this.#candidates.places.length || !this.#isFree(step, position)) continue;
      const best =
        shortLists.get(products) ?? top(this.#candidates.pickedByAny(products), mostPins, this.#order);
      shortLists.set(products, best);
      const place = best.find((it) => !this.byPlace.has(it));
      if (place !== undefined) this.#pin({ step, place, position });
    }
  }
}
