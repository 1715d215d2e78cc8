import { z } from 'zod';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { parseAddress } from '../accounts/address-form.js';
import { canonicalCode } from '../discounts/settings.js';
import { emailAddress, parseForm } from '../form-fields.js';
import type { CreateCartInput, RemoveFromCartInput, UpdateCartInput } from '../generated/graph.js';
import type { ShopperContext } from '../shopper-context.js';
import { type Cart, emptyCart, findCart, removed, saveCart } from './cart-table.js';
import { addEntry, type CartEntry, copyOf, removeEntry, updateEntry } from './entries.js';
import { capToStock, readPricedItems } from './priced-items.js';
import { type PricedCart, priceCart } from './pricing.js';

const MAX_CODES = 10;

const contactForm = z.object({ email: emailAddress.optional() });

export const parseEmail = (text?: string | null): string | undefined =>
  parseForm(contactForm, { email: text || undefined }).email;

async function requireCart(context: ShopperContext, id?: string | null): Promise<Cart> {
  const cart = await findCart(context, id);
  if (!cart) throw new StoregraphError('NOT_FOUND', 'There is no such cart.');
  return cart;
}

export async function requireActiveCart(context: ShopperContext, id?: string | null): Promise<Cart> {
  const cart = await requireCart(context, id);
  if (cart.state === 'ACTIVE') return cart;
  throw new StoregraphError(
    'CART_CLOSED',
    `This cart has been ${cart.state.toLowerCase()}. Start a new one.`,
  );
}

function parseCodes(input: readonly (string | null)[] | null | undefined): string[] {
  const codes = [...new Set(input?.map((code) => canonicalCode(code ?? '')))];
  if (codes.includes('')) throw new StoregraphError('DISCOUNT_INVALID', 'The discount code is empty.');
  return codes;
}

/** Validates only what the change adds, so that a shopper can always fix a cart that has become invalid. */
async function saveChange(context: ShopperContext, before: Cart, after: Cart): Promise<PricedCart> {
  if (after.codes.length > MAX_CODES) {
    throw new StoregraphError('LIMIT_EXCEEDED', `A cart holds at most ${MAX_CODES} discount codes.`);
  }
  const priced = await priceCart(context, after);
  for (const { id, quantity } of after.entries) {
    const problem = priced.problems.get(id);
    if (problem && quantity > (before.entries.find((entry) => entry.id === id)?.quantity ?? 0)) throw problem;
  }
  for (const { code, problem } of priced.pricing.discounts) {
    if (problem && !before.codes.includes(code)) throw new StoregraphError('DISCOUNT_INVALID', problem);
  }
  return { ...priced, cart: await saveCart(context, after) };
}

export async function createCart(context: ShopperContext, input: CreateCartInput): Promise<PricedCart> {
  const old = input.oldCartId ? await requireCart(context, input.oldCartId) : undefined;
  // If it stayed active, it would become the current cart again once its copy is ordered.
  if (old?.state === 'ACTIVE') await saveCart(context, removed(old));
  const cart = {
    ...emptyCart(),
    entries: old?.entries.map(copyOf) ?? [],
    email: parseEmail(input.customerEmail),
    country: input.country ? parseAddress({ country: input.country }).country : undefined,
  };
  return priceCart(context, await saveCart(context, cart));
}

export async function addToCart(
  context: ShopperContext,
  id: string | null | undefined,
  entry: CartEntry,
): Promise<PricedCart> {
  const cart = id ? await requireActiveCart(context, id) : ((await findCart(context)) ?? emptyCart());
  return saveChange(context, cart, { ...cart, entries: addEntry(cart.entries, entry) });
}

export async function updateCart(context: ShopperContext, input: UpdateCartInput): Promise<PricedCart> {
  const { cartId, entryId, quantity, customAttrs, discountCodes } = input;
  const cart = await requireActiveCart(context, cartId);
  const editsEntry = entryId || typeof quantity === 'number' || customAttrs || !discountCodes;
  return saveChange(context, cart, {
    ...cart,
    entries: editsEntry ? updateEntry(cart.entries, entryId, input) : cart.entries,
    codes: [...new Set([...cart.codes, ...parseCodes(discountCodes)])],
  });
}

export async function removeFromCart(
  context: ShopperContext,
  input: RemoveFromCartInput,
): Promise<PricedCart> {
  const { cartId, entryId, discountCodes } = input;
  const cart = await requireActiveCart(context, cartId);
  const unwanted = parseCodes(discountCodes);
  return saveChange(context, cart, {
    ...cart,
    entries: entryId || !discountCodes ? removeEntry(cart.entries, entryId) : cart.entries,
    codes: cart.codes.filter((code) => !unwanted.includes(code)),
  });
}

export async function removeCart(context: ShopperContext, id?: string | null): Promise<PricedCart> {
  const cart = await requireActiveCart(context, id);
  return priceCart(context, await saveCart(context, removed(cart)));
}

/** Replaces the cart's entries with what is in stock of an earlier order. The message names what is short. */
export async function reorder(
  context: ShopperContext,
  ordered: readonly CartEntry[],
): Promise<PricedCart & { message?: string }> {
  const wanted = ordered.map(copyOf);
  const priced = await readPricedItems(context, wanted);
  const { items } = priced;
  const entries = capToStock(wanted, priced).filter(
    ({ id }) => items.has(id) && items.get(id)?.supply?.left !== 0,
  );
  if (entries.length === 0) {
    throw new StoregraphError('ITEM_UNAVAILABLE', 'Nothing in that order is available any more.');
  }
  const short = wanted.filter(
    (entry) => entries.find(({ id }) => id === entry.id)?.quantity !== entry.quantity,
  );
  const names = short.map(({ name }) => quote(name)).join(', ');
  const message = names
    ? `Part of the order is in your cart. We have too few or none of ${names}.`
    : undefined;
  const cart = (await findCart(context)) ?? emptyCart();
  return { ...(await priceCart(context, await saveCart(context, { ...cart, entries }))), message };
}
