import { z } from 'zod';
import { isCurrency, type Money, majorUnits, roundedMinorUnits } from '../../shared/money.js';
import { formatAmount } from './catalog/presentation/price.js';
import type { OrderAmount } from './generated/admin.js';
import type { MoneyAmount, Price } from './generated/graph.js';

const amount = z.number().min(0).max(1e11);

/** An amount in the configuration: one number in the shop's own currency, or one for each currency. */
export const configuredAmount = z.union(
  [amount, z.record(z.string().refine(isCurrency, 'Expected an ISO 4217 code such as USD'), amount)],
  {
    error: 'Expected an amount such as 4.90, or one for each currency such as { USD: 4.90, EUR: 4.50 }',
  },
);

export type ConfiguredAmount = z.infer<typeof configuredAmount>;

/** Where and in what a cart is priced. */
export interface Market {
  readonly channel: string;
  readonly locale: string;
  readonly currency: string;
  /** The default channel's currency, which bare amounts are in. */
  readonly homeCurrency: string;
}

/** Undefined when the amount is not given in the market's currency. Nothing is converted, but zero is zero. */
export function minorUnitsIn(
  { currency, homeCurrency }: Market,
  given: ConfiguredAmount,
): number | undefined {
  if (given === 0) return 0;
  const major = (typeof given === 'number' ? { [homeCurrency]: given } : given)[currency];
  return major === undefined ? undefined : roundedMinorUnits(major, currency);
}

/** As a shopper in the market reads it: $19.99. */
export function formatMinorUnits({ currency, locale }: Market, minorUnits: number): string {
  return formatAmount(majorUnits({ minorUnits, currency }), currency, locale);
}

export function presentAmount(market: Market, minorUnits: number): MoneyAmount {
  const { currency, channel } = market;
  const amount = majorUnits({ minorUnits, currency });
  return { amount, currency, channelId: channel, displayValue: formatMinorUnits(market, minorUnits) };
}

export function presentMarketPrice(market: Market, minorUnits: number): Price {
  return { moneyAmounts: [presentAmount(market, minorUnits)] };
}

export const presentAdminAmount = (money: Money): OrderAmount => ({ ...money, amount: majorUnits(money) });
