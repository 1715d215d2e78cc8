export const formatCount = (count: number): string => count.toLocaleString();

/** `1 product`, `2 products`. */
export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${formatCount(count)} ${count === 1 ? noun : plural}`;

/** Takes major units. A feed may name a currency that `Intl` would refuse. */
export function formatMoney(amount: number, currency: string): string {
  if (!/^[a-z]{3}$/i.test(currency)) return `${amount.toLocaleString()} ${currency}`;
  // By default `Intl` rounds to whole units in some currencies that have minor ones, such as HUF and COP.
  return amount.toLocaleString(undefined, { style: 'currency', currency, maximumFractionDigits: 4 });
}

/** In the reader's own time zone. */
export function formatTime(time: string | number): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

/** For a date that is the same wherever the reader is. */
export const formatUtcDay = (day: string): string =>
  new Date(day).toLocaleDateString(undefined, { dateStyle: 'medium', timeZone: 'UTC' });
