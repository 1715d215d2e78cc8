import type { IndexView } from '../indexing/index-view.js';
import type { Matches } from '../indexing/matches.js';
import { scratchInts, withScratch } from '../storage/scratch.js';
import { type Condition, leavesOf, testRows } from './condition.js';

/** Variants of matched documents, with those of one document together. */
export interface RowSet {
  readonly rows: Int32Array;
  /** For each row, its document's place in the matches. */
  readonly owners: Int32Array;
}

export interface Narrowing {
  /** The shopper's choices. A facet's counts ignore those on its own field. */
  readonly filters: readonly Condition[];
  /** Hold for results and facets alike: a category page, a price phrase, a rule. */
  readonly constraints: readonly Condition[];
}

/** What stands between a row and the results: nothing, the filters on one field (from 1), or more. */
const NOTHING = 0;
const MORE = 255;

/** Marks where each document's rows begin, and then counts on from the marks: a loop for each document mispredicts its end. */
function rowsOf({ slots }: Matches, firstRows: Int32Array): RowSet {
  let total = 0;
  for (let owner = 0; owner < slots.length; owner++) {
    const slot = slots[owner] ?? 0;
    total += (firstRows[slot + 1] ?? 0) - (firstRows[slot] ?? 0);
  }
  const rows = scratchInts(total).fill(0);
  const owners = scratchInts(total).fill(0);
  for (let owner = 0, at = 0, lastEnd = 0; owner < slots.length; owner++) {
    const slot = slots[owner] ?? 0;
    const first = firstRows[slot] ?? 0;
    rows[at] = first - lastEnd;
    owners[at] = 1;
    lastEnd = firstRows[slot + 1] ?? 0;
    at += lastEnd - first;
  }
  for (let at = 0, skipped = 0, owner = -1; at < total; at++) {
    skipped += rows[at] ?? 0;
    owner += owners[at] ?? 0;
    rows[at] = at + skipped;
    owners[at] = owner;
  }
  return { rows, owners };
}

// These two write every row and step past only those that they keep, since a branch here is mispredicted half the time.

function unobstructed(all: RowSet, obstacles: Uint8Array, ignored: number): RowSet {
  const [allRows, allOwners] = [all.rows, all.owners];
  const rows = scratchInts(allRows.length);
  const owners = scratchInts(allRows.length);
  let count = 0;
  for (let at = 0; at < allRows.length; at++) {
    rows[count] = allRows[at] ?? 0;
    owners[count] = allOwners[at] ?? 0;
    count += Number(obstacles[at] === NOTHING) | Number(obstacles[at] === ignored);
  }
  return { rows: rows.slice(0, count), owners: owners.slice(0, count) };
}

function firstOfEach({ rows: allRows, owners: allOwners }: RowSet): RowSet {
  const rows = scratchInts(allRows.length);
  const owners = scratchInts(allRows.length);
  let count = 0;
  for (let at = 0, last = -1; at < allRows.length; at++) {
    const owner = allOwners[at] ?? 0;
    rows[count] = allRows[at] ?? 0;
    owners[count] = owner;
    count += Number(owner !== last);
    last = owner;
  }
  return { rows: rows.slice(0, count), owners: owners.slice(0, count) };
}

/** Arithmetic stands in for branches here too. `MORE` has every bit set. */
function obstruct(obstacles: Uint8Array, passes: Uint8Array, obstacle: number): void {
  for (let at = 0; at < passes.length; at++) {
    const before = obstacles[at] ?? NOTHING;
    const isSecond = Number(before !== NOTHING) & Number(before !== obstacle);
    obstacles[at] = before | ((1 - (passes[at] ?? 0)) * (obstacle | (isSecond * MORE)));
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
  /** For each row of the matches. */
  readonly #obstacles: Uint8Array;
  readonly #filteredFields: string[];
  /** By the obstacle that they ignore. */
  readonly #variants = new Map<number, RowSet>();
  readonly #documents = new Map<number, RowSet>();

  constructor(view: IndexView, matches: Matches, { filters, constraints }: Narrowing) {
    this.view = view;
    this.matches = matches;
    const fields = filters.map(soleFieldOf);
    this.#filteredFields = [...new Set(fields)].filter((field) => field !== undefined);
    this.#obstacles = withScratch(() => {
      const all = this.#allRows();
      const obstacles = new Uint8Array(all.rows.length);
      for (const constraint of constraints) obstruct(obstacles, testRows(constraint, view, all.rows), MORE);
      for (const [at, filter] of filters.entries()) {
        obstruct(obstacles, testRows(filter, view, all.rows), this.#obstacleOf(fields[at]) || MORE);
      }
      this.#variants.set(NOTHING, unobstructed(all, obstacles, NOTHING));
      return obstacles;
    });
  }

  /** The variants that pass, or that would pass but for the filters on the field `ignoring`. */
  variants(ignoring?: string): RowSet {
    const ignored = this.#obstacleOf(ignoring);
    const set =
      this.#variants.get(ignored) ??
      withScratch(() => unobstructed(this.#allRows(), this.#obstacles, ignored));
    this.#variants.set(ignored, set);
    return set;
  }

  /** The same, with only the first variant of each document. */
  documents(ignoring?: string): RowSet {
    const ignored = this.#obstacleOf(ignoring);
    const set = this.#documents.get(ignored) ?? withScratch(() => firstOfEach(this.variants(ignoring)));
    this.#documents.set(ignored, set);
    return set;
  }

  #allRows(): RowSet {
    return rowsOf(this.matches, this.view.shared.slots.firstRows);
  }

  #obstacleOf(field: string | undefined): number {
    return field === undefined ? NOTHING : this.#filteredFields.indexOf(field) + 1;
  }
}
