import type { Attributes, CategoryPath } from '../../../shared/feeds/record.js';

/** One thing that can be bought: a variant, or a product that has none. Prices keep the feed's decimals. */
export interface ProductVariant {
  /** Absent when the product has no variants. */
  readonly variantId?: string;
  /** The variant's own attributes, with its view's overrides. The rest it inherits from the product. */
  readonly attributes: Attributes;
  readonly listPrice: number;
  readonly purchasePrice: number;
}

/** A product as one view shows it to shoppers. */
export interface Product {
  readonly id: string;
  /** The base attributes with the view's overrides, private ones included. */
  readonly attributes: Attributes;
  readonly categoryPaths: readonly CategoryPath[];
  /** The available, priced variants, in the feed's order. A product without any is not shown. */
  readonly variants: readonly ProductVariant[];
  readonly listPrice: number;
  readonly purchasePrice: number;
  readonly priceRange: readonly [low: number, high: number];
  readonly salePriceRange: readonly [low: number, high: number];
}

export function defaultVariant({ variants }: Product): ProductVariant | undefined {
  return variants.find(({ attributes }) => attributes.default_sku === true) ?? variants[0];
}
