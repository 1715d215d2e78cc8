import { StoregraphError } from '../../../shared/errors.js';
import type { CatalogView, ReferencedItem } from '../catalog/catalog-view.js';
import { presentItem, presentVariant } from '../catalog/presentation/item.js';
import { defaultVariant, itemName, type Product, type ProductVariant } from '../catalog/product.js';
import type { Item, ItemVariant } from '../generated/graph.js';
import type { ChosenItem } from './entries.js';

function requireItem(catalogView: CatalogView, reference: string): ReferencedItem {
  const item = catalogView.find(reference);
  if (!item) throw new StoregraphError('ITEM_UNAVAILABLE', 'That item is not available.');
  return item;
}

function chosen(product: Product, variant: ProductVariant | undefined): ChosenItem {
  return { productId: product.id, variantId: variant?.variantId, name: itemName(product, variant) };
}

/** For a wishlist, which can hold a product before its size is picked. */
export function wishlistItem(catalogView: CatalogView, reference: string): ChosenItem {
  const { product, variant } = requireItem(catalogView, reference);
  return chosen(product, variant);
}

/** For a cart, where a product stands for its default variant. */
export function cartItem(catalogView: CatalogView, reference: string): ChosenItem {
  const { product, variant = defaultVariant(product) } = requireItem(catalogView, reference);
  return chosen(product, variant);
}

type GraphItem = (Item & { __typename: 'Item' }) | (ItemVariant & { __typename: 'ItemVariant' });

/** The item as the catalog shows it now, or its bare name once it is gone. */
export function presentChosenItem(
  catalogView: CatalogView,
  { productId, variantId, name }: ChosenItem,
): GraphItem {
  const product = catalogView.product(productId);
  const remnant = { itemId: { id: productId, code: variantId ?? productId }, displayName: name };
  if (variantId === undefined)
    return product ? presentItem(catalogView, product) : { __typename: 'Item', ...remnant };
  const variant = product?.variants.find((it) => it.variantId === variantId);
  return product && variant
    ? presentVariant(catalogView, product, variant)
    : { __typename: 'ItemVariant', ...remnant };
}
