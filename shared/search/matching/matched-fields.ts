import type { FieldRoles, SearchDocument } from '../document.js';
import { textsByField } from '../indexing/searchable-text.js';
import { foldCode } from '../text/fold.js';
import { languageOf } from '../text/language.js';
import { valueOfNumber } from '../text/numbers.js';
import { withSizeTerms } from '../text/sizes.js';
import { withoutMarkup, wordsOf } from '../text/words.js';

/** A text's analysed form. Texts that differ only in case, accents, punctuation or inflection have the same. */
export function stemsOf(text: string, locale: string): string[] {
  return wordsOf(text).map(languageOf(locale).stem);
}

/** The fields of a document that hold some of the stems, each with those that it holds. */
export function matchedFields(
  document: SearchDocument,
  stems: readonly string[],
  schema: FieldRoles,
  locale: string,
): Map<string, string[]> {
  const matched = new Map<string, string[]>();
  for (const [field, texts] of textsByField(document, schema)) {
    const held = new Set([...texts].flatMap((text) => stemsOf(withoutMarkup(text), locale)));
    const shared = stems.filter((stem) => held.has(stem));
    if (shared.length > 0) matched.set(field, shared);
  }
  return matched;
}

/** The same with sizes and numbers in one form, so that `extra large` is `XL`, and `1/2` is `0.5`. */
function variantStemsOf(text: string, locale: string): string[] {
  const { stem } = languageOf(locale);
  return withSizeTerms(wordsOf(text)).map((word) => valueOfNumber(word)?.toString() ?? stem(word));
}

/** What a variant can be found by, apart from its product. */
export interface VariantTerms {
  /** Its id and SKUs. */
  readonly codes: readonly string[];
  readonly stems: ReadonlySet<string>;
}

export function variantTerms(
  { variants }: SearchDocument,
  schema: FieldRoles,
  locale: string,
): VariantTerms[] {
  return variants.map(({ id = '', attributes }) => {
    const fields = [...textsByField({ attributes, categoryPaths: [], variants: [] }, schema)];
    const skus = fields.filter(([field]) => schema.roleOf(field).kind === 'code');
    return {
      codes: [id, ...skus.flatMap(([, texts]) => [...texts])].map(foldCode).filter(Boolean),
      stems: new Set(
        fields.flatMap(([, texts]) =>
          [...texts].flatMap((text) => variantStemsOf(withoutMarkup(text), locale)),
        ),
      ),
    };
  });
}

/** Gives how well a variant answers the text by itself: a count of words, or more for its SKU. */
export function variantAffinity(text: string, locale: string): (variant: VariantTerms) => number {
  const stems = variantStemsOf(text, locale);
  const distinct = [...new Set(stems)];
  const typedCodes = [text, ...text.split(/\s+/)].map(foldCode);
  const [whole = ''] = typedCodes;
  const mayBeCodePrefix = /\d/.test(whole);
  if (stems.length === 0) return () => 0;

  return ({ codes, stems: held }) => {
    if (codes.some((code) => typedCodes.includes(code))) return stems.length + 2;
    if (mayBeCodePrefix && codes.some((code) => code.startsWith(whole))) return stems.length + 1;
    return distinct.reduce((count, stem) => count + Number(held.has(stem)), 0);
  };
}
