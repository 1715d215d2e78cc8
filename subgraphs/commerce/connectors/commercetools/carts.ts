import { createKeyedMutex } from '../../../../shared/async/mutex.js';
import type { Caller } from '../../../../shared/auth/caller.js';
import { notSupported } from '../../../../shared/channels/connector-names.js';
import { StoregraphError } from '../../../../shared/errors.js';
import { parseAddress } from '../../accounts/address-form.js';
import { parseEmail } from '../../carts/cart-changes.js';
import { checkedQuantity } from '../../carts/entries.js';
import type { Operations } from '../../connector.js';
import type {
  AddToCartInput,
  CreateCartInput,
  RemoveFromCartInput,
  UpdateCartInput,
} from '../../generated/graph.js';
import { respond } from '../../mutation-response.js';
import { codeOf, isGift, presentCart, type StoredCart } from './cart-shape.js';
import type { GuestSessions } from './guest-sessions.js';
import { findListings } from './products.js';
import type { Project, UpdateAction } from './project.js';
import { ShopperCarts } from './shopper-carts.js';

const codesIn = (input: UpdateCartInput['discountCodes']) => [
  ...new Set(input?.map((code) => code?.trim() ?? '')),
];

function setQuantity(
  cart: StoredCart,
  entryId: string | null | undefined,
  quantity?: number | null,
): UpdateAction {
  if (!entryId) throw new StoregraphError('BAD_USER_INPUT', 'The entry is missing: give its entryId.');
  if (cart.customLineItems.some(({ id }) => id === entryId)) {
    throw new StoregraphError('CONFLICT', 'The shop added this entry, and only the shop can change it.');
  }
  const line = cart.lineItems.find(({ id }) => id === entryId);
  if (!line) throw new StoregraphError('NOT_FOUND', 'That entry is no longer there.');
  if (quantity === 0) return { action: 'removeLineItem', lineItemId: line.id };
  if (isGift(line)) throw new StoregraphError('CONFLICT', 'A gift can be removed, but not changed.');
  return {
    action: 'changeLineItemQuantity',
    lineItemId: line.id,
    quantity: checkedQuantity(quantity ?? line.quantity),
  };
}

function planUpdate(cart: StoredCart, { entryId, quantity, discountCodes }: UpdateCartInput): UpdateAction[] {
  const editsEntry = entryId || typeof quantity === 'number' || !discountCodes;
  const fresh = codesIn(discountCodes).filter((code) => !cart.discountCodes.map(codeOf).includes(code));
  return [
    ...(editsEntry ? [setQuantity(cart, entryId, quantity)] : []),
    ...fresh.map((code) => ({ action: 'addDiscountCode', code })),
  ];
}

function planRemoval(cart: StoredCart, { entryId, discountCodes }: RemoveFromCartInput): UpdateAction[] {
  const unwanted = cart.discountCodes.filter((discount) => codesIn(discountCodes).includes(codeOf(discount)));
  return [
    ...(entryId || !discountCodes ? [setQuantity(cart, entryId, 0)] : []),
    ...unwanted.map(({ discountCode: { id } }) => ({
      action: 'removeDiscountCode',
      discountCode: { typeId: 'discount-code', id },
    })),
  ];
}

const channelOf = (channel?: { id: string }) => channel && { typeId: 'channel', id: channel.id };

async function createCart(carts: ShopperCarts, input: CreateCartInput): Promise<StoredCart> {
  const lines = input.oldCartId ? (await carts.require(input.oldCartId)).lineItems : [];
  return carts.create({
    customerEmail: parseEmail(input.customerEmail),
    country: input.country ? parseAddress({ country: input.country }).country : undefined,
    // A copy of a gift would be an ordinary line at its full price. The discount adds the gift again.
    lineItems: lines
      .filter((line) => !isGift(line))
      .map((line) => ({
        productId: line.productId,
        variantId: line.variant.id,
        quantity: line.quantity,
        distributionChannel: channelOf(line.distributionChannel),
        supplyChannel: channelOf(line.supplyChannel),
      })),
  });
}

export function cartOperations(project: Project, sessions: GuestSessions): Operations {
  // Quick clicks would otherwise race each other for the cart's version, or each start a cart.
  const exclusively = createKeyedMutex();

  const change = (caller: Caller, message: string, work: (carts: ShopperCarts) => Promise<StoredCart>) =>
    respond(message, async () => {
      const [shopper, scope] = [await caller.requireAccess(), project.scopeOf(caller)];
      const cart = await exclusively(shopper.shopperId, async () =>
        work(new ShopperCarts(project, scope, await sessions.open(shopper))),
      );
      return { cart: await presentCart(project, scope, cart) };
    });

  function refuseAttributes({ customAttrs }: AddToCartInput | UpdateCartInput): void {
    if (customAttrs?.length) throw notSupported(project.name, 'attributes on cart entries');
  }

  async function addToCart(carts: ShopperCarts, input: AddToCartInput): Promise<StoredCart> {
    refuseAttributes(input);
    const quantity = checkedQuantity(input.quantity ?? 1);
    const [listing] = await findListings(project, carts.scope, [input.itemId]);
    if (!listing) throw new StoregraphError('ITEM_UNAVAILABLE', 'That item is not on sale.');
    const line = { productId: listing.product.id, variantId: listing.variant.id, quantity };
    const id = input.cartId || (await carts.find(undefined))?.id;
    return id
      ? carts.update(id, () => [{ action: 'addLineItem', ...line }])
      : carts.create({ lineItems: [line] });
  }

  return {
    Query: {
      async getCart(_, { id }, caller) {
        const scope = project.scopeOf(caller);
        const shopper = await sessions.find(await caller.requireAccess());
        const cart = shopper && (await new ShopperCarts(project, scope, shopper).find(id));
        return cart ? presentCart(project, scope, cart) : null;
      },
    },
    Mutation: {
      createCart: (_, { createCartInput: input }, caller) =>
        change(caller, 'The cart was started.', (carts) => createCart(carts, input)),
      addToCart: (_, { addToCartInput: input }, caller) =>
        change(caller, 'It is in your cart.', (carts) => addToCart(carts, input)),
      updateCart: (_, { updateCartInput: input }, caller) =>
        change(caller, 'Your cart was changed.', (carts) => {
          refuseAttributes(input);
          return carts.update(input.cartId, (cart) => planUpdate(cart, input));
        }),
      removeFromCart: (_, { removeFromCartInput: input }, caller) =>
        change(caller, 'It was removed from your cart.', (carts) =>
          carts.update(input.cartId, (cart) => planRemoval(cart, input)),
        ),
      removeCart: (_, { cartId }, caller) =>
        change(caller, 'The cart was removed.', (carts) => carts.remove(cartId)),
    },
  };
}
