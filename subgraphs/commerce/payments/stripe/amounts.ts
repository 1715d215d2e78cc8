// Stripe's decimals are not always those of ISO 4217: https://docs.stripe.com/currencies
import { exponentOf, type Money } from '../../../../shared/money.js';

/** ISK and UGX have no decimals either, but Stripe counts them in hundredths. */
const ZERO_DECIMAL = new Set('BIF CLP DJF GNF JPY KMF KRW MGA PYG RWF VND VUV XAF XOF XPF'.split(' '));

/** Stripe counts these in thousandths, and takes multiples of ten alone. */
const THREE_DECIMAL = new Set(['BHD', 'JOD', 'KWD', 'OMR', 'TND']);

function stripeExponentOf(currency: string): number {
  if (ZERO_DECIMAL.has(currency)) return 0;
  return THREE_DECIMAL.has(currency) ? 3 : 2;
}

const shift = (units: number, places: number): number =>
  places < 0 ? units / 10 ** -places : units * 10 ** places;

/** Undefined when Stripe cannot take exactly this amount. It is never rounded. */
export function toStripeAmount({ minorUnits, currency }: Money): number | undefined {
  const amount = shift(minorUnits, stripeExponentOf(currency) - exponentOf(currency));
  return Number.isInteger(minorUnits) && amount % (THREE_DECIMAL.has(currency) ? 10 : 1) === 0
    ? amount
    : undefined;
}

export function fromStripeAmount(amount: number, code: string): Money {
  const currency = code.toUpperCase();
  return { minorUnits: shift(amount, exponentOf(currency) - stripeExponentOf(currency)), currency };
}
