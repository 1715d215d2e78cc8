import { type Attributes, own } from '../../../../shared/feeds/record.js';
import type { AttributeRules } from '../../../../shared/search/attribute-rules.js';
import { scalarsOf } from '../../../../shared/search/document.js';
import type { Attribute } from '../../generated/graph.js';
import type { Product } from '../product.js';
import { PRODUCT_CONVENTIONS } from '../product-document.js';
import { IMAGE_ATTRIBUTES } from './images.js';

/** These have fields of their own, so `customAttrs` holds them only on request. */
const SHOWN_ELSEWHERE = new Set([
  ...IMAGE_ATTRIBUTES,
  ...[
    'title',
    'description',
    'slug',
    'category_paths',
    'currency',
    'inventory',
    'availability',
    'default_sku',
  ],
  ...['price', 'sale_price', 'original_price'],
]);

const CHOICES = ['color', 'size'];
/** Variants differ in these too, but nobody picks one by them, unless an import marked one as an option. */
const BOOKKEEPING = /(?:^|[\W_])(?:price|cost|margin|images?|url|link|sku|id|stock|inventory)(?:$|[\W_])/i;

export function returnedAttributes(attributes: Attributes, rules: AttributeRules): Attributes {
  const names = Object.keys(attributes);
  if (names.every((name) => rules.isReturned(name))) return attributes;
  return Object.fromEntries(Object.entries(attributes).filter(([name]) => rules.isReturned(name)));
}

/** A hint can hold 100,000 names and applies to every item of a page, so whatever walks it is done once. */
const distinctNames = new WeakMap<readonly (string | null)[], readonly string[]>();
const namePositions = new WeakMap<readonly string[], ReadonlyMap<string, number>>();
const FEW_NAMES = 100;

/** Those of the names that the attributes have, in order, found from the attributes' side. */
function namesIn(attributes: Attributes, names: readonly string[]): string[] {
  const positions = namePositions.get(names) ?? new Map(names.map((name, at) => [name, at]));
  namePositions.set(names, positions);
  return Object.keys(attributes)
    .filter((name) => positions.has(name))
    .sort((a, b) => (positions.get(a) ?? 0) - (positions.get(b) ?? 0));
}

export function presentAttributes(attributes: Attributes, names: readonly string[]): Attribute[] {
  return (names.length > FEW_NAMES ? namesIn(attributes, names) : names)
    .map((name) => ({ name, values: scalarsOf(own(attributes, name)).map(String) }))
    .filter(({ values }) => values.length > 0);
}

/** The attributes that a hint names, else those that the shop names, if either does. */
export function askedNames(
  hinted: readonly (string | null)[] | null | undefined,
  configured: readonly string[] | undefined,
): readonly string[] | undefined {
  if (!hinted) return configured;
  const names =
    distinctNames.get(hinted) ?? [...new Set(hinted)].filter((name): name is string => Boolean(name));
  distinctNames.set(hinted, names);
  return names.length > 0 ? names : configured;
}

/** All that have no field of their own. */
export function customAttributeNames(attributes: Attributes): string[] {
  return Object.keys(attributes).filter((name) => !SHOWN_ELSEWHERE.has(name));
}

/** What a shopper picks a variant by: its own colour and size, and any other plain attribute in which variants differ. */
export function optionNames({ attributes, variants }: Product, rules: AttributeRules): string[] {
  const names = new Set(variants.flatMap((variant) => Object.keys(variant.attributes)));
  const isOption = (name: string): boolean => {
    if (CHOICES.includes(name)) return true;
    if (PRODUCT_CONVENTIONS.roles.has(name) || (BOOKKEEPING.test(name) && !name.startsWith('option_')))
      return false;
    const values = variants.map((variant) => own(variant.attributes, name) ?? own(attributes, name));
    return new Set(values.map(String)).size > 1;
  };
  return [...names].filter((name) => rules.isReturned(name) && !SHOWN_ELSEWHERE.has(name) && isOption(name));
}
