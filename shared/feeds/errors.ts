/** docs/feed-reports.md says what each means. */
export const FEED_ERROR_CODES = [
  'UNREADABLE_FILE',
  'UNREADABLE_DOCUMENT',
  'UNKNOWN_FORMAT',
  'INVALID_SYNTAX',
  'INVALID_OPERATION',
  'INVALID_PATH',
  'INVALID_VALUE',
  'AMBIGUOUS_VALUE',
  'MISSING_PARENT',
  'LIMIT_EXCEEDED',
  'EMPTY_FEED',
  'TOO_MANY_REJECTED',
  'TOO_MANY_REMOVED',
  'INTERRUPTED',
] as const;

export type FeedErrorCode = (typeof FEED_ERROR_CODES)[number];

/** An error in a feed. Its message gives the cause, and the fix where that is not plain. */
export class FeedError extends Error {
  override readonly name = 'FeedError';
  readonly code: FeedErrorCode;
  /** The exact line, where known. Otherwise the report gives the line on which the operation starts. */
  readonly line: number | undefined;

  constructor(code: FeedErrorCode, message: string, line?: number) {
    super(message);
    this.code = code;
    this.line = line;
  }
}

/** Narrows a caught value, and rethrows any other error. */
export function asFeedError(error: unknown): FeedError {
  if (error instanceof FeedError) return error;
  throw error;
}

const MAX_SHOWN_LENGTH = 60;

/** A value from a feed, quoted and shortened for a message. */
export function describeValue(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  const text = String(value);
  const cut = text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text;
  return typeof value === 'string' ? JSON.stringify(cut) : cut;
}

/** Irregular input that is still unambiguous. The feed is accepted, and each code is reported once. */
export const WARNINGS = {
  NOT_UTF8: 'Text that is not UTF-8 was read in the code page that feeds.codePage names',
  EMPTY_VALUE: 'Null and empty values were left out',
  CONVERTED_VALUE: 'Values were converted to the type of their attribute',
  FLATTENED_OBJECT: 'Nested objects were flattened to dotted names',
  RENAMED_ATTRIBUTE: 'Reserved names in another spelling were read as the reserved ones',
  IRREGULAR_NAME: 'Names that break the naming rules were kept as they are',
  UNESCAPED_ID: 'A "/" in a path was read as part of an id or name; write it as ~1',
  IGNORED_FIELD: 'Fields that are no part of a record were ignored',
  REPAIRED_CATEGORY: 'Categories without an id or a name were completed or left out',
  CATEGORY_NAME_CLASH: 'A category id has more than one name',
  SALE_ABOVE_PRICE: 'Sale prices above the regular price have no effect',
  FREE_ON_SALE: 'A sale price of 0 makes a product free',
  MISSING_TITLE: 'Records have no title',
  MISSING_URL: 'Products have no url',
  MISSING_PRICE: 'Products without a price are hidden from shoppers',
  UNKNOWN_CURRENCY: 'Products whose currency is not an ISO 4217 code are hidden from shoppers',
  DUPLICATE_ID: 'Ids occur more than once, and the last one won',
  SKIPPED_ROW: 'Rows that hold no product were skipped',
  DOCUMENT_NOT_READ: 'Files named by @import were not read, as feeds.documents names no folder',
  UNUSED_COLUMN:
    'Columns that look as if they govern price, stock or visibility were not used for that; feeds.rename maps them',
  UNKNOWN_STATUS: 'A status was not understood; write active or draft',
  MISSING_STOCK: 'Stock is tracked but not given, so what has no stock yet sells without limit',
  UNPRICED_VARIANT: 'Variants without a price are hidden from shoppers',
  UNRELATED_VARIANTS:
    'Rows with different titles and no differing option became variants of one product; feeds.groupVariants: false keeps them apart',
  MIXED_CURRENCIES:
    "Prices have the signs of several currencies, and all count in the channel's; write codes such as EUR",
  UNUSED_CURRENCY:
    "A variant's price names a currency and its product has none, so it counts in the channel's; send the whole product",
  AMBIGUOUS_DATE:
    'A sale date could start with the day or the month, and the shorter sale was taken; write it as 2027-02-14',
  CONFIDENTIAL_ATTRIBUTE: 'Shoppers can read attributes that look confidential; this setting hides them',
  OVERRIDDEN_VALUE: 'Shoppers will not see some of the new prices or stock',
  SHARED_SKU: 'Several products or variants have one SKU, and all were changed',
  REMOVED_VARIANT: 'Variants that the export no longer lists were removed',
  MADE_UP_ID: 'Products have no id, and got one from their title, which changes if the title does',
  PARTLY_READ: 'The file holds something that has no equal here',
  SKIPPED_SHEET: 'Only one sheet of a workbook is read',
  NOTHING_VISIBLE: 'Shoppers can see none of the products in this feed',
} as const;

export type WarningCode = keyof typeof WARNINGS;

/** `example` is shown for a code's first occurrence. A reader that is ahead of the import gives its own `line`. */
export type Warn = (code: WarningCode, example: string, line?: number) => void;
