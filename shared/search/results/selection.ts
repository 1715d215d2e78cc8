import type { IndexView } from '../indexing/index-view.js';
import type { Matches } from '../indexing/matches.js';
import { scratchInts, withScratch } from '../storage/scratch.js';
import { type Condition, leavesOf, testRows } from './condition.js';

/** Variants of matched documents, with those of one document together. */
export interface RowSet {
  readonly rows: Int32Array;
  /** For each row, the hit index of its document: the document's position in the matches. */
  readonly parentHits: Int32Array;
}

export interface Conditions {
  /** The shopper's choices. A facet's counts ignore those on its own field. */
  readonly filters: readonly Condition[];
  /** Hold for results and facets alike: a category page, a price phrase, a rule. */
  readonly constraints: readonly Condition[];
}

/**
 * A row's failure is one byte that says which filters it fails: none, only those on one field (numbered from 1), or
 * several. Failing a constraint counts as several. One pass then serves the results and every facet, since a facet
 * counts the rows that fail nothing but its own field. With color = red (field 1) and size = S (field 2):
 *
 *   row   parent hit   color   size   failure   results   color facet   size facet
 *   0     0            red     S      NONE      yes       yes           yes
 *   1     0            blue    S      1                   yes
 *   2     1            red     L      2                                 yes
 *   3     1            blue    L      SEVERAL
 */
const NONE = 0;
const SEVERAL = 255;

/**
 * Expands documents into their rows by a prefix sum, because an inner loop for each document would end on a
 * mispredicted branch. It marks where each document starts, and then adds up the marks. For rows 2 to 4 and 9 to 10:
 *
 *   at                  0  1  2  3  4
 *   marks in rows       2  0  0  4  0    the number of rows skipped before each document
 *   marks in hits       1  0  0  1  0
 *   rows                2  3  4  9  10   at + the running sum
 *   parentHits          0  0  0  1  1    the running sum - 1
 */
function rowsOf({ ordinals }: Matches, firstRows: Int32Array): RowSet {
  let total = 0;
  for (let parentHit = 0; parentHit < ordinals.length; parentHit++) {
    const ordinal = ordinals[parentHit] ?? 0;
    total += (firstRows[ordinal + 1] ?? 0) - (firstRows[ordinal] ?? 0);
  }
  const rows = scratchInts(total).fill(0);
  const parentHits = scratchInts(total).fill(0);
  for (let parentHit = 0, at = 0, lastEnd = 0; parentHit < ordinals.length; parentHit++) {
    const ordinal = ordinals[parentHit] ?? 0;
    const first = firstRows[ordinal] ?? 0;
    rows[at] = first - lastEnd;
    parentHits[at] = 1;
    lastEnd = firstRows[ordinal + 1] ?? 0;
    at += lastEnd - first;
  }
  for (let at = 0, skipped = 0, parentHit = -1; at < total; at++) {
    skipped += rows[at] ?? 0;
    parentHit += parentHits[at] ?? 0;
    rows[at] = at + skipped;
    parentHits[at] = parentHit;
  }
  return { rows, parentHits };
}

// These two are branchless: they write every row, and advance only past those that they keep. An `if` on the data
// would be mispredicted half the time.

function passingRows(all: RowSet, failures: Uint8Array, ignored: number): RowSet {
  const [allRows, allParentHits] = [all.rows, all.parentHits];
  const rows = scratchInts(allRows.length);
  const parentHits = scratchInts(allRows.length);
  let count = 0;
  for (let at = 0; at < allRows.length; at++) {
    rows[count] = allRows[at] ?? 0;
    parentHits[count] = allParentHits[at] ?? 0;
    count += Number(failures[at] === NONE) | Number(failures[at] === ignored);
  }
  return { rows: rows.slice(0, count), parentHits: parentHits.slice(0, count) };
}

function firstOfEach({ rows: allRows, parentHits: allParentHits }: RowSet): RowSet {
  const rows = scratchInts(allRows.length);
  const parentHits = scratchInts(allRows.length);
  let count = 0;
  for (let at = 0, last = -1; at < allRows.length; at++) {
    const parentHit = allParentHits[at] ?? 0;
    rows[count] = allRows[at] ?? 0;
    parentHits[count] = parentHit;
    count += Number(parentHit !== last);
    last = parentHit;
  }
  return { rows: rows.slice(0, count), parentHits: parentHits.slice(0, count) };
}

/**
 * A branchless form of the following, which relies on `SEVERAL` having every bit set:
 *
 *   if (!passes) failures[at] = before === NONE || before === failure ? failure : SEVERAL
 */
function recordFailures(failures: Uint8Array, passes: Uint8Array, failure: number): void {
  for (let at = 0; at < passes.length; at++) {
    const before = failures[at] ?? NONE;
    const isSecond = Number(before !== NONE) & Number(before !== failure);
    failures[at] = before | ((1 - (passes[at] ?? 0)) * (failure | (isSecond * SEVERAL)));
  }
}

function soleFieldOf(condition: Condition): string | undefined {
  const fields = new Set(leavesOf(condition).map(({ field }) => field));
  return fields.size === 1 ? [...fields][0] : undefined;
}

/** The matches under a query's conditions. One variant has to meet them all. */
export class Selection {
  readonly view: IndexView;
  readonly matches: Matches;
  readonly filters: readonly Condition[];
  /** For each row of the matches. */
  readonly #failures: Uint8Array;
  readonly #filteredFields: string[];
  /** By the failure that they ignore. */
  readonly #variants = new Map<number, RowSet>();
  readonly #documents = new Map<number, RowSet>();

  constructor(view: IndexView, matches: Matches, { filters, constraints }: Conditions) {
    this.view = view;
    this.matches = matches;
    this.filters = filters;
    const fields = filters.map(soleFieldOf);
    this.#filteredFields = [...new Set(fields)].filter((field) => field !== undefined);
    this.#failures = withScratch(() => {
      const all = this.#allRows();
      const failures = new Uint8Array(all.rows.length);
      for (const constraint of constraints)
        recordFailures(failures, testRows(constraint, view, all.rows), SEVERAL);
      for (const [at, filter] of filters.entries()) {
        recordFailures(failures, testRows(filter, view, all.rows), this.#failureOf(fields[at]) || SEVERAL);
      }
      this.#variants.set(NONE, passingRows(all, failures, NONE));
      return failures;
    });
  }

  /** The variants that pass, or that would pass but for the filters on the field `ignoring`. */
  variants(ignoring?: string): RowSet {
    const ignored = this.#failureOf(ignoring);
    const set =
      this.#variants.get(ignored) ?? withScratch(() => passingRows(this.#allRows(), this.#failures, ignored));
    this.#variants.set(ignored, set);
    return set;
  }

  /** The same, with only the first variant of each document. */
  documents(ignoring?: string): RowSet {
    const ignored = this.#failureOf(ignoring);
    const set = this.#documents.get(ignored) ?? withScratch(() => firstOfEach(this.variants(ignoring)));
    this.#documents.set(ignored, set);
    return set;
  }

  #allRows(): RowSet {
    return rowsOf(this.matches, this.view.shared.ordinals.firstRows);
  }

  #failureOf(field: string | undefined): number {
    return field === undefined ? NONE : this.#filteredFields.indexOf(field) + 1;
  }
}
