import type { IndexView } from '../indexing/index-view.js';
import { lowerBound, type Matches } from '../indexing/matches.js';
import { scratchBytes, scratchInts, withScratch } from '../storage/scratch.js';
import { type Condition, leavesOf, NO_VARIANT, testDocuments, testRows, UNDECIDED } from './condition.js';

/** Variants of matched documents, with those of one document together. */
export interface RowSet {
  readonly rows: Int32Array;
  /** For each row, the hit index of its document: the document's position in the matches. */
  readonly parentHits: Int32Array;
}

/** What passes, split by how it can be counted. */
export interface Passing {
  /** The ordinals of documents of which any variant passes, in no order. */
  readonly all: Int32Array;
  /** Those that pass with no test of single variants. */
  readonly whole: Int32Array;
  /** The passing variants of all other documents. */
  readonly partial: RowSet;
}

export interface Conditions {
  /** The shopper's choices. A facet's counts ignore those on its own field. */
  readonly filters: readonly Condition[];
  /** Hold for results and facets alike: a category page, a price phrase, a rule. */
  readonly constraints: readonly Condition[];
  /** The ordinals of partial matches, which only fill up a short result. */
  readonly fillers?: Int32Array;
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
 *
 * The variants of most documents all fare alike, so such a document has one failure, and its rows are never read.
 */
const NONE = 0;
const SEVERAL = 255;
/** In place of a document's failure, when each of its rows has its own. */
const BY_ROW = 254;

/**
 * Expands documents into their rows by a prefix sum, because an inner loop for each document would end on a
 * mispredicted branch. It marks where each document starts, and then adds up the marks. For rows 2 to 4 and 9 to 10:
 *
 *   at                  0  1  2  3  4
 *   marks in rows       2  0  0  4  0    the number of rows skipped before each document
 *   marks in hits       5  0  0  2  0    the step to each document's hit index
 *   rows                2  3  4  9  10   at + the running sum
 *   parentHits          5  5  5  7  7    the running sum
 */
function rowsOf(hits: Int32Array, ordinals: Int32Array, firstRows: Int32Array): RowSet {
  let total = 0;
  for (let next = 0; next < hits.length; next++) {
    const ordinal = ordinals[hits[next] ?? 0] ?? 0;
    total += (firstRows[ordinal + 1] ?? 0) - (firstRows[ordinal] ?? 0);
  }
  const rows = new Int32Array(total);
  const parentHits = new Int32Array(total);
  for (let next = 0, at = 0, lastEnd = 0, lastHit = 0; next < hits.length; next++) {
    const hit = hits[next] ?? 0;
    const ordinal = ordinals[hit] ?? 0;
    const first = firstRows[ordinal] ?? 0;
    rows[at] = first - lastEnd;
    parentHits[at] = hit - lastHit;
    lastHit = hit;
    lastEnd = firstRows[ordinal + 1] ?? 0;
    at += lastEnd - first;
  }
  for (let at = 0, skipped = 0, parentHit = 0; at < total; at++) {
    skipped += rows[at] ?? 0;
    parentHit += parentHits[at] ?? 0;
    rows[at] = at + skipped;
    parentHits[at] = parentHit;
  }
  return { rows, parentHits };
}

/**
 * The indexes at which the failure is one of two. It is branchless: it writes every index, and advances only past those
 * that it keeps. An `if` on the data would be mispredicted half the time.
 */
function indexesOf(failures: Uint8Array, one: number, other: number): Int32Array {
  const indexes = scratchInts(failures.length);
  let count = 0;
  for (let at = 0; at < failures.length; at++) {
    indexes[count] = at;
    count += Number(failures[at] === one) | Number(failures[at] === other);
  }
  return indexes.subarray(0, count);
}

function gather(values: Int32Array, indexes: Int32Array): Int32Array {
  const gathered = new Int32Array(indexes.length);
  for (let at = 0; at < indexes.length; at++) gathered[at] = values[indexes[at] ?? 0] ?? 0;
  return gathered;
}

/**
 * A branchless form of the following, which relies on `SEVERAL` having every bit set:
 *
 *   if (results[at] === failed) failures[at] = before === NONE || before === failure ? failure : SEVERAL
 */
function recordFailures(failures: Uint8Array, results: Uint8Array, failed: number, failure: number): void {
  for (let at = 0; at < results.length; at++) {
    const before = failures[at] ?? NONE;
    const isSecond = Number(before !== NONE) & Number(before !== failure);
    failures[at] = before | (Number(results[at] === failed) * (failure | (isSecond * SEVERAL)));
  }
}

/** A condition, and the failure of what does not meet it. */
type Test = readonly [condition: Condition, failure: number];

function failuresOfDocuments(tests: readonly Test[], view: IndexView, ordinals: Int32Array): Uint8Array {
  const failures = new Uint8Array(ordinals.length);
  const verdicts = tests.map(([condition, failure]) => {
    const results = testDocuments(condition, view, ordinals);
    recordFailures(failures, results, NO_VARIANT, failure);
    return results;
  });
  for (const results of verdicts) {
    for (let at = results.indexOf(UNDECIDED); at >= 0; at = results.indexOf(UNDECIDED, at + 1))
      if (failures[at] !== SEVERAL) failures[at] = BY_ROW;
  }
  return failures;
}

function failuresOfRows(tests: readonly Test[], view: IndexView, rows: Int32Array): Uint8Array {
  const failures = new Uint8Array(rows.length);
  if (rows.length === 0) return failures;
  for (const [condition, failure] of tests)
    recordFailures(failures, testRows(condition, view, rows), 0, failure);
  return failures;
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
  /** The hit indexes of the documents that pass, in rising order. */
  readonly hits: Int32Array;
  /** By hit index: 1 for a partial match, which goes after all others. Absent when there are none. */
  readonly isFiller: Uint8Array | undefined;
  readonly #filteredFields: string[];
  /** By hit index. */
  readonly #failures: Uint8Array;
  /** The rows of the documents that are marked `BY_ROW`, and their failures. */
  readonly #undecided: RowSet & { readonly failures: Uint8Array };
  /** By the failure that they ignore. */
  readonly #passing = new Map<number, Passing>();
  readonly #variants = new Map<number, RowSet>();
  #documents: RowSet | undefined;

  constructor(view: IndexView, matches: Matches, { filters, constraints, fillers }: Conditions) {
    this.isFiller =
      fillers && Uint8Array.from(matches.ordinals, (it) => Number(fillers[lowerBound(fillers, it)] === it));
    this.view = view;
    this.matches = matches;
    this.filters = filters;
    const fields = filters.map(soleFieldOf);
    this.#filteredFields = [...new Set(fields)].filter((field) => field !== undefined);
    const tests = [
      ...constraints.map((it): Test => [it, SEVERAL]),
      ...filters.map((it, at): Test => [it, this.#failureOf(fields[at]) || SEVERAL]),
    ];
    this.#failures = withScratch(() => failuresOfDocuments(tests, view, matches.ordinals));
    this.#undecided = withScratch(() => {
      const hits = this.#failures.includes(BY_ROW)
        ? indexesOf(this.#failures, BY_ROW, BY_ROW)
        : scratchInts(0);
      const { rows, parentHits } = this.#rowsOf(hits);
      return { rows, parentHits, failures: failuresOfRows(tests, view, rows) };
    });
    this.hits = withScratch(() => this.#hitsIgnoring(NONE).slice());
  }

  /** What passes, or would pass but for the filters on the field `ignoring`. */
  passing(ignoring?: string): Passing {
    const ignored = this.#failureOf(ignoring);
    const passing = this.#passing.get(ignored) ?? withScratch(() => this.#passingIgnoring(ignored));
    this.#passing.set(ignored, passing);
    return passing;
  }

  /** The same as rows alone, which costs more. */
  variants(ignoring?: string): RowSet {
    const ignored = this.#failureOf(ignoring);
    const set = this.#variants.get(ignored) ?? withScratch(() => this.#variantsIgnoring(ignored));
    this.#variants.set(ignored, set);
    return set;
  }

  /** The first variant that passes of each document. */
  documents(): RowSet {
    this.#documents ??= { rows: this.#firstPassingRows(), parentHits: this.hits };
    return this.#documents;
  }

  /** The positions of a passing document's variants that pass. */
  variantsOf(hit: number): number[] {
    const { firstRows } = this.view.shared.ordinals;
    const ordinal = this.matches.ordinals[hit] ?? 0;
    const positions: number[] = [];
    const { parentHits, failures } = this.#undecided;
    const start = this.#failures[hit] === BY_ROW ? lowerBound(parentHits, hit) : undefined;
    for (let at = 0; at < (firstRows[ordinal + 1] ?? 0) - (firstRows[ordinal] ?? 0); at++)
      if (start === undefined || failures[start + at] === NONE) positions.push(at);
    return positions;
  }

  #passingIgnoring(ignored: number): Passing {
    const { rows, parentHits, failures } = this.#undecided;
    const { ordinals } = this.matches;
    const kept = indexesOf(failures, NONE, ignored);
    const partial = { rows: gather(rows, kept), parentHits: gather(parentHits, kept) };
    const hits = ignored === NONE && rows.length === 0 ? this.hits : indexesOf(this.#failures, NONE, ignored);
    if (hits.length === ordinals.length) return { all: ordinals, whole: ordinals, partial };

    const allHits = scratchInts(hits.length + kept.length);
    allHits.set(hits);
    let count = hits.length;
    for (const hit of partial.parentHits) if (hit !== allHits[count - 1]) allHits[count++] = hit;
    const all = gather(ordinals, allHits.subarray(0, count));
    return { all, whole: all.subarray(0, hits.length), partial };
  }

  #hitsIgnoring(ignored: number): Int32Array {
    const { parentHits, failures } = this.#undecided;
    if (failures.length === 0) return indexesOf(this.#failures, NONE, ignored);
    const byHit = scratchBytes(this.#failures.length);
    byHit.set(this.#failures);
    for (let at = 0; at < failures.length; at++)
      if (failures[at] === NONE || failures[at] === ignored) byHit[parentHits[at] ?? 0] = NONE;
    return indexesOf(byHit, NONE, ignored);
  }

  #variantsIgnoring(ignored: number): RowSet {
    const { rows, parentHits } = this.#rowsOf(ignored === NONE ? this.hits : this.#hitsIgnoring(ignored));
    const undecided = this.#undecided;
    if (undecided.rows.length === 0) return { rows, parentHits };
    // Both lists of rows rise, so one walk finds the failure of each.
    const failures = scratchBytes(rows.length).fill(NONE);
    for (let next = 0, at = 0; next < undecided.rows.length; next++) {
      const row = undecided.rows[next] ?? 0;
      while (at < rows.length - 1 && (rows[at] ?? 0) < row) at++;
      if (rows[at] === row) failures[at] = undecided.failures[next] ?? NONE;
    }
    const kept = indexesOf(failures, NONE, ignored);
    return { rows: gather(rows, kept), parentHits: gather(parentHits, kept) };
  }

  #firstPassingRows(): Int32Array {
    const { hits } = this;
    const first = gather(this.view.shared.ordinals.firstRows, gather(this.matches.ordinals, hits));
    const { rows, parentHits } = this.passing().partial;
    for (let next = rows.length - 1, at = hits.length - 1; next >= 0; next--) {
      while (hits[at] !== parentHits[next]) at--;
      first[at] = rows[next] ?? 0;
    }
    return first;
  }

  #rowsOf(hits: Int32Array): RowSet {
    return rowsOf(hits, this.matches.ordinals, this.view.shared.ordinals.firstRows);
  }

  #failureOf(field: string | undefined): number {
    return field === undefined ? NONE : this.#filteredFields.indexOf(field) + 1;
  }
}
