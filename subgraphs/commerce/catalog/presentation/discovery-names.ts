import { type Attributes, type AttributeValue, own } from '../../../../shared/feeds/record.js';
import type { AttributeRules } from '../../../../shared/search/attribute-rules.js';
import { CHOICE_PLURALS } from '../../../../shared/search/discovery/facet-counts.js';
import { scalarsOf } from '../../../../shared/search/document.js';
import type { Product, ProductVariant } from '../product.js';
import { BEST_SELLER_NAMES, VARIANT_IMAGES } from '../product-document.js';

// Discovery's names for what a feed stores under another name, or not at all. The route's `fl` and the graph's
// `customAttrFields` both read them here.

function defined(values: Readonly<Record<string, AttributeValue | undefined>>): Attributes {
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, it]) => (it === undefined ? [] : [[name, it]])),
  );
}

export function productFields(product: Product): Attributes {
  return {
    pid: product.id,
    price: product.listPrice,
    sale_price: product.purchasePrice,
    price_range: [...product.priceRange],
    sale_price_range: [...product.salePriceRange],
  };
}

/** Those of the names that only stand for other attributes: `colors` and the like, and `bestSeller`. */
export function gatheredFields(
  product: Product,
  names: readonly string[],
  rules: AttributeRules,
): Attributes {
  const { attributes, variants } = product;
  const gathered: Record<string, AttributeValue | undefined> = {};
  for (const [name, plural] of CHOICE_PLURALS) {
    if (!names.includes(plural) || !rules.isReturned(name)) continue;
    const values = variants.flatMap((it) => scalarsOf(own(it.attributes, name) ?? own(attributes, name)));
    if (values.length > 0) gathered[plural] = [...new Set(values.map(String))];
  }
  for (const [name, other] of BEST_SELLER_NAMES) {
    if (names.includes(name) && rules.isReturned(other)) gathered[name] = own(attributes, other);
  }
  return defined(gathered);
}

/** `attributes` are the variant's returned ones, with those that it inherits. */
export function variantFields(variant: ProductVariant, attributes: Attributes): Attributes {
  const choices = [...CHOICE_PLURALS.keys()].map((name) => [`sku_${name}`, attributes[name]]);
  const images = VARIANT_IMAGES.map((name) => [
    `sku_${name}s`,
    attributes[name] && scalarsOf(attributes[name]),
  ]);
  return defined({
    ...Object.fromEntries([...choices, ...images]),
    skuid: variant.variantId,
    sku_price: variant.listPrice,
    sku_sale_price: variant.purchasePrice,
  });
}
