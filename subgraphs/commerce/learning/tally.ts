import { randomUUID } from 'node:crypto';
import {
  type Count,
  type Counts,
  decay,
  greatestWeight,
  KINDS,
  type Kind,
  MAX_KEYS,
  MAX_SUBJECTS,
  raise,
  trim,
  writeCounts,
} from './counts.js';
import { labelOf, mayStore, subjectOf, tidyText } from './search-text.js';
import type { BatchRow, SubjectCounts } from './tables.js';

/** In clicks. */
export const EVENT_WEIGHTS = { click: 1, cart: 2, order: 3 } as const;

/** A longer order says little about what goes together, and its pairs grow with the square. */
const MAX_PAIRED_PRODUCTS = 100;
const SUBJECTS_PER_BATCH = 500;
/** A tally holds this many times the keys that are stored, so that it seldom drops one that would have risen. */
const SLACK = 8;

export interface Evidence extends Count {
  readonly time: number;
}

type Subjects = Map<string, { readonly label: string; readonly counts: Counts }>;

const heaviestOf = (subjects: Subjects): Subjects =>
  subjects.size <= MAX_SUBJECTS
    ? subjects
    : new Map(
        Array.from(subjects, (entry) => ({ entry, weight: greatestWeight(entry[1].counts) }))
          .sort((a, b) => b.weight - a.weight)
          .slice(0, MAX_SUBJECTS)
          .map(({ entry }) => entry),
      );

/** Sums one catalog's events in bounded memory, to be written together. */
export class Tally {
  readonly #catalog: string;
  readonly #now = Date.now();
  readonly #subjects: Record<Kind, Subjects> = { query: new Map(), together: new Map(), product: new Map() };
  #events = 0;

  constructor(catalog: string) {
    this.#catalog = catalog;
  }

  addInterest(productId: string, evidence: Evidence): void {
    this.#events++;
    this.#raise('product', productId, 'interest', evidence);
    this.#raise('product', productId, 'recent', evidence);
  }

  addChoice(query: string, productId: string, evidence: Evidence): void {
    const [text, subject] = [tidyText(query), subjectOf(query)];
    if (subject !== '' && mayStore(text)) this.#raise('query', subject, productId, evidence, labelOf(text));
  }

  /** A product counts once in an order, whatever its quantity. A pair counts for less in a longer order. */
  addOrder(productIds: readonly string[], time: number): void {
    const distinct = [...new Set(productIds)];
    const paired = distinct.length > MAX_PAIRED_PRODUCTS ? [] : distinct;
    const pair = { weight: 1 / Math.sqrt(distinct.length - 1), votes: 1, time };
    for (const id of distinct) {
      this.addInterest(id, { weight: EVENT_WEIGHTS.order, votes: 1, time });
      this.#raise('product', id, 'sold', { weight: 1, votes: 1, time });
      for (const other of paired) if (other !== id) this.#raise('together', id, other, pair);
    }
  }

  /** Each is small enough to be merged in one short transaction. The first carries the number of events. */
  batches(): BatchRow[] {
    const batches: BatchRow[] = [];
    for (const kind of KINDS) {
      const rows = Array.from(
        heaviestOf(this.#subjects[kind]),
        ([subject, { label, counts }]): SubjectCounts => {
          trim(counts, MAX_KEYS[kind]);
          return { subject, label, counts: writeCounts(counts), counted_at: this.#now };
        },
      );
      for (let at = 0; at < rows.length; at += SUBJECTS_PER_BATCH) {
        const content = JSON.stringify(rows.slice(at, at + SUBJECTS_PER_BATCH));
        const events = batches.length === 0 ? this.#events : 0;
        batches.push({ id: randomUUID(), catalog: this.#catalog, kind, events, content });
      }
    }
    return batches;
  }

  #raise(
    kind: Kind,
    subject: string,
    key: string,
    { weight, votes, isImported, time }: Evidence,
    label = '',
  ): void {
    if (this.#subjects[kind].size >= 3 * MAX_SUBJECTS)
      this.#subjects[kind] = heaviestOf(this.#subjects[kind]);
    const entry = this.#subjects[kind].get(subject) ?? { label, counts: new Map() };
    this.#subjects[kind].set(subject, entry);
    raise(entry.counts, key, { weight: weight * decay(kind, key, this.#now - time), votes, isImported });
    if (entry.counts.size > 2 * SLACK * MAX_KEYS[kind]) trim(entry.counts, SLACK * MAX_KEYS[kind]);
  }
}
