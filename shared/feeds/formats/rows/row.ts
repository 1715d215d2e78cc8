import type { Scalar } from '../../record.js';
import type { Column, Columns } from './columns.js';
import type { Field } from './fields.js';

/** Text, or from JSON and workbooks an exact value. JSON and XML may give a list. `''` is a blank, and null a cell or key that is left out. */
export type Cell = Scalar | readonly Scalar[] | null | undefined;

/** A name that the shop chose, with its value or values. */
export type Detail = readonly [label: string, value: string | readonly string[]];

/** A row as it is read, and as it waits for the rest of its product. */
export interface RowData {
  readonly line: number;
  /** By the index of their column. */
  readonly cells: readonly Cell[];
  /** Attributes that the row names itself, as `product_detail` does. */
  readonly details?: readonly Detail[];
  /** A syntax error in the row, which rejects its whole product. */
  readonly error?: string;
}

export const isBlank = (cell: Cell): cell is '' | null | undefined =>
  cell === '' || cell === null || cell === undefined;

const firstOf = (cell: NonNullable<Cell>): Scalar => (typeof cell === 'object' ? (cell[0] ?? '') : cell);

/** A row of a table, an item of an XML feed or a JSON product, read by what its columns mean. */
export class Row {
  readonly data: RowData;
  readonly line: number;
  readonly #columns: Columns;

  constructor(columns: Columns, data: RowData) {
    this.#columns = columns;
    this.data = data;
    this.line = data.line;
  }

  /** The field's first column that is not blank here. */
  columnOf(field: Field): Column | undefined {
    for (const column of this.#columns.of(field)) if (!isBlank(this.data.cells[column.index])) return column;
    return undefined;
  }

  valueAt(column: Column | undefined): Scalar | undefined {
    const cell = column && this.data.cells[column.index];
    return isBlank(cell) ? undefined : firstOf(cell);
  }

  get(field: Field): string | undefined {
    return this.valueAt(this.columnOf(field))?.toString();
  }

  /** The texts of all the field's columns. */
  all(field: Field): string[] {
    const texts: string[] = [];
    for (const { index } of this.#columns.of(field)) {
      const cell = this.data.cells[index];
      if (isBlank(cell)) continue;
      if (typeof cell === 'object') for (const member of cell) texts.push(String(member));
      else texts.push(String(cell));
    }
    return texts;
  }

  /** The texts of columns such as `Option1 Name` and `Option2 Name`, or of a list, by their number. */
  numbered(field: Field): Map<number, string> {
    const texts = new Map<number, string>();
    for (const { index, number = 1 } of this.#columns.of(field)) {
      const cell = this.data.cells[index];
      if (isBlank(cell) || texts.has(number)) continue;
      for (const [offset, text] of [cell].flat().entries()) texts.set(number + offset, String(text));
    }
    return texts;
  }
}
