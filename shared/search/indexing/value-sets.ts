import { type Archive, serializeAll } from '../storage/archive.js';
import { IntList } from '../storage/int-list.js';
import { ShortList } from '../storage/short-list.js';
import { type Code, NO_VALUE } from './field.js';

/** Forgetting the known sets only stores some of them twice. */
const MAX_KNOWN_SETS = 20_000;

/** What it needs of a column. */
interface Rows {
  readonly cells: Int32Array;
  codesAt(row: number): Code[];
}

/**
 * A column by document: the values of all its variants together. Many documents have the same, such as the sizes S, M
 * and L, so each distinct set is stored once. A filter then tests a set once, and a facet adds one count for each document.
 *
 *   keys    [ 3, -1, 0, -1 ]    ordinal 0 has code 3 in every variant, 2 has no value, and 1 and 3 have set 1
 *   ends    [ 0, 3 ]            set 1 runs from 0 up to 3
 *   codes   [ 0, 5, 2 ]         0 says that some variant has no value
 */
export class ValueSets {
  readonly #keys = new ShortList();
  readonly #ends = new IntList();
  readonly #codes = new IntList();
  /** By set: 1 if each variant has all of it, as with a product's categories. */
  readonly #isShared = new IntList();
  readonly #known = new Map<string, number>();

  constructor() {
    this.#ends.push(0);
  }

  /** By ordinal: a code, or minus a set's number. Adding `count` to either gives an index from 0. */
  get keys(): ShortList['values'] {
    return this.#keys.values;
  }

  get count(): number {
    return this.#ends.length - 1;
  }

  get ends(): Int32Array {
    return this.#ends.values;
  }

  get codes(): Int32Array {
    return this.#codes.values;
  }

  isShared(set: number): boolean {
    return this.#isShared.at(set) === 1;
  }

  /** Adds the ordinals that came since the last call. */
  catchUp(column: Rows, firstRows: Int32Array, ordinalCount: number): void {
    const { cells } = column;
    for (let ordinal = this.#keys.length; ordinal < ordinalCount; ordinal++) {
      const first = firstRows[ordinal] ?? 0;
      const end = firstRows[ordinal + 1] ?? 0;
      const cell = cells[first] ?? NO_VALUE;
      let isShared = true;
      for (let row = first + 1; row < end; row++) isShared &&= cells[row] === cell;
      if (isShared) this.#keys.push(cell >= 0 ? cell : -this.#intern(column.codesAt(first), true));
      else this.#keys.push(-this.#intern(codesIn(column, first, end), false));
    }
  }

  serialize(archive: Archive): void {
    serializeAll(archive, this.#keys, this.#ends, this.#codes, this.#isShared);
  }

  #intern(codes: readonly Code[], isShared: boolean): number {
    const name = `${Number(isShared)} ${codes}`;
    const known = this.#known.get(name);
    if (known !== undefined) return known;
    for (const code of codes) this.#codes.push(code);
    const set = this.#ends.push(this.#codes.length);
    this.#isShared.set(set, Number(isShared));
    if (this.#known.size >= MAX_KNOWN_SETS) this.#known.clear();
    this.#known.set(name, set);
    return set;
  }
}

function codesIn(column: Rows, first: number, end: number): Code[] {
  const codes = new Set<Code>();
  for (let row = first; row < end; row++) {
    const cell = column.cells[row] ?? NO_VALUE;
    if (cell >= 0) codes.add(cell);
    else for (const code of column.codesAt(row)) codes.add(code);
  }
  return [...codes];
}
