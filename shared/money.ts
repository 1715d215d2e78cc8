import { data as currencies } from 'currency-codes';
import { quote, StoregraphError } from './errors.js';

/** An exact amount: 19.99 USD is 1999 minor units, 1000 JPY is 1000, and 1.234 KWD is 1234. */
export interface Money {
  readonly minorUnits: number;
  /** An ISO 4217 code, in capitals. */
  readonly currency: string;
}

/** What ISO 4217 has gained since the library's list of June 2024: amendments 176 and 179. */
const NEWER_CURRENCIES = [
  { code: 'XCG', digits: 2 },
  { code: 'XAD', digits: 2 },
];

/** Withdrawn from ISO 4217. They stay, whatever the library does, because stored orders may be in them. */
const WITHDRAWN_CURRENCIES = ['ANG', 'BGN', 'CUC'].map((code) => ({ code, digits: 2 }));

const EXPONENTS = new Map(
  [...currencies, ...NEWER_CURRENCIES, ...WITHDRAWN_CURRENCIES].map(({ code, digits }) => [code, digits]),
);

/** Any decimal of up to 15 digits survives the trip through a GraphQL Float. */
export const MAX_MINOR_UNITS = 999_999_999_999_999;

export function isCurrency(code: string): boolean {
  return EXPONENTS.has(code);
}

/**
 * Reads a product's `currency` attribute, which feeds may pad, write in lower case or give as a list of one.
 * It is `undefined` when the attribute is blank, and `null` when it names no one ISO 4217 currency.
 */
export function readCurrency(value: unknown): string | null | undefined {
  if (value === undefined) return undefined;
  const code = String(value).trim().toUpperCase();
  if (code === '') return undefined;
  return isCurrency(code) ? code : null;
}

/** How many decimals the currency has, by ISO 4217. */
export function exponentOf(currency: string): number {
  const exponent = EXPONENTS.get(currency);
  if (exponent === undefined) {
    throw new StoregraphError('BAD_USER_INPUT', `${quote(currency)} is not an ISO 4217 currency code.`);
  }
  return exponent;
}

/** Converts an amount that a caller gave in major units. It is never rounded: what does not fit is refused. */
export function exactMoney(amount: number, currency: string): Money {
  const refuse = (why: string) => new StoregraphError('BAD_USER_INPUT', `The amount ${amount} ${why}.`);
  const exponent = exponentOf(currency);
  if (!Number.isFinite(amount)) throw refuse('is not a finite number');
  if (amount < 0) throw refuse('is negative');

  const money = { minorUnits: Math.abs(Math.round(amount * 10 ** exponent)), currency };
  if (money.minorUnits > MAX_MINOR_UNITS) throw refuse('has more than 15 digits');
  if (majorUnits(money) !== amount) throw refuse(`is too precise: ${currency} has ${exponent} decimals`);
  return money;
}

export function majorUnits({ minorUnits, currency }: Money): number {
  return minorUnits / 10 ** exponentOf(currency);
}

/** Shifts the decimal point in the text, since 1.005 × 100 is 100.49999999999999 in binary. */
function shifted(amount: number, places: number): number {
  const [digits, exponent] = amount.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + places}`);
}

/** Converts a price from a feed or the configuration, which may have more decimals. Halves round up. */
export function roundedMinorUnits(amount: number, currency: string): number {
  return Math.round(shifted(amount, exponentOf(currency)));
}

const PERCENT_DECIMALS = 6;
const scaled = (percent: number): bigint => BigInt(Math.round(shifted(percent, PERCENT_DECIMALS)));

/** `units × percent ÷ of`, exactly, with halves rounded up. The tax within a gross price is of 100 + percent. */
export function percentOf(units: number, percent: number, of = 100): number {
  return Number((2n * BigInt(units) * scaled(percent) + scaled(of)) / (2n * scaled(of)));
}

/** Splits whole units in proportion to the weights. The largest remainders get what rounding leaves over. */
export function allocate(units: number, weights: readonly number[]): number[] {
  const whole = BigInt(sum(weights) || 1);
  const shares = weights.map((weight) => {
    const exact = BigInt(units) * BigInt(weight);
    return { units: Number(exact / whole), remainder: Number(exact % whole) };
  });
  const leftOver = units - sum(shares.map((share) => share.units));
  for (const share of shares.toSorted((a, b) => b.remainder - a.remainder).slice(0, leftOver)) share.units++;
  return shares.map((share) => share.units);
}

export function sum(units: readonly number[]): number {
  return units.reduce((total, next) => total + next, 0);
}
