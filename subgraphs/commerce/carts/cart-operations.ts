import type { Caller } from '../../../shared/auth/caller.js';
import { sum } from '../../../shared/money.js';
import type { Catalog } from '../catalog/catalog.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import type { Operations } from '../connector.js';
import type { Cart } from '../generated/graph.js';
import { presentMarketPrice } from '../market.js';
import { respond } from '../mutation-response.js';
import type { ShopperContext, ShopperContexts } from '../shopper-context.js';
import { addToCart, createCart, removeCart, removeFromCart, updateCart } from './cart-changes.js';
import { findCart } from './cart-table.js';
import { cartItem, presentChosenItem } from './chosen-items.js';
import { newEntry } from './entries.js';
import {
  discountOf,
  lineTotal,
  listTotalOf,
  type PricedCart,
  presentDiscounts,
  priceCart,
  subtotalOf,
} from './pricing.js';

export function presentCart(catalogView: CatalogView, { cart, pricing, problems }: PricedCart): Cart {
  const { market, lines } = pricing;
  return {
    id: cart.id,
    revision: cart.revision,
    state: cart.state,
    active: cart.state === 'ACTIVE',
    totalQuantity: sum(cart.entries.map(({ quantity }) => quantity)),
    totalListPrice: presentMarketPrice(market, listTotalOf(lines)),
    totalPurchasePrice: presentMarketPrice(market, subtotalOf(pricing) - discountOf(pricing)),
    discounts: presentDiscounts(pricing),
    entries: cart.entries.map((entry) => {
      const line = lines.find(({ id }) => id === entry.id);
      return {
        id: entry.id,
        quantity: entry.quantity,
        customAttrs: entry.attributes,
        items: [presentChosenItem(catalogView, entry)],
        problem: problems.get(entry.id)?.message,
        listPrice: line && presentMarketPrice(market, line.listPrice),
        purchasePrice: line && presentMarketPrice(market, line.unitPrice),
        totalPrice: line && presentMarketPrice(market, lineTotal(line)),
      };
    }),
  };
}

export function cartOperations(contexts: ShopperContexts, catalog: Catalog): Operations {
  function change(caller: Caller, done: string, work: (context: ShopperContext) => Promise<PricedCart>) {
    return respond(done, async () => {
      const priced = await contexts.write(caller, work);
      return { cart: presentCart(catalog.view(caller.scope), priced) };
    });
  }

  return {
    Query: {
      getCart: (_, { id }, caller) =>
        contexts.read(caller, async (context) => {
          const cart = await findCart(context, id);
          return cart ? presentCart(catalog.view(caller.scope), await priceCart(context, cart)) : null;
        }),
    },
    Mutation: {
      createCart: (_, { createCartInput }, caller) =>
        change(caller, 'The cart was created.', (context) => createCart(context, createCartInput)),
      addToCart: (_, { addToCartInput: input }, caller) =>
        change(caller, 'The item is in your cart.', (context) => {
          const item = cartItem(catalog.view(caller.scope), input.itemId);
          return addToCart(context, input.cartId, newEntry(item, input));
        }),
      updateCart: (_, { updateCartInput }, caller) =>
        change(caller, 'The cart was updated.', (context) => updateCart(context, updateCartInput)),
      removeFromCart: (_, { removeFromCartInput }, caller) =>
        change(caller, 'The cart was updated.', (context) => removeFromCart(context, removeFromCartInput)),
      removeCart: (_, { cartId }, caller) =>
        change(caller, 'The cart was removed.', (context) => removeCart(context, cartId)),
    },
  };
}
