import { orderOf, type SortKey } from './order.js';
import type { Selection } from './selection.js';
import { type Comparison, top } from './top.js';

export interface Hit {
  readonly id: string;
  readonly score: number;
  /** The positions of the document's variants that meet every condition. */
  readonly variants: readonly number[];
}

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
 * Picks the first `count` results, as hit indexes in `selection.matches`. `order` is the shopper's sort, or
 * relevance. Another ranker can put tiers in front of it, or pin hits in what `top` returns.
 */
export type Ranker = (selection: Selection, order: Comparison, count: number) => readonly number[];

class SelectedHit implements Hit {
  readonly id: string;
  readonly score: number;
  readonly #selection: Selection;
  readonly #hitIndex: number;

  constructor(selection: Selection, hitIndex: number) {
    const { view, matches } = selection;
    this.id = view.shared.ordinals.idOf(matches.ordinals[hitIndex] ?? 0);
    this.score = matches.weights[hitIndex] ?? 0;
    this.#selection = selection;
    this.#hitIndex = hitIndex;
  }

  get variants(): number[] {
    return this.#selection.variantsOf(this.#hitIndex);
  }
}

/** A selection in order. Each page is ranked when it is asked for, and all describe the index as it was at the start. */
export class Results {
  readonly selection: Selection;
  readonly #sort: readonly SortKey[];
  readonly #ranker: Ranker | undefined;

  constructor(selection: Selection, sort: readonly SortKey[], ranker?: Ranker) {
    this.selection = selection;
    this.#sort = sort;
    this.#ranker = ranker;
  }

  get total(): number {
    return this.selection.hits.length;
  }

  /** The offset at which partial matches start, if any fill up these results. */
  get partialFrom(): number | undefined {
    const { hits, isFiller } = this.selection;
    const full = isFiller ? hits.filter((hitIndex) => isFiller[hitIndex] === 0).length : hits.length;
    return full < hits.length ? full : undefined;
  }

  page({ offset, limit }: Page): Hit[] {
    if (limit === 0 || offset >= this.total) return [];
    return this.#ranked(offset + limit)
      .slice(offset)
      .map((hitIndex) => new SelectedHit(this.selection, hitIndex));
  }

  /** The results by their value of a field, in the order of each group's best. Those without a value are left out. */
  groups(field: string, groups: Page, within: Page): HitGroup[] {
    const { view } = this.selection;
    const column = view.column(field);
    if (!column?.field.hasLabels) return [];
    const members = new Map<number, number[]>();
    const { rows, parentHits } = this.selection.documents();
    for (const [at, row] of rows.entries()) {
      const [code] = column.codesAt(row);
      if (code === undefined) continue;
      if (!members.has(code)) members.set(code, []);
      members.get(code)?.push(parentHits[at] ?? 0);
    }
    const order = this.#fullOrder();
    const byLeader = new Map([...members].map((group) => [top(group[1], 1, order)[0] ?? 0, group]));
    return top([...byLeader.keys()], groups.offset + groups.limit, order)
      .slice(groups.offset)
      .map((leader) => {
        const [code = 0, hitIndexes = []] = byLeader.get(leader) ?? [];
        const shown = top(hitIndexes, within.offset + within.limit, order).slice(within.offset);
        return {
          value: column.field.label(code),
          total: hitIndexes.length,
          hits: shown.map((it) => new SelectedHit(this.selection, it)),
        };
      });
  }

  /** A ranker can pin hits, which no comparison expresses, so its order has to be listed in full. */
  #fullOrder(): Comparison {
    if (!this.#ranker) return orderOf(this.selection, this.#sort);
    const positions = new Int32Array(this.selection.matches.ordinals.length);
    for (const [position, hitIndex] of this.#ranked(this.total).entries()) positions[hitIndex] = position;
    return (left, right) => (positions[left] ?? 0) - (positions[right] ?? 0);
  }

  #ranked(count: number): readonly number[] {
    const { hits, matches, isFiller } = this.selection;
    const order = orderOf(this.selection, this.#sort);
    if (this.#ranker) return this.#ranker(this.selection, order, count);
    const isByScore = this.#sort.length === 0 && !isFiller;
    return top(hits, count, order, isByScore ? matches.weights : undefined);
  }
}
