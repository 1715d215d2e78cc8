import { z } from 'zod';
import { amount, decimalOf } from './amounts.js';

export const localizedText = z.record(z.string(), z.string());

export const reference = z.object({ id: z.string() });

const languageOf = (locale: string) => locale.split('-')[0];

/** The locale itself, its bare language, that language elsewhere, and then the rest in their own order. */
export function byPreference(languages: readonly string[], locale: string): string[] {
  const rank = (other: string) =>
    [other === locale, other === languageOf(locale), languageOf(other) === languageOf(locale), true].indexOf(
      true,
    );
  return languages.toSorted((a, b) => rank(a) - rank(b));
}

export function translate(texts: Readonly<Record<string, string>> = {}, locale: string): string | undefined {
  return texts[locale] ?? texts[byPreference(Object.keys(texts), locale)[0] ?? locale];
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
  if ('centAmount' in value) return [String(decimalOf(amount.parse(value)))];
  return attributeTexts(translate(localizedText.safeParse(value).data, locale), locale);
}
