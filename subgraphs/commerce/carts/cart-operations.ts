import type { Caller } from '../../../shared/auth/caller.js';
import { sum } from '../../../shared/money.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Shelf } from '../catalog/shelf.js';
import type { Operations } from '../connectors/connector.js';
import type { Cart } from '../generated/graph.js';
import { respond } from '../mutation-response.js';
import { requireOwnOrder } from '../orders/checkout.js';
import { showDiscounts, showPrice } from '../shopping/amounts.js';
import { itemToBuy, showItem } from '../shopping/items.js';
import type { Visit, Visits } from '../shopping/visit.js';
import { discountOf, lineTotal, type PricedCart, priceCart, subtotalOf } from './basket.js';
import { addToCart, createCart, removeCart, removeFromCart, reorder, updateCart } from './cart-changes.js';
import { findCart } from './cart-table.js';
import { newEntry } from './entries.js';

function showCart(shelf: Shelf, { cart, basket, problems }: PricedCart): Cart {
  const { market, lines } = basket;
  return {
    id: cart.id,
    revision: cart.revision,
    state: cart.state,
    active: cart.state === 'ACTIVE',
    totalQuantity: sum(cart.entries.map(({ quantity }) => quantity)),
    totalListPrice: showPrice(market, sum(lines.map(({ listPrice, quantity }) => listPrice * quantity))),
    totalPurchasePrice: showPrice(market, subtotalOf(basket) - discountOf(basket)),
    discounts: showDiscounts(basket),
    entries: cart.entries.map((entry) => {
      const line = lines.find(({ id }) => id === entry.id);
      return {
        id: entry.id,
        quantity: entry.quantity,
        customAttrs: entry.attributes,
        items: [showItem(shelf, entry)],
        problem: problems.get(entry.id)?.message,
        listPrice: line && showPrice(market, line.listPrice),
        purchasePrice: line && showPrice(market, line.unitPrice),
        totalPrice: line && showPrice(market, lineTotal(line)),
      };
    }),
  };
}

export function cartOperations(visits: Visits, catalog: Catalog): Operations {
  function change(
    caller: Caller,
    done: string,
    work: (visit: Visit) => Promise<PricedCart & { message?: string }>,
  ) {
    return respond(done, async () => {
      const { message = done, ...priced } = await visits.write(caller, work);
      return { message, cart: showCart(catalog.shelf(caller.scope), priced) };
    });
  }

  return {
    Query: {
      getCart: (_, { id }, caller) =>
        visits.read(caller, async (visit) => {
          const cart = await findCart(visit, id);
          return cart ? showCart(catalog.shelf(caller.scope), await priceCart(visit, cart)) : null;
        }),
    },
    Mutation: {
      createCart: (_, { createCartInput }, caller) =>
        change(caller, 'The cart was created.', (visit) => createCart(visit, createCartInput)),
      addToCart: (_, { addToCartInput: input }, caller) =>
        change(caller, 'The item is in your cart.', (visit) => {
          const item = itemToBuy(catalog.shelf(caller.scope), input.itemId);
          return addToCart(visit, input.cartId, newEntry(item, input));
        }),
      updateCart: (_, { updateCartInput }, caller) =>
        change(caller, 'The cart was updated.', (visit) => updateCart(visit, updateCartInput)),
      removeFromCart: (_, { removeFromCartInput }, caller) =>
        change(caller, 'The cart was updated.', (visit) => removeFromCart(visit, removeFromCartInput)),
      removeCart: (_, { cartId }, caller) =>
        change(caller, 'The cart was removed.', (visit) => removeCart(visit, cartId)),
      updateCartByOrder: (_, { orderId }, caller) =>
        change(caller, 'The order is in your cart.', async (visit) =>
          reorder(visit, (await requireOwnOrder(visit, orderId)).bill.lines),
        ),
    },
  };
}
