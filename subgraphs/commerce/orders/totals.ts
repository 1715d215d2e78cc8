import { sum } from '../../../shared/money.js';
import { type CartPricing, discountOf, lineTotal, type PricedLine, subtotalOf } from '../carts/pricing.js';
import { type Market, minorUnitsIn } from '../market.js';
import type { ShippingMethods, Taxes } from './settings.js';
import { type Destination, taxesOn } from './taxes.js';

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

export interface OrderLine extends PricedLine {
  /** Its share of the discounts. */
  readonly discount: number;
  readonly tax: number;
}

/** In minor units: `total` is `subtotal` − `discount` + shipping, plus `tax` unless the prices include it. */
export interface OrderTotals extends CartPricing {
  readonly lines: readonly OrderLine[];
  readonly shipping?: ShippingOption & { readonly tax: number };
  readonly subtotal: number;
  readonly discount: number;
  readonly tax: number;
  readonly taxIncluded: boolean;
  readonly total: number;
}

export interface ShippingAndTaxSettings {
  readonly shipping: ShippingMethods;
  readonly taxes: Taxes;
}

export interface ShippingChoice extends Destination {
  readonly methodId?: string;
}

/** Shipping is taxed like goods of this class, so a rate can exempt it. */
const SHIPPING_TAX_CLASS = 'shipping';

export function optionsFor(
  pricing: CartPricing,
  { country }: Destination,
  { shipping }: ShippingAndTaxSettings,
): ShippingOption[] {
  return shippingOptions(shipping, pricing.market, country, subtotalOf(pricing) - discountOf(pricing));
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

  const { included, rates } = settings.taxes;
  const taxIncluded = Array.isArray(included) ? included.includes(market.channel) : included;
  const taxables = [
    ...discounted.map((line) => ({ amount: lineTotal(line) - line.discount, taxClass: line.taxClass })),
    { amount: option?.price ?? 0, taxClass: SHIPPING_TAX_CLASS },
  ];
  const taxes = taxesOn(taxables, rates, choice, taxIncluded);

  return {
    market,
    discounts,
    lines: discounted.map((line, index) => ({ ...line, tax: taxes[index] ?? 0 })),
    shipping: option && { ...option, tax: taxes.at(-1) ?? 0 },
    subtotal: subtotalOf(pricing),
    discount: discountOf(pricing),
    tax: sum(taxes),
    taxIncluded,
    total: sum(taxables.map(({ amount }) => amount)) + (taxIncluded ? 0 : sum(taxes)),
  };
}
