import { StoregraphError } from '../../../shared/errors.js';
import { presentItem, presentVariant } from '../catalog/presentation/item.js';
import type { Offer, Product } from '../catalog/product.js';
import { defaultOffer } from '../catalog/search-products.js';
import type { Listing, Shelf } from '../catalog/shelf.js';
import type { Item, ItemVariant } from '../generated/graph.js';
import type { ChosenItem } from './entries.js';

function requireListing(shelf: Shelf, reference: string): Listing {
  const listing = shelf.find(reference);
  if (!listing) throw new StoregraphError('ITEM_UNAVAILABLE', 'That item is not available.');
  return listing;
}

function chosen(product: Product, offer: Offer | undefined): ChosenItem {
  const name = String(offer?.attributes.title ?? product.attributes.title ?? product.id);
  return { productId: product.id, variantId: offer?.variantId, name };
}

/** For a wishlist, which can hold a product before its size is picked. */
export function wishlistItem(shelf: Shelf, reference: string): ChosenItem {
  const { product, offer } = requireListing(shelf, reference);
  return chosen(product, offer);
}

/** For a cart, where a product stands for its default variant. */
export function cartItem(shelf: Shelf, reference: string): ChosenItem {
  const { product, offer = defaultOffer(product) } = requireListing(shelf, reference);
  return chosen(product, offer);
}

type GraphItem = (Item & { __typename: 'Item' }) | (ItemVariant & { __typename: 'ItemVariant' });

/** The item as the catalog shows it now, or its bare name once it is gone. */
export function presentChosenItem(shelf: Shelf, { productId, variantId, name }: ChosenItem): GraphItem {
  const product = shelf.product(productId);
  const remnant = { itemId: { id: productId, code: variantId ?? productId }, displayName: name };
  if (variantId === undefined)
    return product ? presentItem(shelf, product) : { __typename: 'Item', ...remnant };
  const offer = product?.offers.find((it) => it.variantId === variantId);
  return product && offer ? presentVariant(shelf, product, offer) : { __typename: 'ItemVariant', ...remnant };
}
