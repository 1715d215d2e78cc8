import { decodeHTMLStrict } from 'entities/decode';
import { pathFromNames } from '../../normalize/categories.js';
import { type CategoryPath, own, put } from '../../record.js';
import { splitList, splitUrls } from './cell-syntax.js';
import type { Field } from './fields.js';
import type { Fields, Table } from './layout.js';
import { type Detail, isBlank, type Row } from './row.js';

export const decodeEntities = (text: string): string => (text.includes('&') ? decodeHTMLStrict(text) : text);

const plainText = (text: string, { layout }: Table): string =>
  layout.syntax?.hasEntities ? decodeEntities(text) : text;

const breadcrumbs = (text: string): string[][] =>
  decodeEntities(text)
    .split('|')
    .map((path) => path.split('>'));

export function categoryPaths(texts: readonly string[], table: Table): CategoryPath[] {
  const split = table.layout.syntax?.categories ?? breadcrumbs;
  const paths = texts
    .flatMap(split)
    .map((names) => pathFromNames(names.map((name) => plainText(name, table))));
  return paths.filter((path) => path.length > 0);
}

export function imageFields(rows: readonly Row[], field: Field, { layout }: Table): Fields {
  const split = layout.syntax?.images ?? splitUrls;
  const images = [...new Set(rows.flatMap((row) => row.all(field).flatMap(split)))];
  return { thumb_image: images[0], large_image: images.length > 1 ? images : images[0] };
}

/** What describes a product, apart from its pictures and the shop's own attributes. */
export function contentFields(row: Row, table: Table): Fields {
  const text = (field: Field) => {
    const given = row.get(field);
    return given && plainText(given, table);
  };
  const prose = (given: string | undefined) => given && (table.layout.syntax?.description?.(given) ?? given);
  const summary = prose(row.get('summary'));
  return {
    title: text('title'),
    description: prose(row.get('description')) ?? summary,
    short_description: summary,
    brand: text('brand'),
    slug: row.get('slug'),
    url: row.get('url'),
    keywords: row.all('keywords').flatMap((list) => splitList(plainText(list, table))),
    category_paths: categoryPaths(row.all('categories'), table),
  };
}

/** A name that is repeated gives a list. */
function gather(fields: Fields, name: string, value: unknown): void {
  const earlier = own(fields, name);
  if (Array.isArray(earlier)) for (const member of [value].flat()) earlier.push(member);
  else put(fields, name, earlier === undefined ? value : [earlier, value].flat());
}

/** The columns that are plain attributes. */
export function columnFields(row: Row, { columns, numbers, layout }: Table): Fields {
  const fields: Fields = {};
  for (const [column, name] of columns.attributes) {
    const cell = row.data.cells[column.index];
    if (isBlank(cell)) continue;
    if (layout.syntax?.isTyped) {
      gather(fields, name, cell);
      continue;
    }
    gather(
      fields,
      name,
      typeof cell === 'object' ? cell.map((it) => numbers.value(column, it)) : numbers.value(column, cell),
    );
  }
  return fields;
}

/** Attributes whose names stand in cells. Shoppers choose a variant by an `option`. */
export function namedFields(details: readonly Detail[], kind: 'option' | 'detail', table: Table): Fields {
  const fields: Fields = {};
  for (const [label, given] of details) {
    const values = [given].flat().map((value) => plainText(value, table));
    const name = table.columns.names[kind](plainText(label, table));
    if (values.length > 0) gather(fields, name, values.length === 1 ? values[0] : values);
  }
  return fields;
}

/** Exporters put an apostrophe before digits, so that spreadsheets leave them alone. */
export const codeOf = (row: Row, field: Field): string | undefined =>
  row.get(field)?.replace(/^'/, '') || undefined;

export function codeFields(row: Row, { columns }: Table): Fields {
  const barcode = codeOf(row, 'barcode');
  return { sku: codeOf(row, 'sku'), ...(barcode && { [columns.names.detail('barcode')]: barcode }) };
}
