import { isDeepStrictEqual } from 'node:util';
import { describeValue, FeedError, type Warn } from '../errors.js';
import {
  type Attributes,
  type AttributeValue,
  type CatalogRecord,
  type Dictionary,
  own,
  put,
  type VariantRecord,
} from '../record.js';

/** How a product from a table changes the stored one, in a delta. */
export interface MergeRules {
  /** The attributes that the table has a column for. These go when their cell is blank, and all others stay. */
  readonly covered: ReadonlySet<string>;
  /** The table holds all of a product's variants, so the others are removed. */
  readonly listsAllVariants: boolean;
  /** The row cannot make a product. */
  readonly mustExist: boolean;
  /** That of the default channel. */
  readonly currency?: string;
  /** Takes the place of these rules, for a file that adds to the products of another. */
  readonly supplement?: (stored: CatalogRecord, given: CatalogRecord) => CatalogRecord;
  /** The row's id may be that of a variant, or a SKU. These are its other ways to name one. */
  readonly lookUp?: {
    readonly variant?: string;
    readonly sku?: string;
    readonly options?: readonly string[];
  };
}

type Variants = Dictionary<VariantRecord>;

const PRICES = /^(price|original_price|(private\.)?(scheduled_)?sale_(price|starts_at|ends_at))$/;
/** What a product says for all its variants, and so is not handed down to those that a table leaves out. */
const PRODUCT_WIDE = new Set(
  'title description brand url currency category_paths thumb_image large_image'.split(' '),
);

/** A layout may fill these in without a column for them, as it takes a summary for a missing description. */
const DERIVED = ['description'];

/** Keeps the order of names, since records are compared as JSON text. */
function mergeAttributes(
  stored: Attributes = {},
  given: Attributes = {},
  covered: ReadonlySet<string>,
): Attributes {
  const merged: Record<string, AttributeValue> = { ...stored, ...given };
  for (const name of Object.keys(stored))
    if (covered.has(name) && !Object.hasOwn(given, name)) delete merged[name];
  for (const name of DERIVED)
    if (!covered.has(name) && stored[name] !== undefined) merged[name] = stored[name];
  // A count overrides `in_stock`, and so must make way for it.
  if (given.in_stock !== undefined && given.inventory === undefined) delete merged.inventory;
  if (given.in_stock === true) delete merged.in_stock;
  return merged;
}

/** Without a SKU column, a table gives variants other ids than before. Their options still tell which they are. */
function withStoredIds(
  stored: Variants,
  given: Variants,
  covered: ReadonlySet<string>,
): [string, VariantRecord][] {
  const entries = Object.entries(given);
  const options = Object.keys(entries[0]?.[1].attributes ?? {}).filter((name) => !covered.has(name));
  if (options.length === 0 || covered.has('sku')) return entries;
  const choiceOf = ({ attributes }: VariantRecord) =>
    JSON.stringify(options.map((name) => own(attributes, name)));
  const unnamed = Object.entries(stored).filter(([id]) => !Object.hasOwn(given, id));
  const byChoice = new Map(unnamed.map(([id, variant]) => [choiceOf(variant), id]));
  return entries.map(([id, variant]) => [
    Object.hasOwn(stored, id) ? id : (byChoice.get(choiceOf(variant)) ?? id),
    variant,
  ]);
}

/** The values that variants inherited, and that the product no longer has. */
function outdated(before: Attributes = {}, after: Attributes): Attributes {
  const changed = Object.entries(before).filter(
    ([name, value]) => !PRODUCT_WIDE.has(name) && !isDeepStrictEqual(value, own(after, name)),
  );
  return Object.fromEntries(changed);
}

function mergeVariants(
  stored: CatalogRecord,
  given: Variants,
  attributes: Attributes,
  rules: MergeRules,
  warn: Warn,
): Variants {
  const before = stored.variants ?? {};
  const named = new Map(
    rules.listsAllVariants ? withStoredIds(before, given, rules.covered) : Object.entries(given),
  );
  const inherited = outdated(stored.attributes, attributes);
  const variants: Record<string, VariantRecord> = {};
  for (const [id, variant] of Object.entries(before)) {
    if (named.has(id)) put(variants, id, variant);
    else if (rules.listsAllVariants) warn('REMOVED_VARIANT', id);
    else put(variants, id, { attributes: { ...variant.attributes, ...inherited, ...variant.attributes } });
  }
  for (const [id, variant] of named) {
    put(variants, id, {
      attributes: mergeAttributes(own(before, id)?.attributes, variant.attributes, rules.covered),
    });
  }
  return variants;
}

/** A product's new price is its variants' too, if they all cost the same. Its stock is theirs if there is only one. */
function spreadOffer(
  id: string,
  variants: Variants,
  given: Attributes,
  { covered }: MergeRules,
  warn: Warn,
): Variants {
  const all = Object.values(variants).map(({ attributes }) => attributes ?? {});
  const hasOnePrice = all.every(({ price }) => price === all[0]?.price);
  const isSpread = (name: string) =>
    PRICES.test(name) ? hasOnePrice : /^(inventory|in_stock)$/.test(name) && all.length === 1;
  for (const name of ['price', 'sale_price', 'inventory']) {
    const isOverridden = all.some(
      (it) => it[name] !== undefined || (name === 'sale_price' && it.price !== undefined),
    );
    if (given[name] !== undefined && !isSpread(name) && isOverridden)
      warn('OVERRIDDEN_VALUE', `the variants of ${id} each have their own ${name}; name them by id or SKU`);
  }
  const offer = Object.fromEntries(Object.entries(given).filter(([name]) => isSpread(name)));
  const cleared = new Set(
    [...covered].filter((name) => isSpread(name) && name !== 'price' && name !== 'inventory'),
  );
  const spread = Object.entries(variants).map(([variantId, variant]) => {
    const hasOwnOffer = Object.keys(variant.attributes ?? {}).some(isSpread);
    return [
      variantId,
      hasOwnOffer ? { attributes: mergeAttributes(variant.attributes, offer, cleared) } : variant,
    ];
  });
  return Object.fromEntries(spread);
}

function warnIfUnseen(id: string, given: Attributes, merged: Attributes, warn: Warn): void {
  if (
    given.price !== undefined &&
    given.sale_price === undefined &&
    Number(merged.sale_price) < Number(given.price)
  )
    warn('OVERRIDDEN_VALUE', `${id} still sells at its sale price; a blank sale_price column ends the sale`);
  if (Number(given.inventory) > 0 && given.availability === undefined && merged.availability === false)
    warn('OVERRIDDEN_VALUE', `${id} has stock, but is still unavailable; an availability column shows it`);
}

function checkCurrency(stored: CatalogRecord, { currency }: Attributes): void {
  const before = stored.attributes?.currency;
  if (currency === undefined || before === undefined || String(before).toUpperCase() === currency) return;
  const message = `This price is in ${currency}, but the product's are in ${describeValue(before)}. Send the whole product.`;
  throw new FeedError('INVALID_VALUE', message);
}

/** The stored product with a row's values on one of its variants. */
export function mergeIntoVariant(
  stored: CatalogRecord,
  variantId: string,
  given: Attributes,
  { covered, currency: ofChannel }: MergeRules,
  warn: Warn,
): CatalogRecord {
  checkCurrency(stored, given);
  const { currency, ...ownValues } = given;
  if (currency !== undefined && currency !== ofChannel && stored.attributes?.currency === undefined)
    warn('UNUSED_CURRENCY', `${currency} for ${variantId}`);
  const attributes = mergeAttributes(own(stored.variants, variantId)?.attributes, ownValues, covered);
  warnIfUnseen(variantId, given, attributes, warn);
  return { ...stored, variants: { ...stored.variants, [variantId]: { attributes } } };
}

/** The stored product with what a table says of it. Neither argument is changed. */
export function mergeProduct(
  id: string,
  stored: CatalogRecord,
  given: CatalogRecord,
  rules: MergeRules,
  warn: Warn,
): CatalogRecord {
  const offer = given.attributes ?? {};
  if (rules.mustExist) checkCurrency(stored, offer);
  const attributes = mergeAttributes(stored.attributes, offer, rules.covered);
  warnIfUnseen(id, offer, attributes, warn);

  const variants =
    given.variants || rules.listsAllVariants
      ? mergeVariants(stored, given.variants ?? {}, attributes, rules, warn)
      : spreadOffer(id, stored.variants ?? {}, offer, rules, warn);
  const views = { ...stored.views };
  for (const [name, view] of Object.entries(given.views ?? {})) {
    const before = own(views, name);
    const ownVariants = Object.entries(view.variants ?? {}).map(([variantId, variant]) => {
      const earlier = own(before?.variants, variantId);
      return [
        variantId,
        { ...earlier, attributes: mergeAttributes(earlier?.attributes, variant.attributes, rules.covered) },
      ];
    });
    const kept = Object.entries(before?.variants ?? {}).filter(([variantId]) =>
      Object.hasOwn(variants, variantId),
    );
    const inView = [...kept, ...ownVariants];
    put(views, name, {
      attributes: mergeAttributes(before?.attributes, view.attributes, rules.covered),
      ...(inView.length > 0 && { variants: Object.fromEntries(inView) }),
    });
  }
  return {
    attributes,
    ...(Object.keys(variants).length > 0 && { variants }),
    ...((stored.views ?? given.views) && { views }),
  };
}
