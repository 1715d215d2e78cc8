import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { Configuration } from '../../../shared/config/configuration.js';
import { StoregraphError } from '../../../shared/errors.js';
import { findAddress } from '../accounts/address-book.js';
import { parseAddress } from '../accounts/address-form.js';
import { findCustomer } from '../accounts/customers.js';
import { parseEmail, requireActiveCart } from '../carts/cart-changes.js';
import type { Cart } from '../carts/cart-table.js';
import { type CartPricing, priceCart } from '../carts/pricing.js';
import { parseForm, textLine } from '../form-fields.js';
import type { SetOrderAddressInput, SetOrderDetailsInput } from '../generated/graph.js';
import type { ShopperContext } from '../shopper-context.js';
import type { StockLedger } from '../stock/stock-ledger.js';
import { lineDetails } from './line-details.js';
import type { Order } from './order.js';
import { findOrderBy, saveOrder } from './order-table.js';
import { shippingSettings, taxSettings } from './settings.js';
import {
  calculateTotals,
  type OrderTotals,
  optionsFor,
  type ShippingAndTaxSettings,
  type ShippingChoice,
  type ShippingOption,
} from './totals.js';

type OrderDetails = Omit<Order, 'totals'>;

const shippingAndTaxSettings = (config: Configuration): ShippingAndTaxSettings => ({
  shipping: config.get(shippingSettings),
  taxes: config.get(taxSettings),
});

const shippingChoiceOf = ({ shippingAddress, country, shippingMethodId }: OrderDetails): ShippingChoice => ({
  country: shippingAddress?.country ?? country,
  state: shippingAddress?.state,
  methodId: shippingMethodId,
});

export function totalsOf(details: OrderDetails, pricing: CartPricing, config: Configuration): OrderTotals {
  return calculateTotals(pricing, shippingChoiceOf(details), shippingAndTaxSettings(config));
}

export function shippingOptionsOf(order: Order, config: Configuration): ShippingOption[] {
  return optionsFor(order.totals, shippingChoiceOf(order), shippingAndTaxSettings(config));
}

/** Someone else's order is not found. A draft, like its cart, is found in its own channel alone. */
export async function findOwnOrder(
  context: ShopperContext,
  by: 'id' | 'number',
  value: string,
): Promise<Order | undefined> {
  const order = await findOrderBy(context.db, by, value);
  if (order?.shopperId !== context.shopperId) return undefined;
  return order.status !== 'DRAFT' || order.totals.market.channel === context.scope.channel
    ? order
    : undefined;
}

export async function requireOwnOrder(context: ShopperContext, id: string): Promise<Order> {
  const order = await findOwnOrder(context, 'id', id);
  if (!order) throw new StoregraphError('NOT_FOUND', 'There is no such order.');
  return order;
}

/** Prices the cart for ordering. A code that takes nothing off is dropped, so that it does not count as used. */
export async function orderablePricing(
  context: ShopperContext,
  cart: Cart,
  email: string | undefined,
): Promise<{ pricing: CartPricing; ledger: StockLedger }> {
  const { pricing, problems, items, ledger } = await priceCart(context, { ...cart, email });
  const [problem] = problems.values();
  if (problem) throw problem;
  if (pricing.lines.length === 0) throw new StoregraphError('ORDER_INCOMPLETE', 'The cart is empty.');
  const lines = pricing.lines.map((line) => {
    const item = items.get(line.id);
    return { ...line, ...(item && lineDetails(context.config, item.product, item.variant)) };
  });
  const discounts = pricing.discounts.filter((discount) => !discount.problem);
  return { pricing: { ...pricing, lines, discounts }, ledger };
}

function newDraft({ shopperId, scope }: ShopperContext, cart: Cart): OrderDetails {
  return {
    id: randomUUID(),
    shopperId,
    cartId: cart.id,
    catalog: scope.catalog,
    status: 'DRAFT',
    paymentState: 'UNPAID',
    createdAt: Date.now(),
    email: cart.email,
    country: cart.country,
    history: [],
  };
}

export async function contactOf(
  { db, customerId }: ShopperContext,
  { email }: OrderDetails,
): Promise<string | undefined> {
  return email ?? (customerId ? (await findCustomer(db, customerId))?.email : undefined);
}

/** A cart has one draft. Checking out again keeps its details, and is the only way that it takes new prices. */
export async function checkOut(context: ShopperContext, cartId: string): Promise<Order> {
  const { db, config } = context;
  const cart = await requireActiveCart(context, cartId);
  const draft = (await findOrderBy(db, 'cart_id', cart.id)) ?? newDraft(context, cart);
  const email = await contactOf(context, draft);
  const { pricing } = await orderablePricing(context, cart, email);
  return saveOrder(db, { ...draft, email, totals: totalsOf(draft, pricing, config) });
}

/** A copy with a new id, or a storefront's normalized cache would overwrite the address book's entry with it. */
async function addressFrom({ db, customerId }: ShopperContext, input?: SetOrderAddressInput | null) {
  const { addressId, address } = input ?? {};
  const saved = addressId && customerId ? await findAddress(db, customerId, addressId) : undefined;
  if (addressId && !saved)
    throw new StoregraphError('NOT_FOUND', 'That address is not in your address book.');
  const fields = saved ?? address;
  return fields ? { ...parseAddress(fields), id: randomUUID() } : undefined;
}

const paymentForm = z.object({ paymentMethodId: textLine });

export async function setOrderDetails(context: ShopperContext, input: SetOrderDetailsInput): Promise<Order> {
  const draft = await requireOwnOrder(context, input.id);
  if (draft.status !== 'DRAFT') throw new StoregraphError('CONFLICT', 'This order has been placed already.');

  const methodId = input.shipmentMethod?.shipmentMethodId || undefined;
  const details: OrderDetails = {
    ...draft,
    email: parseEmail(input.email) ?? draft.email,
    shippingAddress: (await addressFrom(context, input.shipmentAddress)) ?? draft.shippingAddress,
    billingAddress: (await addressFrom(context, input.billingAddress)) ?? draft.billingAddress,
    shippingMethodId: methodId ?? draft.shippingMethodId,
    paymentMethodId:
      parseForm(paymentForm, input.paymentMethod ?? {}).paymentMethodId ?? draft.paymentMethodId,
  };
  const order = { ...details, totals: totalsOf(details, draft.totals, context.config) };

  if (input.shipmentAddress && shippingOptionsOf(order, context.config).length === 0) {
    const shipsElsewhere = optionsFor(order.totals, {}, shippingAndTaxSettings(context.config)).length > 0;
    const where = shipsElsewhere
      ? 'to that country'
      : `orders in ${order.totals.market.currency} from this site`;
    throw new StoregraphError('SHIPPING_UNAVAILABLE', `We do not ship ${where}.`);
  }
  if (methodId && order.totals.shipping?.id !== methodId) {
    throw new StoregraphError(
      'SHIPPING_UNAVAILABLE',
      'That shipping method is not available for this order.',
    );
  }
  return saveOrder(context.db, order);
}
