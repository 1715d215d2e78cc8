import { z } from 'zod';
import type { Scope } from '../../../../shared/channels/scope.js';
import { exponentOf, isCurrency, type Money, roundedMinorUnits } from '../../../../shared/money.js';
import { presentPrice } from '../../catalog/presentation/price.js';
import type { Price } from '../../generated/graph.js';

/** `units ÷ 10^digits`. The digits are the amount's own, which need not be those of ISO 4217. */
export interface Amount {
  readonly units: number;
  readonly digits: number;
  readonly currency: string;
}

/** A code such as `HUF0` is the backend's name for that currency without its minor unit. */
const WITHOUT_MINOR_UNIT = /(?<=^[A-Z]{3})0$/;

/** In a high-precision amount, `fractionDigits` belongs to `preciseAmount`, and `centAmount` is rounded. */
export const amount = z
  .object({
    centAmount: z.number(),
    preciseAmount: z.number().optional(),
    fractionDigits: z.number().optional(),
    currencyCode: z.string(),
  })
  .transform(
    ({ centAmount, preciseAmount, fractionDigits, currencyCode }): Amount => ({
      units: preciseAmount ?? centAmount,
      // A currency that has a minor unit goes without it only under such a code.
      digits: fractionDigits || (isCurrency(currencyCode) ? exponentOf(currencyCode) : 0),
      currency: currencyCode.replace(WITHOUT_MINOR_UNIT, ''),
    }),
  );

export const price = z
  .object({ value: amount, discounted: z.object({ value: amount }).optional() })
  .transform(({ value, discounted }) => ({ list: value, purchase: discounted?.value ?? value }));

export const decimalOf = ({ units, digits }: Amount): number => units / 10 ** digits;

export const priceOf = (value: Amount, scope: Scope): Price =>
  presentPrice(decimalOf(value), value.currency, scope);

export const moneyOf = (value: Amount): Money => ({
  minorUnits: roundedMinorUnits(decimalOf(value), value.currency),
  currency: value.currency,
});

/** The units of `quantity` times an amount, at the given digits, under one of the backend's rounding modes. */
export function unitsOfMultiple(unit: Amount, quantity: number, digits: number, rounding: string): number {
  const exact = BigInt(unit.units) * BigInt(quantity) * 10n ** BigInt(digits);
  const [size, divisor] = [exact < 0n ? -exact : exact, 10n ** BigInt(unit.digits)];
  const [whole, twiceRest] = [size / divisor, 2n * (size % divisor)];
  const halfGoesUp = rounding === 'HalfUp' || (rounding === 'HalfEven' && whole % 2n === 1n);
  const goesUp = twiceRest > divisor || (twiceRest === divisor && halfGoesUp);
  return Math.sign(unit.units) * (Number(whole) + Number(goesUp));
}
