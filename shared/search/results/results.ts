import { lazyFields } from '../../async/lazy-fields.js';
import type { IndexView } from '../indexing/index-view.js';
import type { Matches } from '../indexing/matches.js';
import { withScratch } from '../storage/scratch.js';
import type { Bucketing } from './buckets.js';
import { choicesOf, type Range } from './condition.js';
import { orderOf, type SortKey } from './order.js';
import { boundsOf, type CountedBucket, countRanges } from './range-facets.js';
import { type Narrowing, Selection } from './selection.js';
import { type Comparison, top } from './top.js';
import { countValues, type FacetValue } from './value-facets.js';

export interface Hit {
  readonly id: string;
  readonly score: number;
  /** The places of the document's variants that meet every condition. */
  readonly variants: readonly number[];
}

const withVariants = lazyFields('variants');

export interface Page {
  readonly offset: number;
  readonly limit: number;
}

export interface HitGroup {
  readonly value: string;
  readonly total: number;
  readonly hits: readonly Hit[];
}

/**
 * Picks the first `count` results, as places in `selection.matches`. `order` is the shopper's sort, or
 * relevance. Another ranker can put tiers in front of it, or pin places in what `top` returns.
 */
export type Ranker = (selection: Selection, order: Comparison, count: number) => readonly number[];

export interface Arrangement extends Narrowing {
  readonly sort: readonly SortKey[];
  readonly ranker?: Ranker;
}

const bestFirst: Ranker = (selection, order, count) => top(selection.documents().owners, count, order);

function firstAtOrAbove(sorted: Int32Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? 0) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A query's answer. Each part is worked out when it is asked for, and all describe the index as it was at the start. */
export class Results {
  readonly #selection: Selection;
  readonly #arrangement: Arrangement;

  constructor(view: IndexView, matches: Matches, arrangement: Arrangement) {
    this.#selection = new Selection(view, matches, arrangement);
    this.#arrangement = arrangement;
  }

  get selection(): Selection {
    return this.#selection;
  }

  get total(): number {
    return this.#selection.documents().owners.length;
  }

  page({ offset, limit }: Page): Hit[] {
    if (limit === 0 || offset >= this.total) return [];
    return this.#ranked(offset + limit)
      .slice(offset)
      .map((place) => this.#hitAt(place));
  }

  /** The results by their value of a field, in the order of each group's best. Those without a value are left out. */
  groups(field: string, groups: Page, within: Page): HitGroup[] {
    const { view } = this.#selection;
    const column = view.column(field);
    if (!column?.field.hasLabels) return [];
    const members = new Map<number, number[]>();
    const { rows, owners } = this.#selection.documents();
    for (const [at, row] of rows.entries()) {
      const [code] = column.codesAt(row);
      if (code === undefined) continue;
      if (!members.has(code)) members.set(code, []);
      members.get(code)?.push(owners[at] ?? 0);
    }
    const order = this.#fullOrder();
    const byLeader = new Map([...members].map((group) => [top(group[1], 1, order)[0] ?? 0, group]));
    return top([...byLeader.keys()], groups.offset + groups.limit, order)
      .slice(groups.offset)
      .map((leader) => {
        const [code = 0, places = []] = byLeader.get(leader) ?? [];
        const shown = top(places, within.offset + within.limit, order).slice(within.offset);
        return {
          value: column.field.label(code),
          total: places.length,
          hits: shown.map((it) => this.#hitAt(it)),
        };
      });
  }

  values(field: string, limit: number): FacetValue[] {
    const chosen = this.#arrangement.filters.flatMap(choicesOf).filter((leaf) => leaf.field === field);
    return withScratch(() => countValues(this.#selection, field, limit, chosen));
  }

  ranges(field: string, bucketing: Bucketing): CountedBucket[] {
    return countRanges(this.#selection, field, bucketing);
  }

  bounds(field: string): Range | undefined {
    return boundsOf(this.#selection, field);
  }

  /** A ranker can pin places, which no comparison expresses, so its order has to be listed in full. */
  #fullOrder(): Comparison {
    if (!this.#arrangement.ranker) return orderOf(this.#selection, this.#arrangement.sort);
    const positions = new Int32Array(this.#selection.matches.slots.length);
    for (const [position, place] of this.#ranked(this.total).entries()) positions[place] = position;
    return (left, right) => (positions[left] ?? 0) - (positions[right] ?? 0);
  }

  #ranked(count: number): readonly number[] {
    const { sort, ranker = bestFirst } = this.#arrangement;
    return ranker(this.#selection, orderOf(this.#selection, sort), count);
  }

  #hitAt(place: number): Hit {
    const selection = this.#selection;
    const { slots } = selection.view.shared;
    const slot = selection.matches.slots[place] ?? 0;
    function variants(): number[] {
      const { rows, owners } = selection.variants();
      const own = rows.subarray(firstAtOrAbove(owners, place), firstAtOrAbove(owners, place + 1));
      return Array.from(own, (row) => row - (slots.firstRows[slot] ?? 0));
    }
    return withVariants({ id: slots.idOf(slot), score: selection.matches.weights[place] ?? 0 }, { variants });
  }
}
