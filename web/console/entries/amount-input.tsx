import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { z } from 'zod';
import { useQuery } from '../api/hooks';
import { DecimalInput } from '../ui/decimal-input';
import { formatMoney } from '../ui/format';
import { Entries } from './generated/entries';
import { DEFAULT_CHANNEL } from './use-entries';
import { type FieldProps, type Numeric, numeric, unlessEmpty } from './written';

/** One number in the default channel's currency, or one for each currency. */
export const writtenAmount = z.union([numeric, z.record(z.string(), numeric)]);
export type Amount = z.output<typeof writtenAmount>;

const withCurrency = z.object({
  currency: z
    .string()
    .regex(/^[a-z]{3}$/i)
    .toUpperCase(),
});
const DEFAULT_CURRENCY = 'USD';

/** The channels' currencies, the default channel's first. There is none until they have loaded. */
export function useCurrencies(): string[] {
  const entries = useQuery(Entries, { section: 'channels' }).data?.configEntries;
  const channels = entries?.filter(({ origin }) => origin !== 'DELETED') ?? [];
  const values = [channels.find(({ id }) => id === DEFAULT_CHANNEL), ...channels].map((it) => it?.value);
  return entries
    ? [...new Set(values.map((it) => withCurrency.safeParse(it).data?.currency ?? DEFAULT_CURRENCY))]
    : [];
}

/** A bare zero is zero in every currency. */
function byCurrency(
  amount: Amount | undefined,
  currencies: readonly string[],
): Record<string, Numeric | undefined> {
  if (typeof amount === 'object' || amount === undefined) return { ...amount };
  return Object.fromEntries((amount === 0 ? currencies : currencies.slice(0, 1)).map((it) => [it, amount]));
}

export function describeAmount(amount: Amount, currencies: readonly string[]): string {
  return Object.entries(byCurrency(amount, currencies))
    .map(([currency, it]) => (typeof it === 'number' ? formatMoney(it, currency) : `${it} ${currency}`))
    .join(' / ');
}

interface AmountInputProps extends FieldProps<Amount | undefined> {
  readonly label: string;
  /** In one currency at least. */
  readonly required?: boolean;
}

export function AmountInput({ label, required, value, onChange }: AmountInputProps): ReactNode {
  const currencies = useCurrencies();
  const amounts = byCurrency(value, currencies);
  const shown = [...new Set([...currencies, ...Object.keys(amounts)])];

  function change(currency: string, amount: number | undefined): void {
    if (shown.length === 1 && typeof value !== 'object') onChange(amount);
    else {
      const given = Object.entries({ ...amounts, [currency]: amount }).flatMap(([key, it]) =>
        it === undefined ? [] : [[key, it] as const],
      );
      onChange(unlessEmpty(Object.fromEntries(given)));
    }
  }

  return (
    <SimpleGrid cols={{ base: 1, xs: Math.min(Math.max(shown.length, 2), 3) }} verticalSpacing="xs">
      {shown.map((currency, index) => (
        <DecimalInput
          key={currency}
          label={`${label} in ${currency}`}
          required={required && index === 0 && value === undefined}
          value={amounts[currency]}
          onChange={(amount) => change(currency, amount)}
        />
      ))}
    </SimpleGrid>
  );
}
