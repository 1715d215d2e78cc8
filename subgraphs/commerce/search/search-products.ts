import { checkText } from '../../../shared/search/limits.js';
import { variantAffinities } from '../../../shared/search/matching/matched-fields.js';
import { readPricePhrase } from '../../../shared/search/price-phrases/read-price-phrase.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import type { Hit } from '../../../shared/search/results/results.js';
import type { Answer } from '../../../shared/search/search.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { defaultVariant, type Product, type ProductVariant } from '../catalog/product.js';
import { productDocument, VARIANT_PRICE } from '../catalog/product-document.js';
import { type Merchandised, Merchandiser } from '../merchandising/apply-rules.js';
import type { MerchandisingRequest } from '../merchandising/request.js';

export interface ProductHit {
  readonly product: Product;
  readonly score: number;
  /** Those that pass the filters come first, then those that match the text, then the default one. */
  variants(): readonly ProductVariant[];
}

export interface PriceReading {
  readonly minPrice?: number;
  readonly maxPrice?: number;
  readonly currency?: string;
}

export interface ProductAnswer extends Answer {
  /** What a price phrase in the text asked for. */
  readonly price?: PriceReading;
  readonly merchandising: Merchandised;
  /** The products of the page that was asked for, or of other hits from `results`. */
  products(hits?: readonly Hit[]): ProductHit[];
}

function variantsInOrder(
  { target }: CatalogView,
  product: Product,
  hit: Hit,
  text: string,
): readonly ProductVariant[] {
  if (product.variants.length === 1) return product.variants;
  const passing = new Set(hit.variants);
  const affinities =
    text === '' ? [] : variantAffinities(productDocument(product), text, target.rules, target.locale);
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
}

function pricePhraseIn({ text, pricePhrases }: SearchQuery, { settings, scope }: CatalogView) {
  const { enabled, ...options } = settings.pricePhrases;
  return (pricePhrases ?? enabled) ? readPricePhrase(text, { ...options, locale: scope.locale }) : undefined;
}

/** The one search behind the graph, the Discovery routes and the command line. */
export function searchProducts(
  catalogView: CatalogView,
  query: SearchQuery,
  request: MerchandisingRequest = {},
): ProductAnswer {
  checkText(query.text);
  const phrase = pricePhraseIn(query, catalogView);
  const range = { min: phrase?.minPrice ?? -Infinity, max: phrase?.maxPrice ?? Infinity };
  const affordable = phrase ? [{ field: VARIANT_PRICE.purchase, ranges: [range] }] : [];
  const merchandiser = new Merchandiser(
    catalogView,
    { ...query, text: phrase?.text ?? query.text },
    query.text,
    request,
  );
  const answer = merchandiser.search(affordable);
  return {
    ...answer,
    price: phrase && { minPrice: phrase.minPrice, maxPrice: phrase.maxPrice, currency: phrase.currency },
    products: (hits = answer.results.page(answer.page)) =>
      hits.flatMap((hit) => {
        const product = catalogView.product(hit.id);
        return product
          ? [
              {
                product,
                score: hit.score,
                variants: () => variantsInOrder(catalogView, product, hit, answer.text),
              },
            ]
          : [];
      }),
  };
}
