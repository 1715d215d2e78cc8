import { LRUCache } from 'lru-cache';
import type { Ordinals } from '../../../shared/search/indexing/ordinals.js';
import {
  type Counts,
  HALF_LIFE_MS,
  hasEffect,
  type Kind,
  MIN_VOTES,
  RECENT_HALF_LIFE_MS,
  readCounts,
  weightOfRank,
} from './counts.js';
import { subjectOf } from './search-text.js';
import type { CountsRow, SubjectCounts } from './tables.js';

/** A product that shoppers chose after one search. */
export interface Choice {
  readonly productId: string;
  /** In clicks, less what has faded. */
  readonly weight: number;
  /** Of all that they chose after it, from 0 to 1. */
  readonly share: number;
}

export interface SuccessfulSearch {
  /** In lower case and without emoji, and otherwise as it was typed. */
  readonly text: string;
  readonly weight: number;
  /** The most chosen first. A view or a rule may hide any of them. */
  readonly productIds: readonly string[];
}

/** Each is 0 for a product without evidence, and at most 1, so that a score gives no sales figure away. */
export type Measure = 'popularity' | 'sales' | 'trend';

/** About three recent clicks. */
export const FIRM_WEIGHT = 2.5;
/** One order is chance. */
const MIN_ORDERS = 2;
/** Until some product has this much interest, none counts as fully popular. */
const FULL_INTEREST = 50;
const SEARCHES_CACHED = 5000;
const UNKNOWN = -1;

/** How far recent interest lies above the product's usual rate, in standard deviations of a Poisson count. */
function trendOf(counts: Counts): number {
  const recent = counts.get('recent')?.weight ?? 0;
  const expected = ((counts.get('interest')?.weight ?? 0) * RECENT_HALF_LIFE_MS) / HALF_LIFE_MS;
  return recent < FIRM_WEIGHT ? 0 : Math.max(0, (recent - expected) / Math.sqrt(expected + 1));
}

function choicesIn(counts: Counts): Choice[] {
  const effective = [...counts].filter(([, count]) => hasEffect(count));
  const total = effective.reduce((sum, [, { weight }]) => sum + weight, 0);
  return total > 0
    ? effective.map(([productId, { weight }]) => ({ productId, weight, share: weight / total }))
    : [];
}

/** What has been learnt about one catalog, as of the last step. A row stays text until it is asked for. */
export class Model {
  readonly #rows: Record<Kind, Map<string, SubjectCounts>> = {
    query: new Map(),
    together: new Map(),
    product: new Map(),
  };
  /** The time of the step and not the clock's, so that every replica ranks alike until the next one. */
  #now = 0;
  #topRank = -Infinity;
  #columns = new WeakMap<Ordinals, Partial<Record<Measure, Float32Array>>>();
  readonly #choices = new LRUCache<string, readonly Choice[]>({
    max: SEARCHES_CACHED,
    memoMethod: (text) => choicesIn(this.#counts('query', subjectOf(text))),
  });
  #successfulSearches: readonly SuccessfulSearch[] | undefined;
  #hasSales: boolean | undefined;
  #revision = 0;

  /** Changes with every step. */
  get revision(): number {
    return this.#revision;
  }

  get isEmpty(): boolean {
    return this.#rows.product.size === 0 && this.#rows.query.size === 0;
  }

  /** Whether some product was ordered more than once. */
  get hasSales(): boolean {
    this.#hasSales ??= [...this.#rows.product.keys()].some(
      (id) => (this.#counts('product', id).get('sold')?.votes ?? 0) >= MIN_ORDERS,
    );
    return this.#hasSales;
  }

  set({ kind, subject, label, counts, counted_at, rank }: CountsRow): void {
    this.#rows[kind].set(subject, { subject, label, counts, counted_at });
    if (kind === 'product') this.#topRank = Math.max(this.#topRank, rank);
  }

  /** Ends a step, once its rows are set. */
  advanceTo(time: number): void {
    this.#now = time;
    this.#revision++;
    this.#columns = new WeakMap();
    this.#choices.clear();
    this.#successfulSearches = undefined;
    this.#hasSales ||= undefined;
  }

  choices(text: string): readonly Choice[] {
    return this.#choices.memo(text);
  }

  /** The searches after which several shoppers chose a product, the most chosen first. The same list until the next step. */
  successfulSearches(): readonly SuccessfulSearch[] {
    this.#successfulSearches ??= Array.from(this.#rows.query.values(), ({ subject, label }) => {
      const counts = this.#counts('query', subject);
      // Every shopper is shown the text, so it takes several senders even in imported history.
      const isAgreed = [...counts.values()].some(({ votes }) => votes >= MIN_VOTES);
      const choices = isAgreed ? choicesIn(counts).sort((a, b) => b.weight - a.weight) : [];
      const weight = choices.reduce((sum, choice) => sum + choice.weight, 0);
      return { text: label, weight, productIds: choices.map(({ productId }) => productId) };
    })
      .filter(({ weight }) => weight >= FIRM_WEIGHT)
      .sort((a, b) => b.weight - a.weight || (a.text < b.text ? -1 : 1));
    return this.#successfulSearches;
  }

  /** By product, how often it was ordered with any of these, as a share of the commonest. */
  boughtWith(productIds: readonly string[]): Map<string, number> {
    const sums = new Map<string, number>();
    for (const [id, { weight, votes }] of productIds.flatMap((it) => [...this.#counts('together', it)])) {
      if (votes >= MIN_ORDERS) sums.set(id, (sums.get(id) ?? 0) + weight);
    }
    const greatest = Math.max(...sums.values()) || 1;
    return new Map(Array.from(sums, ([id, sum]) => [id, sum / greatest]));
  }

  measure(measure: Measure, productId: string): number {
    if (!this.#rows.product.has(productId)) return 0;
    const counts = this.#counts('product', productId);
    const most = Math.max(FULL_INTEREST, weightOfRank(this.#topRank, this.#now));
    if (measure === 'sales') return (counts.get('sold')?.weight ?? 0) / most;
    const interest = counts.get('interest');
    if (!interest || !hasEffect(interest)) return 0;
    const { weight } = interest;
    return Math.min(1, measure === 'trend' ? trendOf(counts) / most : Math.log1p(weight) / Math.log1p(most));
  }

  /** The measure for each of some ordinals, in a new array. Each is worked out once in a step, and then costs an array read. */
  measures(measure: Measure, all: Ordinals, ordinals: Int32Array): Float32Array {
    const column = this.#column(measure, all);
    const values = new Float32Array(ordinals.length);
    for (let at = 0; at < ordinals.length; at++) {
      const ordinal = ordinals[at] ?? 0;
      if (column[ordinal] === UNKNOWN) column[ordinal] = this.measure(measure, all.idOf(ordinal));
      values[at] = column[ordinal] ?? 0;
    }
    return values;
  }

  /** Ordinals are append-only, so what is known of one stays true as the index changes. */
  #column(measure: Measure, all: Ordinals): Float32Array {
    const columns = this.#columns.get(all) ?? {};
    const known = columns[measure];
    if (known && known.length >= all.count) return known;
    const grown = new Float32Array(Math.ceil(all.count * 1.25)).fill(UNKNOWN);
    if (known) grown.set(known);
    this.#columns.set(all, { ...columns, [measure]: grown });
    return grown;
  }

  #counts(kind: Kind, subject: string): Counts {
    const row = this.#rows[kind].get(subject);
    return row ? readCounts(kind, row, this.#now) : new Map();
  }
}
