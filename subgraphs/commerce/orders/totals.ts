import { allocate, sum } from '../../../shared/money.js';
import { type CartPricing, discountOf, lineTotal, type PricedLine, subtotalOf } from '../carts/pricing.js';
import { type Market, minorUnitsIn } from '../market.js';
import type { LineDetails } from './line-details.js';
import type { ShippingMethods, Taxes } from './settings.js';
import { type Destination, type Taxable, type Taxed, taxesOn } from './taxes.js';

export interface ShippingOption {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly price: number;
}

/** The methods on offer for goods worth `spend` after discounts. Until the country is known, it rules out none. */
function shippingOptions(
  methods: ShippingMethods,
  market: Market,
  country: string | undefined,
  spend: number,
): ShippingOption[] {
  return Object.entries(methods).flatMap(([id, { name, description, freeFrom, ...method }]) => {
    const price = minorUnitsIn(market, method.price);
    if (price === undefined || method.channels?.includes(market.channel) === false) return [];
    if (country && method.countries?.includes(country) === false) return [];
    const threshold = freeFrom === undefined ? undefined : minorUnitsIn(market, freeFrom);
    return [{ id, name, description, price: spend >= (threshold ?? Infinity) ? 0 : price }];
  });
}

export interface OrderLine extends PricedLine, LineDetails, Partial<Taxed> {
  /** Its share of the discounts. */
  readonly discount: number;
  readonly tax: number;
}

/** The part of an order, shipping included, that is taxed at one rate. */
export interface TaxSubtotal {
  readonly rate: number;
  readonly net: number;
  readonly tax: number;
}

/**
 * In minor units: `total` is `subtotal` − `discount` + shipping − `taxDeducted`, plus `tax` unless the prices
 * include it. Orders from the first release lack the optional fields.
 */
export interface OrderTotals extends CartPricing {
  readonly lines: readonly OrderLine[];
  readonly shipping?: ShippingOption & { readonly tax: number; readonly taxDeducted?: number };
  readonly subtotal: number;
  readonly discount: number;
  readonly tax: number;
  readonly taxes?: readonly TaxSubtotal[];
  readonly taxIncluded: boolean;
  readonly taxDeducted?: number;
  readonly total: number;
}

/** What the shopper pays for a line, after discounts and with tax. */
export const grossOfLine = ({ taxIncluded }: OrderTotals, line: OrderLine): number =>
  lineTotal(line) - line.discount - (line.taxDeducted ?? 0) + (taxIncluded ? 0 : line.tax);

export interface ShippingAndTaxSettings {
  readonly shipping: ShippingMethods;
  readonly taxes: Taxes;
}

export interface ShippingChoice extends Destination {
  readonly methodId?: string;
}

/** Shipping is taxed like goods of this class, so a rate can exempt it. */
export const SHIPPING_TAX_CLASS = 'shipping';

export function optionsFor(
  pricing: CartPricing,
  { country }: Destination,
  { shipping }: ShippingAndTaxSettings,
): ShippingOption[] {
  return shippingOptions(shipping, pricing.market, country, subtotalOf(pricing) - discountOf(pricing));
}

/** Taxed like the goods, shipping is split over the lines by their value, or by quantity when all are free. */
function shippingTaxables(
  price: number,
  goods: readonly (Taxable & { quantity: number })[],
  { shipping }: Taxes,
): Taxable[] {
  if (shipping !== 'likeGoods') return [{ amount: price, taxClass: SHIPPING_TAX_CLASS }];
  const hasValue = goods.some(({ amount }) => amount > 0);
  const shares = allocate(
    price,
    goods.map(({ amount, quantity }) => (hasValue ? amount : quantity)),
  );
  return goods.map(({ taxClass }, index) => ({ amount: shares[index] ?? 0, taxClass }));
}

const sumOf = (taxed: readonly Taxed[]) => ({
  tax: sum(taxed.map((it) => it.tax)),
  taxDeducted: sum(taxed.map((it) => it.taxDeducted)),
});

function subtotalsByRate(
  taxables: readonly Taxable[],
  taxed: readonly Taxed[],
  included: boolean,
): TaxSubtotal[] {
  const byRate = new Map<number, TaxSubtotal>();
  for (const [index, { taxRate: rate, tax, taxDeducted }] of taxed.entries()) {
    const amount = taxables[index]?.amount;
    if (!amount) continue;
    const before = byRate.get(rate) ?? { net: 0, tax: 0 };
    const net = amount - taxDeducted - (included ? tax : 0);
    byRate.set(rate, { rate, net: before.net + net, tax: before.tax + tax });
  }
  return [...byRate.values()].sort((a, b) => a.rate - b.rate);
}

export function calculateTotals(
  pricing: CartPricing,
  choice: ShippingChoice,
  settings: ShippingAndTaxSettings,
): OrderTotals {
  const { market, discounts } = pricing;
  const options = optionsFor(pricing, choice, settings);
  const option = options.length === 1 ? options[0] : options.find(({ id }) => id === choice.methodId);
  const discounted = pricing.lines.map((line, index) => ({
    ...line,
    discount: sum(discounts.map(({ shares }) => shares[index] ?? 0)),
  }));

  const { included } = settings.taxes;
  const taxIncluded = Array.isArray(included) ? included.includes(market.channel) : included;
  const goods = discounted.map((line) => ({ ...line, amount: lineTotal(line) - line.discount }));
  const taxables = [...goods, ...shippingTaxables(option?.price ?? 0, goods, settings.taxes)];
  const taxed = taxesOn(taxables, settings.taxes, choice, taxIncluded);
  const { tax, taxDeducted } = sumOf(taxed);

  return {
    market,
    discounts,
    lines: discounted.map((line, index) => ({ ...line, tax: 0, ...taxed[index] })),
    shipping: option && { ...option, ...sumOf(taxed.slice(goods.length)) },
    subtotal: subtotalOf(pricing),
    discount: discountOf(pricing),
    tax,
    taxes: subtotalsByRate(taxables, taxed, taxIncluded),
    taxIncluded,
    taxDeducted,
    total: sum(taxables.map(({ amount }) => amount)) - taxDeducted + (taxIncluded ? 0 : tax),
  };
}
