import { z } from 'zod';
import type { Scope } from '../../../../shared/channels/scope.js';
import { sum } from '../../../../shared/money.js';
import type { Cart, CartEntry, Discount } from '../../generated/graph.js';
import { type Amount, amount, price, priceOf, unitsOfMultiple } from './amounts.js';
import { presentVariant } from './items.js';
import { type Product, productsWithIds, type Variant, variantShape, variantsOf } from './products.js';
import type { Project } from './project.js';
import { localizedText, reference } from './values.js';

const lineFields = {
  id: z.string(),
  name: localizedText,
  quantity: z.number(),
  totalPrice: amount,
  discountedPricePerQuantity: z.array(z.unknown()).default([]),
};

const lineShape = z.object({
  ...lineFields,
  productId: z.string(),
  variant: variantShape,
  price,
  lineItemMode: z.string().default('Standard'),
  distributionChannel: reference.optional(),
  supplyChannel: reference.optional(),
});

/** A fee, a voucher or the like, which has no product. */
const customLineShape = z.object({ ...lineFields, slug: z.string(), money: amount });

const shippingShape = z.object({ price: amount, discountedPrice: z.object({ value: amount }).optional() });

const discountShape = z.object({
  state: z.string(),
  discountCode: z.object({ id: z.string(), obj: z.object({ code: z.string() }).optional() }),
});

export const cartShape = z.object({
  id: z.string(),
  version: z.number(),
  cartState: z.string(),
  lineItems: z.array(lineShape),
  customLineItems: z.array(customLineShape).default([]),
  /** With shipping, and after every discount. */
  totalPrice: amount,
  priceRoundingMode: z.string().default('HalfEven'),
  /** A cart has one or the other, by its shipping mode. */
  shippingInfo: shippingShape.optional(),
  shipping: z.array(z.object({ shippingInfo: shippingShape })).default([]),
  discountCodes: z.array(discountShape).default([]),
});

export type StoredCart = z.infer<typeof cartShape>;
type Line = z.infer<typeof lineShape>;
type CustomLine = z.infer<typeof customLineShape>;

/** A cart discount adds such a line. It carries the item's regular price, and costs nothing. */
export const isGift = ({ lineItemMode }: Line): boolean => lineItemMode === 'GiftLineItem';

/** A reference that the backend did not expand has only its id, which serves to remove it all the same. */
export const codeOf = ({ discountCode }: z.infer<typeof discountShape>): string =>
  discountCode.obj?.code ?? discountCode.id;

function presentDiscount(discount: z.infer<typeof discountShape>): Discount {
  const problem = discount.state === 'MatchesCart' ? null : 'This code takes nothing off this cart.';
  return { code: codeOf(discount), type: 'Cart', targetIds: [], problem };
}

const productOf = (id: string, name: Line['name'], masterVariant: Variant): Product => ({
  id,
  name,
  masterVariant,
  variants: [],
  categories: [],
  attributes: [],
});

function presentEntry(line: Line, products: readonly Product[], scope: Scope): CartEntry {
  const { id, productId, name, quantity, totalPrice } = line;
  const product = products.find((it) => it.id === productId);
  const variant = product && variantsOf(product).find((it) => it.id === line.variant.id);
  return {
    id,
    quantity,
    listPrice: priceOf(line.price.list, scope),
    purchasePrice: priceOf(isGift(line) ? { ...totalPrice, units: 0 } : line.price.purchase, scope),
    totalPrice: priceOf(totalPrice, scope),
    problem: variant ? null : 'This item is no longer on sale.',
    customAttrs: [],
    items: [
      presentVariant(product ?? productOf(productId, name, line.variant), variant ?? line.variant, { scope }),
    ],
  };
}

/** Storefronts take an entry's name from its item, so a custom line is given one. */
function presentCustomEntry(line: CustomLine, scope: Scope): CartEntry {
  const { id, name, slug, money, quantity, totalPrice } = line;
  const variant = { id: 1, sku: slug, price: { list: money, purchase: money }, attributes: [], images: [] };
  return {
    id,
    quantity,
    listPrice: priceOf(money, scope),
    purchasePrice: priceOf(money, scope),
    totalPrice: priceOf(totalPrice, scope),
    customAttrs: [],
    items: [presentVariant(productOf(id, name, variant), variant, { scope })],
  };
}

/** The backend has no total at regular prices. Only a line that is discounted has to be worked out. */
function listTotalOf({ lineItems, customLineItems, totalPrice, priceRoundingMode }: StoredCart): Amount {
  const unitsOf = (line: Line | CustomLine, regular: Amount, isReduced = false) =>
    isReduced || line.discountedPricePerQuantity.length > 0
      ? unitsOfMultiple(regular, line.quantity, totalPrice.digits, priceRoundingMode)
      : line.totalPrice.units;
  const units = sum([
    ...lineItems.map((it) => unitsOf(it, it.price.list, isGift(it) || it.price.purchase !== it.price.list)),
    ...customLineItems.map((it) => unitsOf(it, it.money)),
  ]);
  return { ...totalPrice, units };
}

function totalBeforeShipping({ totalPrice, shippingInfo, shipping }: StoredCart): Amount {
  const methods = [shippingInfo ?? [], shipping.map((it) => it.shippingInfo)].flat();
  const charges = methods.map((it) => it.discountedPrice?.value ?? it.price);
  const units =
    totalPrice.units - sum(charges.map((it) => unitsOfMultiple(it, 1, totalPrice.digits, 'HalfEven')));
  // A discount on the total can cover the goods and a part of the shipping too.
  return { ...totalPrice, units: Math.max(units, Math.min(0, totalPrice.units)) };
}

/** Fetches whole products, since a line item's partial copy would overwrite them in the client's cache. */
export async function presentCart(project: Project, scope: Scope, cart: StoredCart): Promise<Cart> {
  const { id, version, cartState, lineItems, customLineItems } = cart;
  const products = await productsWithIds(
    project,
    scope,
    lineItems.map(({ productId }) => productId),
  );
  return {
    id,
    revision: version,
    active: cartState === 'Active',
    state: cartState.toUpperCase(),
    entries: [
      ...lineItems.map((line) => presentEntry(line, products, scope)),
      ...customLineItems.map((line) => presentCustomEntry(line, scope)),
    ],
    totalQuantity: sum(lineItems.map(({ quantity }) => quantity)),
    totalListPrice: priceOf(listTotalOf(cart), scope),
    totalPurchasePrice: priceOf(totalBeforeShipping(cart), scope),
    discounts: cart.discountCodes.map(presentDiscount),
  };
}
