import { LRUCache } from 'lru-cache';
import type { Scope } from '../../../../shared/channels/scope.js';
import { exponentOf, isCurrency } from '../../../../shared/money.js';
import type { MoneyAmount, Price } from '../../generated/graph.js';

/** Making a format takes a hundred times as long as using it. */
const formats = new LRUCache<string, Intl.NumberFormat>({ max: 200 });

export function formatAmount(amount: number, currency: string, locale: string): string {
  // An external connector may report any currency.
  if (!isCurrency(currency)) return `${amount} ${currency}`;
  const key = `${currency} ${locale}`;
  let format = formats.get(key);
  if (!format) {
    format = new Intl.NumberFormat(locale, {
      style: 'currency',
      currency,
      maximumFractionDigits: exponentOf(currency),
    });
    formats.set(key, format);
  }
  return format.format(amount);
}

class PresentedAmount implements MoneyAmount {
  readonly amount: number;
  readonly currency: string;
  readonly channelId: string;
  readonly #locale: string;
  #written: string | undefined;

  constructor(amount: number, currency: string, { locale, channel }: Scope) {
    this.amount = amount;
    this.currency = currency;
    this.channelId = channel;
    this.#locale = locale;
  }

  get displayValue(): string {
    this.#written ??= formatAmount(this.amount, this.currency, this.#locale);
    return this.#written;
  }
}

export function presentPrice(amount: number, currency: string, scope: Scope): Price {
  return { moneyAmounts: [new PresentedAmount(amount, currency, scope)] };
}
