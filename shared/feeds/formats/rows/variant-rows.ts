import { isDeepStrictEqual } from 'node:util';
import { own, put } from '../../record.js';
import { zipNumbered } from './cell-syntax.js';
import { codeFields, codeOf, columnFields, contentFields, imageFields, namedFields } from './content.js';
import { type Fields, fieldsFrom, type Layout, type Table } from './layout.js';
import { availabilityOf, isCounted, priceFields, stockFields } from './offer.js';
import type { Detail, Row } from './row.js';

/** Where an exporter departs from the usual reading. `head` is the row that describes the product. */
export interface VariantRows {
  /** Whether a row is something on sale, and does not only bring a picture. By default, all are. */
  isVariant?(row: Row): boolean;
  options?(row: Row, head: Row): Detail[];
  /** The price and stock of a row. */
  offer?(row: Row, head: Row, table: Table, rows: readonly Row[]): Fields;
  /** Further attributes of the product, which override the usual ones. */
  product?(head: Row, table: Table, rows: readonly Row[]): Fields;
}

/** Often only a product's first row names its options. */
export function numberedOptions(row: Row, head: Row): [string, string][] {
  const names = new Map([...head.numbered('optionName'), ...row.numbered('optionName')]);
  return zipNumbered(names, row.numbered('optionValue'));
}

const usualOffer = (row: Row, _head: Row, table: Table): Fields => ({
  ...priceFields(row, table),
  ...stockFields(row, table, isCounted(row, true)),
});

/**
 * The reader of exports whose first row describes a product, and whose rows, with or without that one, are
 * its variants. A variant's id is its SKU if each has its own, and else the product's id and its options.
 */
export function variantRows({
  isVariant,
  options = numberedOptions,
  offer = usualOffer,
  product,
}: VariantRows): Layout['build'] {
  return (rows, table) => {
    const head = rows.find((row) => row.get('title')) ?? rows[0];
    const attributes = fieldsFrom(
      columnFields(head, table),
      contentFields(head, table),
      { availability: availabilityOf(head, table), tax_class: head.get('taxClass') },
      imageFields(rows, 'images', table),
      product?.(head, table, rows) ?? {},
    );
    const offers = isVariant ? rows.filter(isVariant) : rows;
    const [only = head] = offers;
    if (offers.length <= 1 && (offers.length === 0 || options(only, head).length === 0)) {
      const ownRows = [...new Set([head, only])];
      const sold = ownRows.flatMap((row) => [offer(row, head, table, rows), codeFields(row, table)]);
      const pictures = attributes.thumb_image ? {} : imageFields(ownRows, 'variantImages', table);
      return { attributes: fieldsFrom(attributes, ...sold, pictures) };
    }

    const skusAreIds =
      new Set(offers.map((row) => codeOf(row, 'sku')).filter(Boolean)).size === offers.length;
    const productId = table.layout.productOf(head, table.settings);
    const variants: Record<string, { attributes: Fields }> = {};
    for (const row of offers) {
      const chosen = options(row, head);
      const byOptions = [productId, ...chosen.map(([, value]) => value)].join('-').replace(/[\s/]+/g, '-');
      const id =
        (skusAreIds && codeOf(row, 'sku')) || (chosen.length === 0 && row.get('variantId')) || byOptions;
      if (Object.hasOwn(variants, id)) table.warn('DUPLICATE_ID', id, row.line);
      const stated = {
        ...columnFields(row, table),
        availability: availabilityOf(row, table),
        tax_class: row.get('taxClass'),
      };
      const differing = Object.entries(row === head ? {} : stated).filter(
        ([name, value]) =>
          !isDeepStrictEqual(value, own(attributes, name)) && !(name === 'availability' && value),
      );
      put(variants, id, {
        attributes: fieldsFrom(
          Object.fromEntries(differing),
          offer(row, head, table, rows),
          namedFields(chosen, 'option', table),
          codeFields(row, table),
          imageFields([row], 'variantImages', table),
        ),
      });
    }
    return { attributes, variants };
  };
}
