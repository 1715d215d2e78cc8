import type { Warn } from '../../errors.js';
import { put } from '../../record.js';
import type { NumberParser } from './numbers.js';
import type { Row } from './row.js';

/** Attributes before they are normalized. */
export type Fields = Record<string, unknown>;

export interface ProductValue {
  readonly attributes: Fields;
  readonly variants?: Record<string, { attributes: Fields }>;
}

export type Rows = readonly [Row, ...Row[]];

/** How one kind of export spreads products over rows. */
export interface Layout {
  /** The required columns, each as a list of the names that it may have. */
  readonly required: readonly (readonly string[])[];
  readonly priceColumns: readonly string[];
  /** The id of the product that a row belongs to. */
  productOf(row: Row): string | undefined;
  /** Another name by which rows may refer to this row's product. */
  aliasOf?(row: Row): string | undefined;
  build(rows: Rows, numbers: NumberParser, warn: Warn): ProductValue;
}

/** Leaves out empty cells, which are normal in a table and need no warning. Of two fields with one name, the last wins. */
export function fieldsFrom(...groups: readonly Fields[]): Fields {
  const fields: Fields = {};
  for (const [name, value] of groups.flatMap((group) => Object.entries(group))) {
    if (value !== undefined && !(Array.isArray(value) && value.length === 0)) put(fields, name, value);
  }
  return fields;
}

export function imageFields(urls: readonly (string | undefined)[]): Fields {
  const images = [...new Set(urls)].filter((url) => url !== undefined);
  return { thumb_image: images[0], large_image: images.length > 1 ? images : images[0] };
}

/** `Frame Colour` becomes `frame_colour`, and `Colour` the reserved `color`. */
export function attributeName(heading: string): string {
  const name = heading
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}_]+/gu, ' ')
    .trim()
    .replaceAll(' ', '_');
  return name === 'colour' ? 'color' : name || heading;
}
