import { z } from 'zod';
import type { Scope } from '../../../../shared/channels/scope.js';
import { type Money, majorUnits } from '../../../../shared/money.js';
import { presentPrice } from '../../catalog/presentation/price.js';
import type { Price } from '../../generated/graph.js';

/** Despite its name, `centAmount` is in the currency's own minor unit. */
export const money = z
  .object({ centAmount: z.number(), currencyCode: z.string() })
  .transform(({ centAmount, currencyCode }): Money => ({ minorUnits: centAmount, currency: currencyCode }));

export const price = z
  .object({ value: money, discounted: z.object({ value: money }).optional() })
  .transform(({ value, discounted }) => ({ list: value, purchase: discounted?.value ?? value }));

export const localizedText = z.record(z.string(), z.string());

export const reference = z.object({ id: z.string() });

export const priceOf = (amount: Money, scope: Scope): Price =>
  presentPrice(majorUnits(amount), amount.currency, scope);

const languageOf = (locale: string) => locale.split('-')[0];

/** The text in this locale, else in another of its language, else in any. */
export function translate(texts: Readonly<Record<string, string>> = {}, locale: string): string | undefined {
  const related = Object.keys(texts).find((other) => languageOf(other) === languageOf(locale));
  return texts[locale] ?? (related === undefined ? Object.values(texts)[0] : texts[related]);
}

const scalar = z.union([z.string(), z.number(), z.boolean()]);

/** An attribute's value as texts. References give their id, and nested attributes nothing. */
export function attributeTexts(value: unknown, locale: string): string[] {
  if (Array.isArray(value)) return value.flatMap((member) => attributeTexts(member, locale));
  if (typeof value !== 'object' || value === null)
    return scalar.safeParse(value).success ? [String(value)] : [];
  if ('name' in value && 'value' in value) return [];
  if ('label' in value) return attributeTexts(value.label, locale);
  if ('typeId' in value && 'id' in value) return [String(value.id)];
  if ('centAmount' in value) return [String(majorUnits(money.parse(value)))];
  return attributeTexts(translate(localizedText.safeParse(value).data, locale), locale);
}
