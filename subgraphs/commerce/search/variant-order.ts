import {
  type VariantTerms,
  variantAffinity,
  variantTerms,
} from '../../../shared/search/matching/matched-fields.js';
import type { Hit } from '../../../shared/search/results/results.js';
import type { SearchTarget } from '../../../shared/search/search.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { defaultVariant, type Product, type ProductVariant } from '../catalog/product.js';
import { productDocument } from '../catalog/product-document.js';

/** Analysing a product's variants costs more than the rest of its part of a page. They last as long as it is cached. */
const analysed = new WeakMap<Product, Pick<SearchTarget, 'rules' | 'locale'> & { terms: VariantTerms[] }>();

function termsOf(product: Product, { rules, locale }: SearchTarget): VariantTerms[] {
  const known = analysed.get(product);
  if (known?.rules === rules && known.locale === locale) return known.terms;
  const terms = variantTerms(productDocument(product), rules, locale);
  analysed.set(product, { rules, locale, terms });
  return terms;
}

/** Orders a hit's variants: those that pass the filters, then those that match the text, then the default one. */
export function variantOrder(
  { target }: CatalogView,
  text: string,
): (product: Product, hit: Hit) => readonly ProductVariant[] {
  let affinityOf: ReturnType<typeof variantAffinity> | undefined;

  return (product, hit) => {
    if (product.variants.length === 1) return product.variants;
    affinityOf ??= variantAffinity(text, target.locale);
    const affinities = text === '' ? [] : termsOf(product, target).map(affinityOf);
    const passing = new Set(hit.variants);
    const preferred = defaultVariant(product);
    return product.variants
      .map((variant, at) => ({ variant, passes: Number(passing.has(at)), affinity: affinities[at] ?? 0 }))
      .sort(
        (a, b) =>
          b.passes - a.passes ||
          b.affinity - a.affinity ||
          Number(b.variant === preferred) - Number(a.variant === preferred),
      )
      .map(({ variant }) => variant);
  };
}
