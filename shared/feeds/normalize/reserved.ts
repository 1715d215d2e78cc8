import { describeValue, FeedError } from '../errors.js';
import type { AttributeValue, CatalogKind } from '../record.js';
import type { FeedSettings } from '../settings.js';
import { parseAmount, parseUnits } from './amount.js';
import { type CategoryContext, toCategoryPaths } from './categories.js';

export interface ConverterContext extends CategoryContext {
  readonly settings: FeedSettings;
}

/** Gives a reserved attribute its type. The value is neither null nor blank. */
export type Converter = (
  name: string,
  value: unknown,
  context: ConverterContext,
) => AttributeValue | undefined;

/** Leaves room for a price in minor units, times a quantity, to stay a safe integer. */
const MAX_AMOUNT = 1e12;

const FLAGS = new Map([
  ...'true t yes y 1 instock available preorder backorder onbackorder limitedavailability availablefororder lowstock limitedstock'
    .split(' ')
    .map((word) => [word, true] as const),
  ...'false f no n 0 outofstock unavailable notavailable notstocked soldout discontinued'
    .split(' ')
    .map((word) => [word, false] as const),
]);

const mustBe = (name: string, expected: string, value: unknown) =>
  new FeedError('INVALID_VALUE', `${name} must be ${expected}, but it is ${describeValue(value)}.`);

/** Reads `Yes`, `in stock`, `OUT_OF_STOCK` and their like. */
export function readFlag(text: string): boolean | undefined {
  return FLAGS.get(text.toLowerCase().replace(/^https?:\/\/schema\.org\/|[\s_]|(?<=[a-z])-|[.,]0+$/g, ''));
}

export function toFlag(name: string, value: unknown, { warn }: ConverterContext): boolean {
  if (typeof value === 'boolean') return value;
  const flag = typeof value === 'object' ? undefined : readFlag(String(value));
  if (flag === undefined) throw mustBe(name, 'true or false', value);
  warn('CONVERTED_VALUE', `${name}: ${value}`);
  return flag;
}

function toAmount(name: string, value: unknown, { settings, warn }: ConverterContext): number {
  const amount = typeof value === 'string' ? parseAmount(name, value, settings.decimalSeparator) : value;
  if (typeof amount !== 'number' || amount < 0) throw mustBe(name, 'a number of 0 or more', value);
  if (amount >= MAX_AMOUNT) throw mustBe(name, `below ${MAX_AMOUNT}`, value);
  if (amount !== value) warn('CONVERTED_VALUE', `${name}: ${value}`);
  return amount;
}

/** Shops that oversell export a negative stock. */
function toUnits(name: string, value: unknown, context: ConverterContext): number {
  if (typeof value !== 'object' && Number(value) < 0) {
    context.warn('CONVERTED_VALUE', `${name}: ${value}`);
    return 0;
  }
  const given =
    typeof value === 'string' ? parseUnits(name, value, context.settings.decimalSeparator) : value;
  if (given !== value) context.warn('CONVERTED_VALUE', `${name}: ${value}`);
  const units = toAmount(name, given, context);
  if (!Number.isInteger(units)) throw mustBe(name, 'a whole number', value);
  return units;
}

function toText(name: string, value: unknown, { warn }: ConverterContext): string | undefined {
  if (typeof value === 'string') return value;
  const parts = (Array.isArray(value) ? value : [value]).filter((part) => part !== null && part !== '');
  if (parts.some((part) => typeof part === 'object')) throw mustBe(name, 'text', value);
  warn('CONVERTED_VALUE', `${name}: ${describeValue(value)}`);
  return parts.length > 0 ? String(name === 'url' ? parts[0] : parts.join(' ')) : undefined;
}

const untyped = (names: string) => names.split(' ').map((name) => [name, undefined] as const);

/** The attributes that Storegraph itself reads. Those without a converter take any value. */
export const RESERVED: Record<CatalogKind, ReadonlyMap<string, Converter | undefined>> = {
  products: new Map<string, Converter | undefined>([
    ['title', toText],
    ['description', toText],
    ['url', toText],
    ['price', toAmount],
    ['sale_price', toAmount],
    ['original_price', toAmount],
    ['inventory', toUnits],
    ['availability', toFlag],
    ['default_sku', toFlag],
    ['category_paths', toCategoryPaths],
    ...untyped('brand color color_group size keywords currency slug thumb_image large_image swatch_image'),
  ]),
  articles: new Map<string, Converter | undefined>([
    ['title', toText],
    ['description', toText],
    ['url', toText],
    ['category_paths', toCategoryPaths],
    ...untyped('body category author_name publication_date product_ids'),
  ]),
};
