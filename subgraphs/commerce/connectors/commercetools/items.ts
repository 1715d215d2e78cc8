import type { Scope } from '../../../../shared/channels/scope.js';
import type { Attribute, ImageSet, Item, ItemVariant, QueryHintInput } from '../../generated/graph.js';
import { type Amount, decimalOf, priceOf } from './amounts.js';
import type { Categories } from './categories.js';
import { type Product, type Variant, variantCode, variantsOf } from './products.js';
import { attributeTexts, translate } from './values.js';

/** What items are shown in: the scope has the project's language as its locale. */
export interface PresentationContext {
  readonly scope: Scope;
  readonly categories: Categories;
  readonly hint?: QueryHintInput | null;
}

function presentAttributes(attributes: Product['attributes'], { locale }: Scope): Attribute[] {
  return attributes.map(({ name, value }) => ({ name, values: attributeTexts(value, locale) }));
}

function only(attributes: Attribute[], asked: QueryHintInput['customAttrFields']): Attribute[] {
  return asked?.length ? attributes.filter(({ name }) => asked.includes(name)) : attributes;
}

/** The attributes in which the variants differ. */
function optionNames(product: Product): string[] {
  const variants = variantsOf(product);
  const names = new Set(variants.flatMap(({ attributes }) => attributes.map(({ name }) => name)));
  const valueIn = ({ attributes }: Variant, name: string) =>
    JSON.stringify(attributes.find((it) => it.name === name));
  return [...names].filter((name) => new Set(variants.map((variant) => valueIn(variant, name))).size > 1);
}

function presentImages({ images }: Variant): ImageSet | null {
  const all = images.map(({ url, dimensions }) => ({ link: { href: url }, dimension: dimensions }));
  if (all.length === 0) return null;
  const variants = all.map((image, index) => ({ name: `image-${index + 1}`, image }));
  return { original: all[0], thumbnail: all[0], variants };
}

function rangeOf(amounts: readonly Amount[]): number[] | null {
  const numbers = amounts.map(decimalOf);
  return numbers.length > 0 ? [Math.min(...numbers), Math.max(...numbers)] : null;
}

/** What an item shares with each of its variants. */
function sharedFields(product: Product, variant: Variant, scope: Scope) {
  return {
    displayName: translate(product.name, scope.locale),
    description: translate(product.description, scope.locale),
    imageSet: presentImages(variant) ?? presentImages(product.masterVariant),
    listPrice: variant.price && priceOf(variant.price.list, scope),
    purchasePrice: variant.price && priceOf(variant.price.purchase, scope),
  };
}

const identity = ({ id, key, name, slug }: Product, { locale }: Scope) => ({
  itemId: { id, code: key ?? id },
  displayName: translate(name, locale),
  slug: translate(slug, locale),
});

function presentStock({ availability }: Variant): ItemVariant['availability'] {
  if (!availability) return null;
  const channels = Object.entries(availability.channels).map(([channelId, stock]) => ({
    ...stock,
    channelId,
    inStock: stock.isOnStock,
  }));
  return { ...availability, inStock: availability.isOnStock ?? channels.some((it) => it.inStock), channels };
}

export function presentVariant(
  product: Product,
  variant: Variant,
  { scope, hint }: Omit<PresentationContext, 'categories'>,
  options: readonly string[] = optionNames(product),
): ItemVariant & { readonly __typename: 'ItemVariant' } {
  const attributes = presentAttributes(variant.attributes, scope);
  return {
    __typename: 'ItemVariant',
    ...sharedFields(product, variant, scope),
    itemId: { id: product.id, code: variantCode(variant) },
    master: variant.id === product.masterVariant.id,
    varAttrs: attributes.filter(({ name }) => options.includes(name)),
    customAttrs: only(attributes, hint?.customVariantAttrFields),
    allAttrs: [...presentAttributes(product.attributes, scope), ...attributes],
    mainItem: identity(product, scope),
    availability: presentStock(variant),
  };
}

export function presentItem(product: Product, context: PresentationContext): Item {
  const { scope, categories, hint } = context;
  const [variants, options] = [variantsOf(product), optionNames(product)];
  const prices = variants.flatMap(({ price }) => price ?? []);
  const common = product.masterVariant.attributes.filter(({ name }) => !options.includes(name));
  const allAttrs = presentAttributes([...product.attributes, ...common], scope);
  return {
    ...sharedFields(product, variants.find(({ price }) => price) ?? product.masterVariant, scope),
    ...identity(product, scope),
    priceRange: rangeOf(prices.map(({ list }) => list)),
    salePriceRange: rangeOf(prices.map(({ purchase }) => purchase)),
    customAttrs: only(allAttrs, hint?.customAttrFields),
    allAttrs,
    varAttrTypes: options.map((name) => ({ name })),
    variants: variants.map((variant) => presentVariant(product, variant, context, options)),
    categories: product.categories.flatMap(({ id }) => categories.get(id) ?? []),
  };
}
