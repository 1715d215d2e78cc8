import { z } from 'zod';
import type { Scope } from '../../../../shared/channels/scope.js';
import type { Cart, CartEntry, Discount } from '../../generated/graph.js';
import { presentVariant } from './items.js';
import { type Product, productsWithIds, variantShape, variantsOf } from './products.js';
import type { Project } from './project.js';
import { localizedText, money, price, priceOf } from './values.js';

const lineShape = z.object({
  id: z.string(),
  productId: z.string(),
  name: localizedText,
  variant: variantShape,
  quantity: z.number(),
  price,
});

const discountShape = z.object({
  state: z.string(),
  discountCode: z.object({ id: z.string(), obj: z.object({ code: z.string() }).optional() }),
});

export const cartShape = z.object({
  id: z.string(),
  version: z.number(),
  cartState: z.string(),
  lineItems: z.array(lineShape),
  totalPrice: money,
  discountCodes: z.array(discountShape).default([]),
});

export type StoredCart = z.infer<typeof cartShape>;

/** A reference that the backend did not expand has only its id, which serves to remove it all the same. */
export const codeOf = ({ discountCode }: z.infer<typeof discountShape>): string =>
  discountCode.obj?.code ?? discountCode.id;

function presentDiscount(discount: z.infer<typeof discountShape>): Discount {
  const problem = discount.state === 'MatchesCart' ? null : 'This code takes nothing off this cart.';
  return { code: codeOf(discount), type: 'Cart', targetIds: [], problem };
}

function presentEntry(
  line: z.infer<typeof lineShape>,
  products: readonly Product[],
  scope: Scope,
): CartEntry {
  const { id, productId, name, quantity } = line;
  const product = products.find((it) => it.id === productId);
  const variant = product && variantsOf(product).find((it) => it.id === line.variant.id);
  const snapshot = {
    id: productId,
    name,
    masterVariant: line.variant,
    variants: [],
    categories: [],
    attributes: [],
  };
  return {
    id,
    quantity,
    listPrice: priceOf(line.price.list, scope),
    purchasePrice: priceOf(line.price.purchase, scope),
    totalPrice: priceOf(
      { ...line.price.purchase, minorUnits: line.price.purchase.minorUnits * quantity },
      scope,
    ),
    problem: variant ? null : 'This item is no longer on sale.',
    customAttrs: [],
    items: [presentVariant(product ?? snapshot, variant ?? line.variant, { scope })],
  };
}

/** Fetches whole products, since a line item's partial copy would overwrite them in the client's cache. */
export async function presentCart(project: Project, scope: Scope, cart: StoredCart): Promise<Cart> {
  const { id, version, cartState, lineItems, totalPrice } = cart;
  const products = await productsWithIds(
    project,
    scope,
    lineItems.map(({ productId }) => productId),
  );
  const listTotal = lineItems.reduce((sum, line) => sum + line.price.list.minorUnits * line.quantity, 0);
  return {
    id,
    revision: version,
    active: cartState === 'Active',
    state: cartState.toUpperCase(),
    entries: lineItems.map((line) => presentEntry(line, products, scope)),
    totalQuantity: lineItems.reduce((sum, { quantity }) => sum + quantity, 0),
    totalListPrice: priceOf({ ...totalPrice, minorUnits: listTotal }, scope),
    totalPurchasePrice: priceOf(totalPrice, scope),
    discounts: cart.discountCodes.map(presentDiscount),
  };
}
