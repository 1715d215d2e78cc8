import type { Scope } from '../../../shared/channels/scope.js';
import type { Stock } from '../../../shared/feeds/inventory.js';
import type { Attributes, CategoryPath } from '../../../shared/feeds/record.js';

/** One thing that can be bought. A product without variants is its own only one. Prices keep the feed's decimals. */
export interface ProductVariant {
  /** Absent when the product has no variants. */
  readonly variantId?: string;
  /** Its own title, or else the product's. */
  readonly name?: string;
  /** The variant's own attributes, with its view's overrides. The rest it inherits from the product. */
  readonly attributes: Attributes;
  readonly listPrice: number;
  readonly purchasePrice: number;
  /** The `inventory` value that it draws on. Without one, it is either unlimited or marked as sold out. */
  readonly stock?: Stock;
  /** What `stock` has left. Sales count only in a product from the catalog: a cart reads them in its own transaction. */
  readonly unitsLeft?: number;
  readonly inStock: boolean;
}

/**
 * A product as one view shows it to shoppers. `resolveProduct` reads its commercial facts from the feed's attributes,
 * and the catalog, the index, carts and orders all take them from here.
 */
export interface Product {
  readonly id: string;
  readonly name?: string;
  /** An ISO 4217 code. Absent when the feed leaves it to the channel: read it through `currencyOf`. */
  readonly currency?: string;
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

export function currencyOf(product: Product, scope: Scope): string {
  return product.currency ?? scope.currency;
}

export function defaultVariant({ variants }: Product): ProductVariant | undefined {
  return variants.find(({ attributes }) => attributes.default_sku === true) ?? variants[0];
}

/** What a cart, a wishlist or an order calls it. */
export function itemName(product: Product, variant: ProductVariant | undefined): string {
  return (variant ?? product).name ?? product.id;
}
