import { describeValue, FeedError } from '../../errors.js';
import { type CurrencyMark, canBeSameCurrency, readCurrencyMark } from '../../normalize/currency-marks.js';
import { readFlag } from '../../normalize/reserved.js';
import { AMOUNT_FIELDS } from './fields.js';
import { foldHeading } from './headings.js';
import type { Fields, Table } from './layout.js';
import type { Row } from './row.js';
import { saleBetween } from './sale-dates.js';

const SHOWN =
  /^(active|published?|live|enabled?|visible|public|online|on|show|shown|listed|approved|both|catalog|search|catalogsearch|everywhere|ja|oui|si|sim|да)$/;
const NOT_SHOWN =
  /^(draft|archived?|inactive|disabled?|hidden|hide|private|unlisted|unpublished|offline|off|pending|pendingreview|proposed|rejected|staging|future|scheduled|deleted|trash|trashed|retired|paused|none|nowhere|invisible|notvisible|notvisibleindividually|nein|non|nee|nao|нет)$/;

/** Under `published`, as in Atom or a list of books. */
const DATE = /^\d{4}\b/;
/** Magento's status for a disabled product, and WooCommerce's for one that awaits review. */
const DISABLED = 2;

/** Reads `Yes`, `published`, `draft` and their like. WooCommerce writes a draft as -1. */
export function readStatus(text: string): boolean | undefined {
  if (Number(text) === -1) return false;
  const word = foldHeading(text);
  return readFlag(text) ?? (SHOWN.test(word) ? true : NOT_SHOWN.test(word) ? false : undefined);
}

/**
 * Whether shoppers may see the row, or undefined if it does not say. A status that is not understood hides
 * the product of an exporter, whose words are known. In a shop's own table it may mean anything.
 */
export function availabilityOf(row: Row, { layout, columns, warn }: Table): boolean | undefined {
  let isShown: boolean | undefined;
  for (const field of ['availability', 'published', 'visibility', 'hidden'] as const) {
    for (const column of columns.of(field)) {
      const text = row.valueAt(column)?.toString();
      if (text === undefined) continue;
      const flag = field === 'hidden' ? readFlag(text) : readStatus(text);
      if (flag === undefined) {
        if (field === 'availability' && (column.rank ?? 0) <= 0) {
          const message = `${column.heading} must be true or false, but it is ${describeValue(text)}.`;
          throw new FeedError('INVALID_VALUE', message, row.line);
        }
        const isExpected = layout.keepsOtherColumns ? DATE.test(text) : Number(text) === DISABLED;
        if (!isExpected) warn('UNKNOWN_STATUS', `${column.heading}: ${text}`, row.line);
        if (!layout.keepsOtherColumns) isShown = false;
      } else isShown = isShown !== false && flag !== (field === 'hidden');
    }
  }
  return isShown;
}

/** Sums and shares of prices pick up binary noise, and a percentage can leave fractions of a cent. */
export const toCents = (amount: number): number => Math.round(amount * 100 + 1e-7) / 100;

/** The price less a discount, or undefined without one. */
export function discounted(price: number | undefined, amount = 0, percent = 0): number | undefined {
  if (price === undefined || (amount === 0 && percent === 0)) return undefined;
  return Math.max(0, toCents(amount > 0 ? price - amount : price * (1 - percent / 100)));
}

export function saleFields(sale: number | undefined, row: Row, { warn }: Table): Fields {
  if (sale === undefined) return {};
  const dates = row
    .get('saleDates')
    ?.split('/', 7)
    .map((date) => date.trim());
  if (dates && dates.length > 2) {
    const message = `The sale dates ${describeValue(row.get('saleDates'))} must look like 2027-02-01/2027-02-14.`;
    throw new FeedError('INVALID_VALUE', message, row.line);
  }
  return saleBetween(sale, dates ?? [row.get('saleStart'), row.get('saleEnd')], row.line, warn);
}

export function priceFields(row: Row, table: Table): Fields {
  const { numbers, columns } = table;
  const [price, compareAt] = [numbers.amount(row, 'price'), numbers.amount(row, 'compareAtPrice')];
  if (price !== undefined && compareAt !== undefined && compareAt > price)
    return { price: compareAt, sale_price: price };

  const onSale = row.get('onSale');
  const isOff =
    onSale === undefined
      ? columns.has('onSale') && !table.layout.keepsOtherColumns
      : readStatus(onSale) === false;
  const sale = isOff
    ? undefined
    : (numbers.amount(row, 'salePrice') ??
      discounted(price, numbers.amount(row, 'discount'), numbers.amount(row, 'discountPercent')));
  // In a shop's own table, a column such as `special_price` holds 0 for none.
  const isNone = sale === 0 && table.layout.keepsOtherColumns && (row.columnOf('salePrice')?.rank ?? 0) > 0;
  return {
    price,
    ...saleFields(isNone ? undefined : sale, row, table),
    original_price: numbers.amount(row, 'originalPrice'),
  };
}

/** `isCounted` is false where the shop does not track the stock, or sells on when it runs out. */
export function stockFields(row: Row, { numbers, columns, warn }: Table, isCounted: boolean): Fields {
  const isSoldOut = readFlag(row.get('inStock') ?? '') === false;
  const units = isCounted ? numbers.units(row) : undefined;
  if (isCounted && units === undefined && row.get('tracked') && !row.get('stock') && !isSoldOut) {
    const cause = columns.has('stock') ? 'its quantity is blank' : 'the file has no quantity column';
    warn('MISSING_STOCK', `${cause}; send a stock list, such as sku,stock`, row.line);
  }
  if (isSoldOut) return units === undefined ? { in_stock: false } : { inventory: 0 };
  return { inventory: units };
}

/** The usual reading of the columns that switch counting on and off. */
export function isCounted(row: Row, byDefault: boolean): boolean {
  const tracked = row.get('tracked');
  const backorders = row.get('backorders') ?? 'no';
  const sellsOn = !/^deny$/i.test(backorders) && readFlag(backorders) !== false;
  return !sellsOn && (tracked === undefined ? byDefault : readFlag(tracked) !== false);
}

/** The currency that a product's rows name. Two are an error, as a product has one. */
export function currencyOf(rows: readonly Row[], { numbers }: Table): CurrencyMark | undefined {
  let found: { mark: CurrencyMark; text?: string } | undefined;
  const note = (row: Row, mark: CurrencyMark | undefined, text: string | undefined) => {
    if (!mark) return;
    if (found && !canBeSameCurrency(found.mark, mark)) {
      const both = `${describeValue(found.text)} and ${describeValue(text)}`;
      throw new FeedError(
        'INVALID_VALUE',
        `This product has two currencies, in ${both}. Give it one.`,
        row.line,
      );
    }
    if (!found?.mark.code) found = { mark, text };
  };
  for (const row of rows) {
    const stated = row.get('currency');
    if (stated) note(row, readCurrencyMark(stated), stated);
    for (const field of AMOUNT_FIELDS) {
      const column = row.columnOf(field);
      if (column) note(row, numbers.markOf(row, column), row.get(field));
    }
  }
  return found?.mark;
}
