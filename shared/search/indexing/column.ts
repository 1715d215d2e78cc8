import { type Archive, serializeAll } from '../storage/archive.js';
import { IntList } from '../storage/int-list.js';
import { scratchInts } from '../storage/scratch.js';
import { type Code, type Field, NO_VALUE } from './field.js';
import type { ForwardIndex } from './forward-index.js';
import { KeyBounds } from './key-bounds.js';
import type { Ordinals } from './ordinals.js';
import { ValueSets } from './value-sets.js';

/**
 * Doc values: one field's dictionary-encoded value for every row, with inheritance and a view's overrides applied.
 *
 *   cells  [ 3, 3, -1, 0 ]    rows 0 and 1 have code 3, and row 3 has no value
 *   lists  [ 0, 2, 5, 0 ]     row 2 has several: they start at 1, and end at the next 0
 */
export class Column {
  readonly field: Field;
  /** False while all the variants of each document agree, so that only its first row needs to be read. */
  variesByVariant = false;
  readonly #cells = new IntList();
  readonly #lists = new IntList();
  readonly #sets = new ValueSets();
  readonly #bounds = new KeyBounds();
  readonly #ordinals: Ordinals;
  #coveredOrdinals = 0;

  constructor(field: Field, ordinals: Ordinals) {
    this.#ordinals = ordinals;
    this.field = field;
    this.#lists.push(NO_VALUE);
  }

  get cells(): Int32Array {
    return this.#cells.values;
  }

  get lists(): Int32Array {
    return this.#lists.values;
  }

  /** A gather. Rows lie far apart in memory, and a loop that does nothing else lets their cache misses overlap. */
  cellsAt(rows: Int32Array): Int32Array {
    const { cells } = this;
    const gathered = scratchInts(rows.length);
    for (let at = 0; at < rows.length; at++) gathered[at] = cells[rows[at] ?? 0] ?? 0;
    return gathered;
  }

  codesAt(row: number): Code[] {
    const cell = this.#cells.at(row);
    if (cell >= 0) return cell === NO_VALUE ? [] : [cell];
    const { lists } = this;
    const codes: Code[] = [];
    for (let next = -cell; lists[next] !== NO_VALUE; next++) codes.push(lists[next] ?? NO_VALUE);
    return codes;
  }

  /** Built on first use, since sorting and ranking read rows alone. */
  valueSets(): ValueSets {
    this.#sets.catchUp(this, this.#ordinals.firstRows, this.#coveredOrdinals);
    return this.#sets;
  }

  /** Built on first use, since few fields are filtered by range. */
  keyBounds(): Float64Array | undefined {
    return this.#bounds.catchUp(this.field, this.valueSets());
  }

  /** Adds the ordinals that came since the last call. */
  catchUp(values: ForwardIndex, overridesAt: (ordinal: number) => number | undefined): void {
    const ordinals = this.#ordinals;
    if (this.#coveredOrdinals === ordinals.count) return;
    const { firstRows } = ordinals;
    this.#cells.extendTo(firstRows[ordinals.count] ?? 0);

    const partCells: number[] = [];
    let lastPart = -1;
    const take = (part: number, code: Code): void => {
      partCells[part] = part === lastPart ? this.#extended(partCells[part] ?? NO_VALUE, code) : code;
      lastPart = part;
    };
    const readList = (list: number | undefined): void => {
      lastPart = -1;
      if (list !== undefined) values.read(list, this.field, take);
    };

    for (let ordinal = this.#coveredOrdinals; ordinal < ordinals.count; ordinal++) {
      const first = firstRows[ordinal] ?? 0;
      const rowCount = (firstRows[ordinal + 1] ?? 0) - first;
      for (let part = 0; part <= rowCount; part++) partCells[part] = NO_VALUE;
      readList(ordinals.valueList(ordinal));
      readList(overridesAt(ordinal));
      for (let variant = 0; variant < rowCount; variant++) {
        const cell = partCells[variant + 1] || (partCells[0] ?? NO_VALUE);
        this.#cells.set(first + variant, cell);
        if (cell !== this.#cells.at(first)) this.variesByVariant = true;
      }
    }
    this.#coveredOrdinals = ordinals.count;
  }

  serialize(archive: Archive): void {
    this.variesByVariant = archive.value(this.variesByVariant);
    this.#coveredOrdinals = archive.value(this.#coveredOrdinals);
    // A query extends these, but leaves the entries that they have.
    serializeAll(archive, this.#cells, this.#lists, this.#sets);
  }

  /** Adds a code to the cell that is being read, whose list, if it has one yet, is the last. */
  #extended(cell: number, code: Code): number {
    const start = cell < 0 ? -cell : this.#lists.push(cell);
    if (cell < 0) this.#lists.set(this.#lists.length - 1, code);
    else this.#lists.push(code);
    this.#lists.push(NO_VALUE);
    return -start;
  }
}
