import { type Level, textOf } from './stored-product';

/** The product itself or one variant, in a view or outside any. */
export interface Place {
  readonly variantId?: string | null;
  readonly view?: string | null;
}

export interface Offer {
  readonly price: number | null;
  readonly salePrice: number | null;
  readonly available: boolean | null;
}

/** What stands at that place itself. Null is inherited. */
export function ownOffer(product: Level, { variantId, view }: Place): Offer {
  const level = view ? product.views.get(view) : product;
  const attributes = (variantId ? level?.variants.get(variantId) : level)?.attributes;
  const [price, salePrice, available] = ['price', 'sale_price', 'availability'].map((it) =>
    attributes?.get(it),
  );
  return {
    price: typeof price === 'number' ? price : null,
    salePrice: typeof salePrice === 'number' ? salePrice : null,
    available: typeof available === 'boolean' ? available : null,
  };
}

function inView(product: Level, place: Place): Offer {
  const [own, base] = [ownOffer(product, place), ownOffer(product, { variantId: place.variantId })];
  return {
    price: own.price ?? base.price,
    salePrice: own.salePrice ?? base.salePrice,
    available: own.available ?? base.available,
  };
}

/** With what it inherits. As on the server, the product's sale does not reach a variant with another price. */
export function effectiveOffer(product: Level, place: Place): Offer {
  const [own, whole] = [inView(product, place), inView(product, { view: place.view })];
  const price = own.price ?? whole.price;
  const sharesSale = whole.price === null || whole.price === price;
  const isExcluded = product.views.get(place.view ?? '')?.variants.get(place.variantId ?? '')?.isExcluded;
  return {
    price,
    salePrice: own.salePrice ?? (sharesSale ? whole.salePrice : null),
    available: own.available !== false && whole.available !== false && !isExcluded,
  };
}

/** The price that a place has without one of its own. */
export function inheritedPrice(product: Level, { variantId, view }: Place): number | null {
  if (!variantId) return view ? ownOffer(product, {}).price : null;
  return (view ? ownOffer(product, { variantId }).price : null) ?? inView(product, { view }).price;
}

/** Such as `Black · 6 (12382), view “de”`. */
export function describePlace(product: Level, { variantId, view }: Place): string {
  const attributes = product.variants.get(variantId ?? '')?.attributes;
  const options = ['color', 'size'].map((name) => textOf(attributes?.get(name))).filter(Boolean);
  const variant = options.length > 0 ? `${options.join(' · ')} (${variantId})` : variantId;
  return `${variant || 'The product'}${view ? `, view “${view}”` : ''}`;
}
