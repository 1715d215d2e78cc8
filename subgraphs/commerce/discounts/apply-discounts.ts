import { quote } from '../../../shared/errors.js';
import { allocate, percentOf, sum } from '../../../shared/money.js';
import { formatMinorUnits, type Market, minorUnitsIn } from '../market.js';
import type { DiscountRule } from './settings.js';

/** A code in a cart, with what is known about it. */
export interface DiscountCode {
  readonly code: string;
  readonly rule: DiscountRule | undefined;
  readonly uses: number;
  /** How many of those are this shopper's. */
  readonly ownUses?: number;
}

export interface AppliedDiscount {
  readonly code: string;
  readonly percent?: number;
  /** What it takes off each line, in minor units. */
  readonly shares: readonly number[];
  /** Why it takes nothing off. */
  readonly problem?: string;
}

/** Finishes the sentence "The code … ". */
function rejectionReason(
  { rule, uses, ownUses = 0 }: DiscountCode,
  subtotal: number,
  market: Market,
  now: number,
): string | undefined {
  if (!rule || rule.channels?.includes(market.channel) === false) return 'is not valid';
  if (now < (rule.start ?? -Infinity)) return 'is not valid yet';
  if (now > (rule.end ?? Infinity)) return 'has expired';
  if (uses >= (rule.maxUses ?? Infinity)) return 'has been used up';
  if (ownUses >= (rule.maxUsesPerCustomer ?? Infinity)) return 'has been used as often as one customer may';

  const minimum = minorUnitsIn(market, rule.minimumSpend);
  if (minimum === undefined || minorUnitsIn(market, rule.amount ?? 0) === undefined) {
    return `is not valid for prices in ${market.currency}`;
  }
  return subtotal < minimum ? `needs a spend of at least ${formatMinorUnits(market, minimum)}` : undefined;
}

function reduction({ percent, amount = 0 }: DiscountRule, units: number, market: Market): number {
  return percent ? percentOf(units, percent) : Math.min(units, minorUnitsIn(market, amount) ?? 0);
}

/** Applies codes in order, each to what the earlier ones left. It is rounded once, then split over the lines. */
export function applyDiscounts(
  discountCodes: readonly DiscountCode[],
  lineTotals: readonly number[],
  market: Market,
  now: number,
): AppliedDiscount[] {
  const granted: DiscountCode[] = [];
  let left = lineTotals;

  return discountCodes.map((discountCode) => {
    const { code, rule } = discountCode;
    const conflicting = granted.find((other) => !other.rule?.combinable || !rule?.combinable);
    const why =
      rejectionReason(discountCode, sum(lineTotals), market, now) ??
      (conflicting && `cannot be combined with ${quote(conflicting.code)}`);
    if (!rule || why) return { code, shares: left.map(() => 0), problem: `The code ${quote(code)} ${why}.` };

    const shares = allocate(reduction(rule, sum(left), market), left);
    left = left.map((units, line) => units - (shares[line] ?? 0));
    granted.push(discountCode);
    return { code, percent: rule.percent, shares };
  });
}
