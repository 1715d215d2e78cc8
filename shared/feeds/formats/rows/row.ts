import { foldName } from '../../names.js';

export type Cell = readonly [column: string, text: string];

/** A row of a table, or an item of an XML feed. Columns are found however they are spelt. */
export class Row {
  readonly line: number;
  /** The cells that are not empty. A column may occur more than once. */
  readonly cells: readonly Cell[];
  /** A syntax error in the row, which rejects its whole product. */
  readonly error: string | undefined;
  readonly #byColumn = new Map<string, string>();

  constructor(line: number, cells: readonly Cell[], error?: string) {
    this.line = line;
    this.cells = cells;
    this.error = error;
    for (const [column, text] of cells.toReversed()) this.#byColumn.set(foldName(column), text);
  }

  /** The text of the first of these columns that has any. */
  get(...columns: readonly string[]): string | undefined {
    for (const column of columns) {
      const text = this.#byColumn.get(foldName(column));
      if (text !== undefined) return text;
    }
    return undefined;
  }
}

/** Splits `a, b\, c` into `a` and `b, c`. */
export function splitList(text: string | undefined): string[] {
  const parts = text?.split(/(?<!\\),/) ?? [];
  return parts.map((part) => part.replaceAll('\\,', ',').trim()).filter(Boolean);
}

/** A comma inside an address, as image services use, does not end it. */
export function splitUrls(text: string | undefined): string[] {
  return text?.split(/\s*,(?:\s+|(?=https?:|\/))/).filter(Boolean) ?? [];
}
