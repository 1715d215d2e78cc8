import type { Selector } from '../../../shared/merchandising/targets.js';
import { ID_FIELD } from '../../../shared/search/document.js';
import { type Condition, testRows } from '../../../shared/search/results/condition.js';
import type { Selection } from '../../../shared/search/results/selection.js';

/** The results of one search, as rules look at them. A product is known by its hit index: its position in the matches. */
export class Candidates {
  readonly selection: Selection;
  readonly hitIndexes: Int32Array;
  readonly #byId = new Map<string, number>();

  /** `named` is every id that will be asked for, so that one pass over the results finds them all. */
  constructor(selection: Selection, named: readonly string[]) {
    this.selection = selection;
    const { rows, parentHits } = selection.documents();
    this.hitIndexes = parentHits;
    if (named.length === 0) return;
    const { view, matches } = selection;
    const passes = testRows({ field: ID_FIELD, values: named }, view, rows);
    for (let at = passes.indexOf(1); at >= 0; at = passes.indexOf(1, at + 1)) {
      const hitIndex = parentHits[at] ?? 0;
      this.#byId.set(view.shared.ordinals.idOf(matches.ordinals[hitIndex] ?? 0), hitIndex);
    }
  }

  /** The size of an array that has something for each hit index. */
  get extent(): number {
    return this.selection.matches.ordinals.length;
  }

  /** The products of which some variant passes the shopper's filters and fits the selector. */
  picked(selector: Selector): number[] {
    if (typeof selector !== 'string') return this.#meeting(selector.where);
    const hitIndex = this.#byId.get(selector);
    return hitIndex === undefined ? [] : [hitIndex];
  }

  pickedByAny(selectors: readonly Selector[]): readonly number[] {
    const [only] = selectors;
    if (only !== undefined && selectors.length === 1) return this.picked(only);
    return [...new Set(selectors.flatMap((selector) => this.picked(selector)))];
  }

  /**
   * By hit index, the product's value, min-max normalized over the results: 0 for the worst, and 1 for the best.
   * A product counts with its best variant, and as 0 without a value.
   */
  normalizedValues(field: string, prefersHigh: boolean): Float64Array {
    const column = this.selection.view.column(field);
    const values = new Float64Array(this.extent);
    if (!column) return values;
    values.fill(-Infinity);
    const { rows, parentHits } = this.selection.variants();
    const { cells } = column;
    const sign = prefersHigh ? 1 : -1;
    for (let at = 0; at < rows.length; at++) {
      const cell = cells[rows[at] ?? 0] ?? 0;
      const code = cell >= 0 ? cell : (column.lists[-cell] ?? 0);
      const value = sign * (column.field.magnitudes[code] ?? Number.NaN);
      const parentHit = parentHits[at] ?? 0;
      if (value > (values[parentHit] ?? 0)) values[parentHit] = value;
    }

    let [worst, best] = [Infinity, -Infinity];
    for (const value of values) {
      if (value > best) best = value;
      if (value < worst && value > -Infinity) worst = value;
    }
    const normalize = (value: number) => (best === worst ? 1 : (value - worst) / (best - worst));
    return values.map((value) => (value === -Infinity ? 0 : normalize(value)));
  }

  #meeting(condition: Condition): number[] {
    const { rows, parentHits } = this.selection.variants();
    const passes = testRows(condition, this.selection.view, rows);
    const hitIndexes: number[] = [];
    for (let at = 0, last = -1; at < passes.length; at++) {
      const parentHit = parentHits[at] ?? 0;
      if (passes[at] === 0 || parentHit === last) continue;
      hitIndexes.push(parentHit);
      last = parentHit;
    }
    return hitIndexes;
  }
}
